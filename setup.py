"""Compiles every module that has a .pxd file beside it. Metadata is in pyproject.toml."""

import compileall
import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

JOBS = os.cpu_count() or 1
# These come after the interpreter's own flags, and so override them.
FLAGS = os.environ.get("THOMPSON_CFLAGS", "" if sys.platform == "win32" else "-O2 -g0").split()
FLAGS += ["-fno-plt"] * (sys.platform == "linux")
DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "binding": False,  # plain method descriptors, which the interpreter calls fastest
    "auto_pickle": False,
    "cdivision": True,
    "embedsignature": True,
    "embedsignature.format": "clinic",
}


def extensions() -> list[Extension]:
    declared = [*Path("thompson").rglob("*.pxd"), *Path("nonogram").rglob("*.pxd")]
    sources = sorted(path.with_suffix(".py") for path in declared)
    return [
        Extension(
            ".".join(source.with_suffix("").parts),
            [source.as_posix()],
            include_dirs=["thompson/engines"],
            depends=["thompson/engines/simd.h"],
            extra_compile_args=FLAGS,
        )
        for source in sources
        if source.exists()
    ]


class Build(build_ext):
    def run(self) -> None:
        super().run()
        if self.inplace:  # pip byte-compiles what it copies, but not an editable install
            for package in ("thompson", "nonogram"):
                compileall.compile_dir(package, quiet=1)


if __name__ == "__main__":
    setup(
        ext_modules=cythonize(
            extensions(), build_dir="build/cython", compiler_directives=DIRECTIVES, nthreads=JOBS
        ),
        cmdclass={"build_ext": Build},
        options={"build_ext": {"parallel": JOBS}},
    )
