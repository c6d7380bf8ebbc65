"""The checkout's Python package, over the library in the build folder."""

import importlib
import os
import sys
from unittest import mock


def binding_environment(source_dir, build_dir):
    """The variables with which another Python process imports it."""
    suffix = "dylib" if sys.platform == "darwin" else "so"
    return {"PYTHONPATH": str(source_dir / "bindings/python"),
            "LGF_LIBRARY": str(build_dir / f"lib/liblgf.{suffix}")}


def import_binding(source_dir, build_dir):
    environment = binding_environment(source_dir, build_dir)
    with mock.patch.dict(os.environ, environment):
        with mock.patch.object(sys, "path", [environment["PYTHONPATH"], *sys.path]):
            return importlib.import_module("lgf")
