"""What has no form in pyproject.toml, where everything else is."""

from setuptools import find_packages, setup

setup(
    packages=[*find_packages(include=["phrasal*"]), "phrasal._sql"],
    cffi_modules=["build_ffi.py:builder"],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
