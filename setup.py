"""Compiles every module that has a .pxd file beside it. Metadata is in pyproject.toml."""

import compileall
import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

JOBS = os.cpu_count() or 1
HEADERS = Path("thompson/engines/machinery")
SHARED = "thompson._cython"  # Cython's own support code, compiled once instead of in every module
PLAIN = "thompson.nfa"  # plain Python, whose types for the compiler are all in its .pxd files
DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "binding": False,  # plain method descriptors, which the interpreter calls fastest
    "auto_pickle": False,
    "cdivision": True,
    "embedsignature": True,
    "embedsignature.format": "clinic",
    "optimize.unpack_method_calls": False,
}
# These modules mostly call the interpreter, so more optimising would only make the build longer.
LIGHT = (
    "thompson.syntax",
    "thompson.nfa",
    "thompson.automata.positions",
    "thompson._",
    "nonogram.methods.auto.encoding",
)


def flags(module: str) -> list[str]:
    """They come after the interpreter's own, and so override them."""
    if "THOMPSON_CFLAGS" in os.environ:
        return os.environ["THOMPSON_CFLAGS"].split()
    if sys.platform == "win32":
        return []
    level = ["-O1"] if module.startswith(LIGHT) else ["-O2", "--param=max-inline-insns-auto=80"]
    return [*level, "-g0", "-pipe"] + ["-fno-plt"] * (sys.platform == "linux")


def extensions() -> list[Extension]:
    declared = [*Path("thompson").rglob("*.pxd"), *Path("nonogram").rglob("*.pxd")]
    sources = [path.with_suffix(".py") for path in declared if path.with_suffix(".py").exists()]
    sources.sort(key=lambda path: -path.stat().st_size)  # so that no core is left with a long one
    modules = {".".join(path.with_suffix("").parts): [path.as_posix()] for path in sources}
    return [
        Extension(
            module,
            files,
            include_dirs=[HEADERS.as_posix()],
            depends=[header.as_posix() for header in HEADERS.glob("*.h")],
            extra_compile_args=flags(module),
        )
        for module, files in {SHARED: [], **modules}.items()
    ]


class Build(build_ext):
    def run(self) -> None:
        self.parallel = JOBS  # set here, since an editable install resets the command's options
        super().run()
        if self.inplace:  # pip byte-compiles what it copies, but not an editable install
            for package in ("thompson", "nonogram"):
                compileall.compile_dir(package, quiet=1)


def translated(modules: list[Extension], **directives: object) -> list[Extension]:
    return cythonize(
        modules,
        build_dir="build/cython",
        compiler_directives=DIRECTIVES | directives,
        nthreads=JOBS,
        shared_utility_qualified_name=SHARED,
        shared_utility_features_disabled=["MemoryView"],
    )


if __name__ == "__main__":
    plain = [each for each in extensions() if each.name.startswith(PLAIN)]
    others = [each for each in extensions() if not each.name.startswith(PLAIN)]
    setup(
        ext_modules=translated(others) + translated(plain, annotation_typing=False),
        cmdclass={"build_ext": Build},
    )
