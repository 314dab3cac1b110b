import pytest
import studies


@pytest.fixture(scope="module")
def texts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study") / "texts"
    return folder, studies.write(folder)


@pytest.fixture(scope="module")
def study(texts):
    with studies.load(*texts) as db:
        yield db
