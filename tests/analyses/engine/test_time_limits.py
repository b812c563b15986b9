from analyses.engine import compute
from tests.support.files import case


def test_a_caution_does_not_round_an_mtcp_up():
    # 900 hours a day, with 180 aboard and both outcomes counted, reach 3 fatalities on day 368.9.
    rate = 3 / (368.9 * 900 * 180 * (0.005 + 0.03 * 0.001))
    document = case("verdicts/solve-cannot-occur") | {"frequency": {"unit": "hours", "rate": rate}}
    document["outcomes"][0]["cannot_occur"] = {"mtcp": True}
    messages = [warning["message"] for warning in compute(document, studies=False)["warnings"]]
    assert any("MTCP would be 368 days" in message for message in messages), messages
