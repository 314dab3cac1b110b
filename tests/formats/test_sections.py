import pytest

import phrasal


@pytest.fixture
def wsj(tmp_path):
    for section in ("00", "02", "21", "22"):
        (tmp_path / section).mkdir()
        (tmp_path / section / f"wsj_{section}01.mrg").write_text(f"( (NP (CD {section})))")
    return tmp_path


@pytest.mark.parametrize(("sections", "wanted"), [("02-21", ["02", "21"]), ("0,22", ["00", "22"])])
def test_sections_are_selected(wsj, sections, wanted):
    with phrasal.connect() as db:
        db.load(wsj, sections=sections)
        assert db.sql("select tokens[1] from sentences order by sentence").to_series().to_list() == wanted


@pytest.mark.parametrize(("sections", "message"), [("23", "choose from 00, 02, 21, 22"), ("21-02", "rising")])
def test_sections_that_are_not_there(wsj, sections, message):
    with pytest.raises(phrasal.PhrasalError, match=message):
        phrasal.connect().load(wsj, sections=sections)
