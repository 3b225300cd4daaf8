#!/usr/bin/python3
"""The summary of scripts/test names every skipped test and case, with its reason."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

CMOCKA_PROGRAM = """#include "support/test.h"
static void runs(void **state) {}
static void explains(void **state) { skip_because("no such processor"); }
static void is_silent(void **state) { skip(); }
int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(explains), cmocka_unit_test(runs), cmocka_unit_test(is_silent)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
"""
UNITTEST_SCRIPT = '''import sys, unittest
class Cases(unittest.TestCase):
    def test_a_long_output(self): print("many words\\n" * 50000, file=sys.stderr)
    def test_called(self): self.skipTest("it's <missing>")
    @unittest.skip("no card")
    def test_decorated(self): """A docstring."""
unittest.main(argv=["cases"], verbosity=int(sys.argv[1]))
'''


class Summary(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def summary(self, *options, status=0):
        run = subprocess.run([ROOT / "scripts/lib/run_ctest.py", "--test-dir", self.folder, *options],
                             capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run)
        return [line.strip() for line in run.stdout.split("\n\n")[-1].splitlines()]

    def add_tests(self, **commands):
        (self.folder / "CTestTestfile.cmake").write_text("".join(
            f"add_test({name} sh -c [[{command}]])\n"
            f"set_tests_properties({name} PROPERTIES SKIP_RETURN_CODE 77)\n"
            for name, command in commands.items()))

    def test_whole_tests_are_listed_and_a_failure_keeps_its_status(self):
        self.add_tests(passes="true", fails="false", silent="exit 77",
                       explains="echo hello; echo skipped: no server; exit 77")
        expected = ["Skipped (2):", "explains: no server", "silent: no reason given"]
        self.assertEqual(self.summary(status=8), expected)
        self.assertEqual(self.summary("-E", "fails", "--output-junit", "own.xml"), expected)
        self.assertEqual(self.summary("-R", "passes"), ["Nothing was skipped."])

    def test_cmocka_cases_are_listed(self):
        subprocess.run(["cc", "-xc", "-", f"-I{ROOT}/tests", "-lcmocka", "-o", self.folder / "cases"],
                       input=CMOCKA_PROGRAM, text=True, check=True)
        self.add_tests(c="./cases")
        self.assertEqual(self.summary()[1:],
                         ["c, explains: no such processor", "c, is_silent: no reason given"])

    def test_unittest_cases_are_listed(self):
        (self.folder / "cases.py").write_text(UNITTEST_SCRIPT)
        self.add_tests(py=f"{sys.executable} cases.py 2", quiet=f"{sys.executable} cases.py 1")
        self.assertEqual(self.summary()[1:], [
            "py, test_called: it's <missing>", "py, test_decorated: no card",
            "quiet, 2 unnamed: no reason given; call unittest.main with verbosity=2"])

    def test_groups_that_are_not_built_are_listed(self):
        subprocess.run(["cmake", "-S", ROOT, "-B", self.folder, "-DPWLSYNTH_TESTS=ON",
                        "-DPWLSYNTH_LV2=OFF", "-DPWLSYNTH_PANEL=OFF"],
                       stdout=subprocess.DEVNULL, check=True)
        lines = self.summary("-R", "^(panel/|lv2/|compat/(panel|plugin))")[1:]
        self.assertEqual(len(lines), 2 + len([*ROOT.glob("tests/panel/test_*"),
                                              *ROOT.glob("tests/lv2/test_*")]))
        for line in lines:
            self.assertRegex(line, r"^(panel/\w+|compat/panel): .*PWLSYNTH_PANEL is off$|"
                                   r"^(lv2/\w+|compat/plugin): .*PWLSYNTH_LV2 is off$")


unittest.main(argv=sys.argv[:1] + sys.argv[2:], verbosity=2)
