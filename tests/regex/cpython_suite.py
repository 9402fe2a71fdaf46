"""Run the interpreter's own `test.test_re` on thompson, and print the tests that fail as JSON."""

import json
import re
import sys
import unittest

from test import test_re

import thompson

test_re.re, test_re.Scanner = thompson, thompson.Scanner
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
