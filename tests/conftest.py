"""Counts each cmocka case as a test beside the Python ones, and ends with one line of totals."""
import collections
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "cli" / "helpers"))
pytest.register_assert_rewrite("examples")

from support import OUT, ROOT  # noqa: E402

LISTED_CASE = re.compile(r"\bcmocka_unit_test\w*\(\s*(\w+)[^)]*\),?( *// slow)?")


class UnitFailure(Exception):
    """Carries what a C test printed."""


class UnitFile(pytest.File):
    """A C test program. Its cases are quick, unless `// slow` follows one in its list."""

    def collect(self):
        cases = dict(LISTED_CASE.findall(self.path.read_text()))
        if not cases:
            raise self.CollectError(f"{self.path} lists no cmocka_unit_test")
        for name, slow in cases.items():
            case = UnitCase.from_parent(self, name=name)
            if not slow:
                case.add_marker("quick")
            yield case


class UnitCase(pytest.Item):
    def runtest(self):
        result = subprocess.run(
            [OUT / "tests" / self.path.parent.name / self.path.stem], cwd=ROOT,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
            timeout=600,
            env={**os.environ, "CMOCKA_MESSAGE_OUTPUT": "STDOUT", "UNIT_CASE": self.name})
        verdict = re.search(rf"^\[ +(OK|SKIPPED) +\] {self.name}$", result.stdout, re.MULTILINE)
        if result.returncode != 0 or not verdict:
            raise UnitFailure(f"exit status {result.returncode}:\n{result.stdout[-8000:]}")
        if verdict[1] == "SKIPPED":
            said = [line for line in result.stdout.splitlines() if not line.startswith("[")]
            pytest.skip(" ".join(said) or self.name)

    def repr_failure(self, excinfo, style=None):
        if isinstance(excinfo.value, UnitFailure):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)

    def reportinfo(self):
        return self.path, 0, self.name


def pytest_collect_file(file_path, parent):
    if file_path.match("unit/*/test_*.c"):
        return UnitFile.from_parent(parent, path=file_path)
    return None


def pytest_addoption(parser):
    parser.addoption("--part", choices=["quick", "plain", "sanitized"],
                     help="run only the cases of `make check`, or those that scripts/test gives "
                          "to one build")


def parts_of(item, index):
    """`index` counts the cases of a test. The program is slow to start under the sanitisers, so
    the two builds share its tests."""
    quick = item.get_closest_marker("quick")
    if isinstance(item, UnitCase):
        return {"quick", "plain", "sanitized"} if quick else {"plain"}
    is_sanitized = not item.get_closest_marker("unsanitized") and (
        index == 0 or item.get_closest_marker("sanitized"))
    parts = {"sanitized" if is_sanitized else "plain"}
    if quick and index < quick.kwargs.get("cases", index + 1):
        parts.add("quick")
    return parts


def pytest_collection_modifyitems(config, items):
    part, seen, kept = config.getoption("--part"), collections.Counter(), []
    for item in items:
        test = item.nodeid.partition("[")[0]
        if not part or part in parts_of(item, seen[test]):
            kept.append(item)
        seen[test] += 1
    items[:] = kept


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter is None or config.option.collectonly:
        return

    def count(*outcomes):
        return sum(len(reporter.stats.get(outcome, ())) for outcome in outcomes)

    line = f"{count('passed')} passed, {count('failed', 'error')} failed"
    if count("skipped"):
        line += f", {count('skipped')} skipped"
    reporter.write_line(line)
