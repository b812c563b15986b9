import pytest

from analyses.engine import InputError
from analyses.readers import json_file


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_reads_alike(encoding):
    assert json_file.load_json('{"title": "β é"}\r\n'.encode(encoding)) == {"title": "β é"}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b" \n", "empty"),
        (b'{\n"title": "caf\xe9"}', "Line 2 is not valid UTF-8"),
        (b'{"a": [{"p": 1, "p": 2}]}', "a.0.p: This key is given twice"),
        (b'{"a": 1,\n}', "remove the comma"),
        (b"{'a': 1}", "line 1, column 2: use straight double quotes"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=range(6),
)
def test_a_bad_file_is_refused_with_place_and_cause(data, words):
    with pytest.raises(InputError, match=words):
        json_file.load_json(data)


def test_a_file_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(json_file, "MAX_BYTES", 2**20)
    (tmp_path / "big.json").write_text(" " * 2**21)
    with pytest.raises(InputError, match="limit of 1 MB"):
        json_file.read_json(str(tmp_path / "big.json"))
