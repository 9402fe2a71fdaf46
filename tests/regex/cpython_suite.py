"""Run the interpreter's `test.test_re` under `install`, and print the tests that fail as JSON."""

import importlib
import json
import re
import sys
import unittest
import warnings

import thompson

thompson.install()
warnings.filterwarnings("ignore", ".*is left to re")
test_re = importlib.import_module("test.test_re")
suite = unittest.TestSuite(
    unittest.defaultTestLoader.loadTestsFromTestCase(case)
    for case in (test_re.ReTests, test_re.PatternReprTests, test_re.ExternalTests)
)
result = unittest.TestResult()
suite.run(result)
failed = {}
for test, trace in result.errors + result.failures:
    name = re.search(r"\.(test_\w+)", test.id().replace("test.test_re", ""))[1]
    failed.setdefault(name, []).append(trace.strip().splitlines()[-1])
json.dump({"ran": result.testsRun, "failed": failed}, sys.stdout)
