"""Slips that a newcomer makes, and what they must not cost."""
import json
import shlex

import pytest

from jobs import events, make_scene
from support import run

SHORT = ("render", "scene.yaml", "--frames", "0-3")


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


@pytest.mark.quick
def test_a_still_never_replaces_a_film(folder):
    (folder / "film.mp4").write_text("a night's work")
    result = run("still", "scene.yaml", "-o", "film.mp4", cwd=folder, status=2)
    assert "is a film" in result.stderr
    assert (folder / "film.mp4").read_text() == "a night's work"


@pytest.mark.quick
def test_overrides_in_another_order_are_the_same_job(folder):
    size, turn, rate = ("--size", "32x32"), ("--set", "turn=5"), ("--set", "video.fps=10")
    run(*SHORT, *size, *turn, *rate, cwd=folder)
    for order in (rate + turn + size, turn + size + rate):
        assert events(*SHORT, *order, cwd=folder)[-1]["event"] == "already-made"


@pytest.mark.parametrize("first, second", [
    ("turn=5", "turn=9"), ("turn=5", "params.turn=9"), ("video.frames=9", "video.seconds=2")])
def test_overrides_whose_order_matters_are_another_job(folder, first, second):
    run(*SHORT, "--set", first, "--set", second, cwd=folder)
    result = run(*SHORT, "--set", second, "--set", first, cwd=folder, status=2)
    assert "a different job" in result.stderr


@pytest.mark.quick
def test_a_sequence_with_a_gap_is_not_finished(folder):
    run(*SHORT, "-o", "%d.png", cwd=folder)
    (folder / "2.png").unlink()
    for command in ("status", "join"):
        assert "missing is 2" in run(command, "%d.png", cwd=folder, status=1).stderr


def test_a_wrong_option_before_json_progress_is_reported_as_json(folder):
    result = run(*SHORT, "--fps", 30, "--progress", "json", cwd=folder, status=2)
    assert "--set video.fps" in json.loads(result.stderr)["message"]


def test_a_film_given_as_a_scene_points_to_info(folder):
    assert "escapement info" in run("render", "film.mp4", cwd=folder, status=2).stderr


def test_a_dry_run_warns_of_a_folder_that_cannot_be_made(folder):
    result = run(*SHORT, "-o", "scene.yaml/a/film.mp4", "--dry-run", cwd=folder)
    assert "would be refused: cannot write in the folder" in result.stderr
    assert "refused" not in run(*SHORT, "-o", "a/b/film.mp4", "--dry-run", cwd=folder).stderr


def test_only_the_settings_that_differ_are_named(folder):
    run(*SHORT, cwd=folder)
    result = run(*SHORT, "--crf", 20, cwd=folder, status=2)
    assert "it was crf=18, and is now crf=20\n" in result.stderr


def test_the_command_that_a_shard_suggests_can_be_pasted(folder):
    name = "-it's a $film.mp4"
    result = run(*SHORT, "-o", name, "--shard", "1/1", cwd=folder)
    suggestion = result.stderr.split("run: escapement ")[1].splitlines()[0]
    run(*shlex.split(suggestion), cwd=folder)
    assert (folder / name).exists()
