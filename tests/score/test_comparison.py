import json

import pytest

import phrasal

RIGHT, WRONG = "(S (NP (N a)) (VP (V b)))\n", "(S (NP (N a)) (PP (V b)))\n"


@pytest.fixture
def files(tmp_path):
    for name, errors in {"gold": 0, "worse": 60, "better": 10}.items():
        (tmp_path / name).write_text(WRONG * errors + RIGHT * (100 - errors))
    return [tmp_path / name for name in ("gold", "worse", "better")]


def test_the_interval_is_the_binomial_one(files):
    result = phrasal.compare(*files)
    # Half the sentences gain a third, so the difference has a standard error of 100 / 3 * 0.05.
    assert result.difference == pytest.approx(50 / 3)
    assert (result.low, result.high) == pytest.approx((50 / 3 - 3.27, 50 / 3 + 3.27), abs=0.4)
    assert result.p_value < 0.001
    by_label = result.by_label.filter(label="VP").row(0)
    assert by_label[:4] == pytest.approx(("VP", 100, 8000 / 140, 18000 / 190))
    assert result.by_length.select("length", "sentences").rows() == [("1-10", 100)]


def test_a_file_does_not_differ_from_itself(files):
    result = phrasal.compare(files[0], files[1], files[1])
    assert (result.low, result.high, result.p_value) == (0, 0, 1)


def test_the_command_takes_files_or_grammars(run, files, own_file):
    assert "difference  +16.67" in run("compare", *files).stdout
    with phrasal.connect(own_file) as db:
        db.learn.kgram("plain", k=2)
        wanted = db.test(grammar="learned").f1 - db.test(grammar="plain").f1
    found = json.loads(run("compare", own_file, "plain", "learned", "--json").stdout)
    assert found["difference"] == pytest.approx(wanted)
