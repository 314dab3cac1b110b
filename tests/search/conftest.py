import pytest

import phrasal


@pytest.fixture
def db(path):
    """The file that a module has as its fixture `path`."""
    with phrasal.connect(path, read_only=True) as db:
        yield db
