"""The manual's commands run, and its scenes load.

Each page starts in an empty folder that has `scenes`. A yaml block is a whole scene; if its first
line is `# NAME.yaml`, it is kept under that name. So is a block of another kind that starts with a
file's name in a comment. An sh block is run.
"""
import os
import re
import shutil
import subprocess

import pytest
from support import PROGRAM, ROOT, SCENES, run

pytestmark = pytest.mark.unsanitized

PAGES = sorted(ROOT.glob("README.md")) + sorted(ROOT.glob("docs/*.md"))
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:#|//|;) ([\w-]+\.\w+)\n")


def blocks(page):
    for indent, language, text in BLOCK.findall(page.read_text()):
        yield language, re.sub(f"^{indent}", "", text, flags=re.MULTILINE)


def run_commands(script, folder):
    path = f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}"
    result = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=folder,
                            env={**os.environ, "PATH": path}, stdin=subprocess.DEVNULL,
                            capture_output=True, timeout=600)
    assert result.returncode == 0, script + result.stderr.decode(errors="replace")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if {"sh", "yaml"} & dict(blocks(page)).keys()],
    ids=lambda page: page.name)
def test_commands_run_and_scenes_load(page, tmp_path):
    shutil.copytree(SCENES, tmp_path / "scenes")
    for language, text in blocks(page):
        named = FILE_NAME.match(text)
        name = named[1] if named else "unnamed.yaml"
        if language == "sh":
            run_commands(text, tmp_path)
        elif named or language == "yaml":
            (tmp_path / name).write_text(text)
        if language == "yaml":
            run("info", name, cwd=tmp_path)
