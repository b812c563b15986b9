import math

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from scipy import stats

from tests.support.taram_files import close

URL = "/life-data/"
CHOICES = {"method": "likelihood", "distribution": "weibull", "confidence": "95%"}
TABLE = b"age,status\n200,failed\n350,failed\n500,failed\n600,suspended\n"


@pytest.fixture
def post(dah, client_for):
    client = client_for(dah)

    def send(content=None, after=None, **fields):
        if content is not None:
            fields["file"] = SimpleUploadedFile("<b>ages.csv", content)
        if after:
            entry = after.context["entry"]
            fields |= {"name": entry.name, "content": entry.encoded}
        return client.post(URL, CHOICES | fields)

    return send


def test_it_is_for_all_but_administrators(ase, carb1, admin_account, client_for):
    codes = [client_for(user).get(URL).status_code for user in (ase, carb1, admin_account)]
    assert codes == [200, 200, 403]


def test_a_file_is_fitted_and_refitted_without_a_second_upload(post):
    first = post(TABLE, material="aluminum")
    data = stats.CensoredData([200, 350, 500], right=[600])
    assert first.context["report"]["beta"] == close(stats.weibull_min.fit(data, floc=0)[0], 1e-4)
    assert "<b>ages" not in first.text
    report = post(after=first, method="weibayes", beta="2", b_lives="5%").context["report"]
    eta = math.sqrt((200**2 + 350**2 + 500**2 + 600**2) / 3)
    assert report["b_lives"][2]["age"] == close(eta * math.sqrt(-math.log(0.95)))


def test_no_estimate_offers_weibayes(post):
    rows = {"age": ["1,000", ""], "status": ["suspended", "failed"], "count": ["16", ""]}
    assert 'name="weibayes" value="aluminum"' in post(**rows).text
    report = post(**rows, weibayes="aluminum").context["report"]
    assert report["eta"] == close(2_000 / 0.69314718056**0.25)


def test_questions_stay_on_the_page_and_a_new_file_forgets_their_answers(post):
    content = b"hours,cycles,status\n200,20,F\n350,36,F\n600,50,S\n"
    asked = post(content)
    assert "Which is to be fitted?" in asked.text and "report" not in asked.context
    answered = post(after=asked, **{"answer.age_unit": "cycles"})
    assert answered.context["report"]["unit"] == "cycles"
    assert 'value="cycles" checked' in answered.text and "Hours against cycles" in answered.text
    assert "report" not in post(content, **{"answer.age_unit": "cycles"}).context


@pytest.mark.parametrize(
    ("content", "fields", "message"),
    [
        (TABLE + b"70,broken\n", {}, "row 6, column status"),
        (b"", {}, "Not fitted"),
        (b"1" * (10 * 2**20 + 1), {}, "taram fit"),
        (TABLE + b"700,S\n" * 20_000, {"distribution": "weibull3"}, "taram fit"),
        (TABLE, {"confidence": "95"}, "written like 95%"),
        (TABLE, {"b_lives": "0.1"}, "as a percentage"),
        (TABLE, {"horizon": "-1"}, "above zero"),
        (TABLE, {"method": "weibayes"}, "needs a known beta"),
        (TABLE, {"method": "weibayes", "material": "titanium", "beta": "4"}, "not both"),
        (None, {"age": "1,5", "status": "failed", "count": ""}, "ambiguous"),
        (None, {"age": "5", "status": "failed", "count": "1.5"}, "whole number"),
        (None, {"age": "", "status": "failed", "count": "3"}, "Give the age"),
        (None, {}, "Choose a file"),
    ],
    ids=range(13),
)
def test_a_refusal_names_its_cause(post, content, fields, message):
    answer = post(content, **fields)
    assert answer.status_code == 422 and message in answer.text


def test_typed_rows_take_an_interval_and_a_group(post):
    rows = {
        "age": ["200", "350", "500", "400"],
        "status": ["failed_between", "failed", "suspended", "failed"],
        "count": ["", "", "", ""],
        "from_age": ["100", "7", "", ""],
        "label": ["items", "ITEMS", "items", "<b>B"],
    }
    page = post(**rows, split="groups", method="weibayes", beta="1", horizon="100")
    own = page.context["split"]["parts"]["items"]
    data = stats.CensoredData([350], right=[500], interval=[[100, 200]])
    assert own["eta"] == close(stats.expon.fit(data, floc=0)[1], 1e-4)
    assert "Full report: items" in page.text and "prediction interval" in page.text
    assert "<b>B" not in page.text
    assert "lower age" in post(**rows | {"from_age": ["200", "", "", ""]}).text


def test_the_page_asks_which_column_holds_the_modes(post):
    content = b"age,status,why\n2,F,wear\n3,F,wear\n1,F,surge\n6,S,\n"
    asked = post(content, split="modes")
    assert "Which column gives the failure mode?" in asked.text
    page = post(after=asked, split="modes", **{"answer.columns.group": "why"})
    assert list(page.context["split"]["parts"]) == ["surge", "wear"]
