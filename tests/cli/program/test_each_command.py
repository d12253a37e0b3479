"""Every command does its work in the build that ships, which has no sanitisers."""
import json
import re

import jsonschema
import pytest
import yaml

from jobs import FRAMES, RENDER, SCENE, decoded, make_scene, status
from png_file import read_png
from previews import Preview
from support import run

pytestmark = [pytest.mark.unsanitized, pytest.mark.quick]


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


def test_each_command_has_a_test_here():
    commands = re.findall(r"^  (\w+)  +[A-Z]", run("help").stdout, re.MULTILINE)
    assert "render" in commands
    assert [name for name in commands if f"test_{name}" not in globals()] == []


def test_render(folder):
    run(*RENDER, cwd=folder)
    assert len({line.split(",")[-1] for line in decoded(folder / "film.mp4")}) == FRAMES


def test_still(folder):
    run("still", "scene.yaml", "-o", "a.png", cwd=folder)
    pixels = read_png(folder / "a.png")
    assert pixels.shape == (48, 64, 4) and pixels[..., :3].std((0, 1)).min() > 5


def test_preview(folder):
    with Preview(folder, "scene.yaml") as preview:
        assert preview.get("scene")["frames"] == FRAMES
        assert preview.get("still", {"frame": 3}).startswith(b"\x89PNG")


def test_sweep(folder):
    run("sweep", "scene.yaml", "--vary", "turn=0,40", "-o", "{turn}.png", cwd=folder)
    assert decoded(folder / "0.png") != decoded(folder / "40.png")


def test_status(folder):
    run(*RENDER, "--shard", "1/2", cwd=folder)
    found = status(folder)
    assert (found["state"], found["frames_done"], found["frames"]) == ("stopped", 13, FRAMES)


def test_join(folder):
    run(*RENDER, "--shard", "1/1", cwd=folder)
    assert run("join", "film.mp4", cwd=folder).stdout == "film.mp4\n"
    assert len(decoded(folder / "film.mp4")) == FRAMES


def test_info(folder):
    facts = json.loads(run("info", "scene.yaml", "--json", cwd=folder).stdout)
    assert (facts["size"], facts["contraction"]) == ([64, 48], pytest.approx(0.4))


def test_new():
    assert "system" in yaml.safe_load(run("new").stdout)


def test_schema():
    validator = jsonschema.Draft7Validator(json.loads(run("schema").stdout))
    assert validator.is_valid(yaml.safe_load(SCENE)) and not validator.is_valid({"systen": {}})


def test_list(tmp_path):
    (tmp_path / "a.ifs").write_text("Pair {\n.5 0 0 .5 0 0 .5\n.5 0 0 .5 1 0 .5\n}\n")
    assert "Pair" in run("list", tmp_path / "a.ifs").stdout


def test_devices():
    assert "llvmpipe" in run("devices").stdout


def test_help():
    assert "--shard K/N" in run("help", "render").stdout
