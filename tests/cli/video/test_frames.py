"""Choosing frames, and sequences that are made in parts."""
import json
import shlex

import pytest

from jobs import Watched, decoded, events, make_scene, names, status
from support import SCENES, run

SEQUENCE = ("render", "scene.yaml", "-o", "out/%02d.png")


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


def hashes(path):
    return [line.split()[-1] for line in decoded(path)]


@pytest.fixture(scope="module")
def every_frame(tmp_path_factory):
    folder = make_scene(tmp_path_factory.mktemp("whole"))
    run("render", "scene.yaml", "-o", "all.y4m", cwd=folder)
    return hashes(folder / "all.y4m")


@pytest.mark.parametrize("text, frames, stored", [
    ("20-, 3-9:3 ,1,6", [1, 3, 6, 9, 20, 21, 22, 23, 24], "1,3-9:3,20-24"),
    ("0-23:2", range(0, 24, 2), "0-22:2"), ("5-", range(5, 25), "5-24"),
    ("2,1,3-4", range(1, 5), "1-4")])
@pytest.mark.quick(cases=1)
def test_a_film_has_just_the_chosen_frames(folder, every_frame, text, frames, stored):
    command = ("render", "scene.yaml", "--frames", text, "--chunk", 4, "-o", "film.y4m")
    run(*command, "--shard", "1/2", cwd=folder)
    assert f"\nframes {stored}\n" in (folder / "film.y4m.chunks" / "job").read_text()
    assert status(folder, "film.y4m")["frames"] == len(frames)
    run(*command, "--jobs", 2, cwd=folder)
    assert hashes(folder / "film.y4m") == [every_frame[frame] for frame in frames]


def test_a_film_of_chosen_frames_gives_its_command(folder):
    run("render", "scene.yaml", "--frames", "1,3,5,9", "-o", "a.mp4", cwd=folder)
    command = json.loads(run("info", "a.mp4", "--json", cwd=folder).stdout)["command"]
    assert "already made" in run(*shlex.split(command)[1:], "-o", "a.mp4", cwd=folder).stderr


@pytest.mark.sanitized
@pytest.mark.parametrize("text, cause", [
    ("7", "video.frames=N"), ("1,", "1,3,5"), ("0-9:0", "0-48:2"), ("5-2", "0-49"), ("1:9", "0-49"),
    ("1,25", "no frame 25"), ("25-", "no frame 25")])
@pytest.mark.quick
def test_a_bad_list_of_frames_is_refused(folder, text, cause):
    assert cause in run(*SEQUENCE, "--frames", text, cwd=folder, status=2).stderr


def test_a_sequence_may_have_the_gaps_that_were_asked_for(folder):
    assert "differ" not in run(*SEQUENCE, "--frames", "1,3,8,9", cwd=folder).stderr
    assert names(folder / "out") == ["01.png", "03.png", "08.png", "09.png"]
    assert "finished; 4 of 4" in run("status", "out/%02d.png", cwd=folder).stdout
    (folder / "out" / "03.png").unlink()
    assert "missing is 3" in run("status", "out/%02d.png", cwd=folder, status=1).stderr


@pytest.mark.unsanitized
@pytest.mark.parametrize("name, change, cause", [
    ("%02d.png", ("--set", "color.palette=ember"), "color.palette=ember"),
    ("%02d.exr", ("--size", "32x24"), "32x24"), ("%02d.npy", ("--set", "turn=5"), "differ")])
def test_unlike_parts_of_a_sequence_are_told_apart(folder, name, change, cause):
    command = ("render", "scene.yaml", "-o", name, "--frames")
    run(*command, "0-1", cwd=folder)
    assert "differ" not in run(*command, "2-2", cwd=folder).stderr
    assert not status(folder, name)["mixed"]
    said = run(*command, "3-5", *change, cwd=folder).stderr
    assert said.count("differ from their neighbours, such as frame 2") == 1 and cause in said
    state = status(folder, name)
    assert state["mixed"] and state["parts"] == [{"first": 0, "last": 2}, {"first": 3, "last": 5}]
    shown = run("status", name, cwd=folder).stdout
    assert "mixed" in shown and "0-2, 3-5" in shown and cause in shown and "\\x" not in shown
    assert "differ" not in run(*command, "0-2", *change, "--force", cwd=folder).stderr
    assert not status(folder, name)["mixed"]


def test_recorded_parts_of_a_sequence_keep_their_own_files(folder):
    command = (*SEQUENCE, "--set", "color.palette=own.map", "--frames")
    for frames, colour in (("0-1", "255 0 0"), ("2-6:2", "0 0 255")):
        (folder / "own.map").write_text(f"{colour}\n" * 256)
        assert events(*command, frames, "--begin", cwd=folder) == []
    (folder / "own.map").unlink()
    (folder / "scene.yaml").unlink()
    for frames, frame, colour in (("2-6:2", 4, "0 0 255"), ("0-1", 1, "255 0 0")):
        run(*command, frames, "--recorded", cwd=folder)
        assert colour in run("info", f"out/0{frame}.png", cwd=folder).stdout


@pytest.mark.unsanitized
def test_a_slow_still_shows_how_far_it_has_got(folder):
    with Watched("still", SCENES / "dragon.yaml", "--method", "tree", "--size", "4k", "--quality",
                 "best", "--cores", 1, "-o", "a.png", cwd=folder) as still:
        shares = [still.until("drawing")["share"]]
        while shares[-1] == shares[0]:
            shares.append(still.until("drawing")["share"])
    assert 0 <= shares[0] < shares[-1] < 1
