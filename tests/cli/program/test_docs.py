"""The manual's commands make what they ask for, and its scenes load.

Each page starts in an empty folder that has `scenes`. A yaml block is a whole scene; if its first
line is `# NAME.yaml`, it is kept under that name. So is a block of another kind that starts with a
file's name in a comment. An sh block is run, and then each call of the program in it is checked.
"""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from examples import Call, check
from jobs import make_scene
from support import PROGRAM, ROOT, SCENES, run

pytestmark = pytest.mark.unsanitized

PAGES = sorted(ROOT.glob("README.md")) + sorted(ROOT.glob("docs/*.md"))
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:#|//|;) ([\w-]+\.\w+)\n")
# Stands in front of the program, and keeps each call's folder, words and standard output.
RECORDER = """#!/bin/bash
set -o pipefail
printf '%s\\0' "$PWD" "$@" > "$0.$$.words"
"$RECORDED_PROGRAM" "$@" | tee "$0.$$.printed"
"""


def blocks(page):
    for indent, language, text in BLOCK.findall(page.read_text()):
        yield language, re.sub(f"^{indent}", "", text, flags=re.MULTILINE)


def run_commands(script, folder):
    """Returns the calls of the program that the script made."""
    with tempfile.TemporaryDirectory() as records:
        recorder = Path(records) / "escapement"
        recorder.write_text(RECORDER)
        recorder.chmod(0o755)
        env = {**os.environ, "PATH": f"{records}{os.pathsep}{os.environ['PATH']}",
               "RECORDED_PROGRAM": str(PROGRAM)}
        result = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=folder, env=env,
                                stdin=subprocess.DEVNULL, capture_output=True, timeout=600)
        assert result.returncode == 0, script + result.stderr.decode(errors="replace")
        assert b"has no effect" not in result.stderr, script + result.stderr.decode()
        calls = []
        for path in Path(records).glob("*.words"):
            where, *words = path.read_text().split("\0")[:-1]
            calls.append(Call(words, Path(where), path.with_suffix(".printed").read_bytes()))
    assert calls or "escapement " not in script
    return calls


@pytest.mark.parametrize(
    "page", [page for page in PAGES if {"sh", "yaml"} & dict(blocks(page)).keys()],
    ids=lambda page: page.name)
def test_commands_make_what_they_ask_for_and_scenes_load(page, tmp_path):
    shutil.copytree(SCENES, tmp_path / "scenes")
    for language, text in blocks(page):
        named = FILE_NAME.match(text)
        name = named[1] if named else "unnamed.yaml"
        if language == "sh":
            for call in run_commands(text, tmp_path):
                print("checking:", *call.words)
                check(call)
        elif named or language == "yaml":
            (tmp_path / name).write_text(text)
        if language == "yaml":
            assert "has no effect" not in run("info", name, cwd=tmp_path).stderr


def test_an_output_that_is_not_what_was_asked_for_is_noticed(tmp_path):
    film = "render scene.yaml --frames 0-3 -o a.mp4"
    [call] = run_commands(f"escapement {film}", make_scene(tmp_path))
    check(call)
    run("still", "scene.yaml", "--set", "view.center=[99, 0]", "-o", "far.png", cwd=tmp_path)
    (tmp_path / "cut.mp4").write_bytes((tmp_path / "a.mp4").read_bytes()[:-40])
    for line, complaint in [
            (f"{film} -o b.mp4", "missing"), (f"{film} --size 32x24", "another size"),
            (f"{film} --frames 0-4", "4 frames"), (f"{film} --codec hevc", "another codec"),
            (f"{film} --bits 10", "8 bits"), (f"{film} -o cut.mp4", "does not decode"),
            ("still scene.yaml -o far.png", "blank"), ("info scene.yaml", "nothing was printed"),
            ("sweep scene.yaml --vary turn=1,2 -o {turn}.png", "missing")]:
        with pytest.raises(AssertionError, match=complaint):
            check(Call(line.split(), tmp_path, b""))
