"""Run one of the interpreter's own test modules, and print the tests that fail as JSON.

python -m thompson run -m tests.regex.cpython_suite test_re
"""

import importlib
import json
import sys
import unittest
import warnings

warnings.filterwarnings("ignore", ".*is left to re")
module = importlib.import_module(f"test.{sys.argv[1]}")
result = unittest.TestResult()
unittest.defaultTestLoader.loadTestsFromModule(module).run(result)
failed = {}
for test, trace in result.errors + result.failures:
    name = test.id().split()[0].rpartition(".")[2]
    failed.setdefault(name, []).append(trace.strip().splitlines()[-1])
json.dump({"ran": result.testsRun, "failed": failed}, sys.stdout)
