"""Counts each cmocka case as a test beside the Python ones, and ends with one line of totals."""
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "cli" / "helpers"))

from support import OUT, ROOT  # noqa: E402

RESULT = re.compile(r"^\[ +(OK|FAILED|SKIPPED|ERROR) +\] (\w+)", re.MULTILINE)


class UnitFailure(Exception):
    """Carries what a C test printed."""


class UnitFile(pytest.File):
    """A C test program. It runs once, when the first of its cases is asked for."""

    result = None

    def collect(self):
        names = re.findall(r"\bcmocka_unit_test\w*\(\s*(\w+)", self.path.read_text())
        if not names:
            raise self.CollectError(f"{self.path} lists no cmocka_unit_test")
        for name in dict.fromkeys(names):
            yield UnitCase.from_parent(self, name=name)

    def run(self):
        if self.result is None:
            self.result = subprocess.run(
                [OUT / "tests" / self.path.parent.name / self.path.stem], cwd=ROOT,
                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
                timeout=600, env={**os.environ, "CMOCKA_MESSAGE_OUTPUT": "STDOUT"})
        return self.result


class UnitCase(pytest.Item):
    def runtest(self):
        result = self.parent.run()
        sections = re.split(r"^\[ RUN +\] ", result.stdout, flags=re.MULTILINE)[1:]
        own = "".join(text.split("[==========]")[0] for text in sections
                      if text.split(maxsplit=1)[0] == self.name)
        verdicts = {verdict for verdict, name in RESULT.findall(own) if name == self.name}
        if not verdicts or verdicts - {"OK", "SKIPPED"}:
            raise UnitFailure(own or "the case never ran:\n" + result.stdout[-4000:])
        # A leak is reported at exit, and belongs to no case in particular.
        if result.returncode != 0 and "[  FAILED  ]" not in result.stdout:
            raise UnitFailure(f"exit status {result.returncode}:\n{result.stdout[-8000:]}")
        if "SKIPPED" in verdicts:
            pytest.skip(" ".join(own.splitlines()[1:-1]) or self.name)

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
    parser.addoption("--part", choices=["plain", "sanitized"],
                     help="run only the cases that scripts/test gives to this build")


def pytest_collection_modifyitems(config, items):
    """The program is slow to start under the sanitisers, so the two builds share its tests."""
    part, seen, kept = config.getoption("--part"), set(), []
    for item in items:
        test = item.nodeid.partition("[")[0]
        sanitized = not item.get_closest_marker("unsanitized") and (
            test not in seen or item.get_closest_marker("sanitized") is not None)
        seen.add(test)
        if not part or isinstance(item, UnitCase) or sanitized == (part == "sanitized"):
            kept.append(item)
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
