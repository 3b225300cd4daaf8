#!/usr/bin/python3
"""Runs CTest with these arguments, then lists every skipped test and case with its reason.

The exit status is CTest's. tests/CMakeLists.txt says how a test gives its reason.
"""
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

NO_REASON = "no reason given"
# By default CTest's report keeps only the first kilobyte of a test's output.
OUTPUT_LIMIT_BYTES = 1 << 26
REASON = re.compile(r"^skipped: (.+)", re.M)
CMOCKA_CASE = re.compile(r"^\[ RUN +\] (\w+)\n((?:(?!\[ RUN ).*\n)*?)\[ +SKIPPED \] \1$", re.M)
UNITTEST_CASE = re.compile(r"\s*(\w+) \(\w+\.[\w.]+\)")
UNITTEST_REASON = re.compile(r"(?:^|\.\.\. )skipped (['\"])(.*)\1$")
UNITTEST_COUNT = re.compile(r"^(?:OK|FAILED) \(.*\bskipped=(\d+)", re.M)


def reason_in(output: str) -> str:
    return "; ".join(REASON.findall(output)) or NO_REASON


def unittest_skips(output: str) -> Iterator[tuple[str, str]]:
    case, unnamed = "", sum(map(int, UNITTEST_COUNT.findall(output)))
    for line in output.splitlines():
        if started := UNITTEST_CASE.match(line):
            case = started[1]
        if skipped := UNITTEST_REASON.search(line):
            unnamed -= 1
            yield case, skipped[2] or NO_REASON
    if unnamed > 0:
        yield f"{unnamed} unnamed", f"{NO_REASON}; call unittest.main with verbosity=2"


def list_skips(report: Path) -> Iterator[str]:
    for test in ElementTree.parse(report).iter("testcase"):
        name, output = test.get("name"), test.findtext("system-out", "")
        if test.find("skipped[@message='SKIP_RETURN_CODE=77']") is not None:
            yield f"{name}: {reason_in(output)}"
            continue
        for case, case_output in CMOCKA_CASE.findall(output):
            yield f"{name}, {case}: {reason_in(case_output)}"
        for case, reason in unittest_skips(output):
            yield f"{name}, {case}: {reason}"


def run_ctest(arguments: list[str], report: Path) -> int:
    # A report that the caller asks for is read instead, since CTest writes only one.
    if "--output-junit" in arguments[:-1]:
        folder = arguments[arguments.index("--test-dir") + 1] if "--test-dir" in arguments else "."
        report = Path(folder, arguments[arguments.index("--output-junit") + 1])
    status = subprocess.call([
        "ctest", "--output-junit", str(report),
        "--test-output-size-passed", str(OUTPUT_LIMIT_BYTES),
        "--test-output-size-failed", str(OUTPUT_LIMIT_BYTES), *arguments])
    if status >= 0 and report.exists():
        skips = sorted(list_skips(report))
        print(f"\nSkipped ({len(skips)}):" if skips else "\nNothing was skipped.", *skips, sep="\n  ")
    return status if status >= 0 else 128 - status


if __name__ == "__main__":
    # Ctrl-C reaches CTest too, which then ends.
    signal.signal(signal.SIGINT, lambda *_: None)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(run_ctest(sys.argv[1:], Path(scratch, "report.xml")))
