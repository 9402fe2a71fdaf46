"""The scans in C by themselves: on this processor, on an emulated ARM, and in MSVC's dialect."""

import platform
import shutil
import subprocess

import pytest

from tests.shared import ROOT

HEADERS = ROOT / "thompson/engines/machinery"


def verdict(command, emulator, folder):
    if not all(map(shutil.which, [command[0], *emulator])):
        pytest.skip(f"needs {command[0]} {' '.join(emulator)}")
    source, program = ROOT / "tests/regex/simd_check.c", folder / "check"
    subprocess.check_call(
        [*command, "-O2", "-Wall", "-Werror", f"-I{HEADERS}", source, "-o", program]
    )
    said = subprocess.run([*emulator, program], capture_output=True, text=True).stdout
    if said == "no vectors\n" and not emulator:
        pytest.skip("this processor has neither AVX2 nor NEON")
    return said


@pytest.mark.slow
@pytest.mark.skipif(platform.system() == "Windows", reason="the check uses mmap")
@pytest.mark.parametrize(
    ("command", "emulator"),
    [(["cc"], []), (["aarch64-linux-gnu-gcc", "-static"], ["qemu-aarch64"])],
    ids=["here", "arm64"],
)
def test_vector_scans_equal_portable_ones(command, emulator, tmp_path):
    assert verdict(command, emulator, tmp_path) == "equal\n"


# MSVC's intrinsics, from their documentation. The system's headers are read before gcc hides.
INTRINSICS_OF_MSVC = """
#include <cpuid.h>
#include <immintrin.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
static inline void _BitScanForward64(unsigned long *i, unsigned long long x) {
    for (*i = 0; !(x >> *i & 1); ++*i) {}
}
static inline void _BitScanReverse64(unsigned long *i, unsigned long long x) {
    for (*i = 63; !(x >> *i & 1); --*i) {}
}
#define __forceinline inline
#define __declspec(what)
#undef __GNUC__
#undef __clang__
#undef __x86_64__
#define _M_X64 100
#define _WIN64 1
#pragma GCC poison __attribute__ __asm__ __builtin_ctzll __builtin_clzll __builtin_expect
"""


@pytest.mark.slow
@pytest.mark.skipif(platform.system() != "Linux", reason="the check uses mmap")
@pytest.mark.skipif(platform.machine() != "x86_64", reason="they are those for x86-64")
def test_the_branches_for_msvc(tmp_path):
    header = tmp_path / "intrin.h"
    header.write_text("#pragma once" + INTRINSICS_OF_MSVC)
    command = ["gcc", "-mavx2", "-mxsave", f"-I{tmp_path}", "-include", header]
    assert verdict(command, [], tmp_path) == "equal\n"
