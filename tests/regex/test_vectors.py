"""simd.h and shift_or.h by themselves, on this processor and on an emulated ARM."""

import shutil
import subprocess

import pytest

from tests.shared import ROOT


@pytest.mark.slow
@pytest.mark.parametrize(
    ("compiler", "emulator"), [("cc", []), ("aarch64-linux-gnu-gcc", ["qemu-aarch64"])]
)
def test_vector_scans_equal_portable_ones(compiler, emulator, tmp_path):
    if not all(map(shutil.which, [compiler, *emulator])):
        pytest.skip(f"needs {compiler} {' '.join(emulator)}")
    source, program = ROOT / "tests/regex/simd_check.c", tmp_path / "check"
    flags = ["-O2", "-Wall", "-Werror", f"-I{ROOT}/thompson/engines/machinery"]
    subprocess.check_call([compiler, *flags, *["-static"] * len(emulator), source, "-o", program])
    said = subprocess.run([*emulator, program], capture_output=True, text=True).stdout
    if said == "no vectors\n" and not emulator:
        pytest.skip("this processor has neither AVX2 nor NEON")
    assert said == "equal\n"
