"""Prints the requirements of the tests, each pinned to the lowest version that pyproject.toml allows."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in (
    project["dependencies"] + extras["dask"] + extras["nltk"] + extras["neural"] + extras["dev"]
):
    if not requirement.startswith(project["name"]):
        print(requirement.replace(">=", "=="))
