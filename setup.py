"""Compiles every module that has a .pxd file beside it. Metadata is in pyproject.toml.

The files of a folder that has an `__init__.pxd` are joined, and compiled as one module. That saves
a second of build time for each file, and lets the C compiler inline the calls between them.
"""

import ast
import gc
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext

JOBS = os.cpu_count() or 1
HEADERS = Path("thompson/engines/machinery")
JOINED = Path("build/joined")
# Two folders above a wheel's `data` is its top, whose files go to site-packages.
STARTUP = [("../..", ["thompson.pth", "thompson.start"])]
SHARED = "thompson._cython"  # Cython's own support code, compiled once instead of in every module
PLAIN = "thompson.nfa"  # plain Python, whose types for the compiler are all in its .pxd files
DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "binding": False,  # plain method descriptors, which the interpreter calls fastest
    "auto_pickle": False,
    "cdivision": True,
    "freethreading_compatible": True,
    "emit_code_comments": False,
    "embedsignature": True,
    "embedsignature.format": "clinic",
    "optimize.unpack_method_calls": False,
}
# These mostly call the interpreter, so more optimising would only make the build longer.
LIGHT = """thompson._cython thompson.syntax thompson.nfa thompson.automata thompson.engines.partial
    thompson.api.functions thompson.api.hooks thompson.api.output thompson.api.streams
    nonogram.line.arena nonogram.line.chain nonogram.methods.auto.encoding"""
# The first name that fits counts. Only -O3 has gcc vectorise sweeps and bitmaps.
LEVELS = {"-O1": LIGHT, "-O3": "nonogram thompson.columns", "-O2": "thompson"}
# These loops call helpers in .pxd files, which cannot be declared inline.
MATCHERS = """thompson.engines.backtrack thompson.engines.dfa thompson.engines.strategy
    thompson.engines.tagged thompson.columns"""
INLINING = {
    "gcc": ["--param=max-inline-insns-auto=300", "--param=inline-unit-growth=100"],
    "clang": ["-mllvm", "-inline-threshold=1000"],
}
ONE_CONSTRUCTOR = "-DCYTHON_VECTORCALL_TPNEW=0"  # in place of two for each class: less to compile


def is_among(module: str, names: str) -> bool:
    return module.startswith(tuple(names.split()))


def family_of(compiler: Any) -> str:
    """Asked of the compiler itself, since `cc` and even `gcc` can be clang."""
    if compiler.compiler_type == "msvc":
        return "msvc"
    command = [*compiler.compiler_so, "-dM", "-E", "-x", "c", os.devnull]
    macros = subprocess.run(command, capture_output=True, text=True).stdout
    return "clang" if "__clang__" in macros else "gcc" if "__GNUC__" in macros else "other"


def flags(module: str, family: str) -> list[str]:
    """They come after the interpreter's own, and so override them."""
    if "THOMPSON_CFLAGS" in os.environ:
        return os.environ["THOMPSON_CFLAGS"].split()
    if family == "msvc":
        return [ONE_CONSTRUCTOR]  # setuptools gives it /O2, which is its highest level
    level = next(level for level, names in LEVELS.items() if is_among(module, names))
    inlining = INLINING.get(family, []) if is_among(module, MATCHERS) else []
    return [level, *inlining, ONE_CONSTRUCTOR, "-g0", "-Wno-all"]


def joined(folder: Path) -> Path:
    """Write a folder's files as one, in which their imports of each other are not needed."""
    siblings = ".".join(folder.parts)
    lines = ["from __future__ import annotations"]
    homes: dict[str, Path] = {}
    for path in sorted(set(folder.glob("*.py")) - {folder / "__init__.py"}):
        text = path.read_text("utf-8")
        own_lines = text.splitlines()
        for node in ast.parse(text).body:
            if isinstance(node, ast.ImportFrom):
                module = str(node.module).removeprefix("cython.cimports.")
                if module == "__future__" or module.startswith(siblings):
                    own_lines[node.lineno - 1 : node.end_lineno] = [""] * lines_of(node)
            elif (name := defined_name(node)) and homes.setdefault(name, path) != path:
                sys.exit(f"{path} and {homes[name]} are compiled as one, and both define {name}")
        lines += [f"# {path.as_posix()}", *own_lines]
    whole = JOINED / folder / "__init__.py"
    whole.parent.mkdir(parents=True, exist_ok=True)
    text = "\n".join(lines) + "\n"
    # Cython goes by the file's date, and cannot see from there which declarations it depends on.
    declared = max(path.stat().st_mtime for path in Path(folder.parts[0]).rglob("*.pxd"))
    if not whole.exists() or whole.stat().st_mtime < declared or whole.read_text("utf-8") != text:
        whole.write_text(text, "utf-8")
    return whole


def lines_of(node: ast.stmt) -> int:
    return (node.end_lineno or node.lineno) - node.lineno + 1


def defined_name(node: ast.stmt) -> str | None:
    if isinstance(node, ast.Assign):
        return getattr(node.targets[0], "id", None)
    return getattr(node, "name", None)


def extensions() -> list[Extension]:
    sources = {}
    for declarations in [*Path("thompson").rglob("*.pxd"), *Path("nonogram").rglob("*.pxd")]:
        module = ".".join(declarations.with_suffix("").parts)
        source = declarations.with_suffix(".py")
        if declarations.stem == "__init__":
            sources[module] = joined(declarations.parent)
        elif source.exists() and not declarations.with_stem("__init__").exists():
            sources[module] = source
    # The largest come first, so that no core is left with a long one at the end.
    largest_first = sorted(sources, key=lambda module: -sources[module].stat().st_size)
    modules = {module: [sources[module].as_posix()] for module in largest_first}
    return [
        Extension(
            module,
            files,
            include_dirs=[HEADERS.as_posix()],
            depends=[header.as_posix() for header in HEADERS.glob("*.h")],
        )
        for module, files in {SHARED: [], **modules}.items()
    ]


def translate(modules: list[Extension], jobs: int, **directives: object) -> None:
    """Generate each module's C, and make that its source."""
    from Cython.Build import cythonize

    translated = cythonize(
        modules,
        build_dir="build/cython",
        compiler_directives=DIRECTIVES | directives,
        nthreads=jobs,
        shared_utility_qualified_name=SHARED,
        shared_utility_features_disabled=["MemoryView"],
    )
    sources = {each.name: each.sources for each in translated}
    for module in modules:
        module.sources = sources[module.name]


class Build(build_ext):
    """All the work is here, since pip runs this file three times for one install."""

    def run(self) -> None:
        # pip byte-compiles what it copies, but not an editable install. Just now a core is idle.
        command = [sys.executable, "-m", "compileall", "-q", "thompson", "nonogram"]
        compiling = subprocess.Popen(command) if self.inplace else None
        gc.disable()  # Cython makes many objects and little garbage
        plain = [each for each in self.extensions if each.name.startswith(PLAIN)]
        translate(plain, 0, annotation_typing=False)  # first, so that the workers find Cython warm
        translate([each for each in self.extensions if each not in plain], JOBS)
        self.parallel = JOBS
        super().run()
        if compiling:
            compiling.wait()

    def build_extensions(self) -> None:
        family = family_of(self.compiler)
        for each in self.extensions:
            each.extra_compile_args = flags(each.name, family)
        super().build_extensions()


class Project(Distribution):
    has_data = Distribution.has_data_files  # the name by which an editable install asks for them


if __name__ == "__main__":
    setup(
        distclass=Project,
        ext_modules=extensions(),
        cmdclass={"build_ext": Build},
        data_files=STARTUP,
    )
