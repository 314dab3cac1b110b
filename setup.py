"""cffi's hook has no form in pyproject.toml, where everything else is."""

from setuptools import setup

setup(cffi_modules=["build_ffi.py:builder"], options={"bdist_wheel": {"py_limited_api": "cp311"}})
