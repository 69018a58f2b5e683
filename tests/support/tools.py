"""Programs and libraries that a user may lack, but CI may not."""

import importlib.util
import os
import shutil

import pytest


def require(name):
    """Skip the test unless `name` is a program on PATH or an importable module."""
    if shutil.which(name) or importlib.util.find_spec(name):
        return
    if os.environ.get("CI"):
        pytest.fail(f"{name} is not installed, and CI may not skip")
    pytest.skip(f"{name} is not installed")
