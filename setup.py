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

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext

JOBS = os.cpu_count() or 1
HEADERS = Path("thompson/engines/machinery")
JOINED = Path("build/joined")
# Beside a wheel's `data` folder is `platlib`, whose files go to site-packages.
STARTUP = [("../platlib", ["thompson.pth", "thompson.start"])]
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
# Kernels get the most optimising. In a module that mostly calls the interpreter, it would only
# make the build longer. The first name that fits counts.
# A helper in a .pxd cannot be declared inline.
SOME_INLINING = "--param=max-inline-insns-auto=80"
INLINING = "--param=max-inline-insns-auto=300 --param=inline-unit-growth=100"
SCALAR = "-fno-tree-vectorize"  # vectors would pair up loads of what was just stored, which stalls
BRIEF = "-DCYTHON_VECTORCALL_TPNEW=0"  # one way to construct objects, where few are made
LEVELS = {
    "-O2": "thompson.syntax.charset",
    "-Og": "thompson._cython thompson.syntax.atoms",
    "-O1": "thompson.syntax thompson.nfa",
    f"-Og {BRIEF}": """thompson.api.functions thompson.automata.positions
        nonogram.line.arena nonogram.methods.auto.encoding""",
    f"-O1 {BRIEF}": """thompson.api.hooks thompson.api.output
        thompson.api.streams thompson.automata thompson.engines.partial nonogram.line.chain""",
    f"-O2 {BRIEF} {SCALAR} -fno-builtin-memset": "thompson.api",  # inlined, it is slow to start
    f"-O2 {BRIEF} {SCALAR}": "thompson.engines.machinery thompson.engines.literals",
    f"-O2 {BRIEF} {SCALAR} {SOME_INLINING}": "thompson.engines.prefilter thompson.engines.backward",
    f"-O2 {BRIEF} {SCALAR} {INLINING}": "thompson",
    f"-O3 {BRIEF}": "nonogram.methods.auto.sweeps",
    f"-O2 {BRIEF}": "nonogram.methods.auto",
    f"-O2 {BRIEF} {SOME_INLINING}": "nonogram",
}


def flags(module: str) -> list[str]:
    """They come after the interpreter's own, and so override them."""
    if "THOMPSON_CFLAGS" in os.environ:
        return os.environ["THOMPSON_CFLAGS"].split()
    if sys.platform == "win32":
        return []
    level = next(key for key, names in LEVELS.items() if module.startswith(tuple(names.split())))
    return [*level.split(), "-g0", "-pipe", "-Wno-all"] + ["-fno-plt"] * (sys.platform == "linux")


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
            extra_compile_args=flags(module),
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


class Project(Distribution):
    has_data = Distribution.has_data_files  # the name by which an editable install asks for them


if __name__ == "__main__":
    setup(
        distclass=Project,
        ext_modules=extensions(),
        cmdclass={"build_ext": Build},
        data_files=STARTUP,
    )
