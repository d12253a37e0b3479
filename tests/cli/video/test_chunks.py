"""The length of chunks, and the keyframes that go with it."""
import json
import shlex
import subprocess

import numpy
import pytest

from jobs import SCENE, decoded, keyframes, make_scene, status
from support import SCENES, ZIGZAG, run

GASKET = """\
video: {size: 320x180, fps: 25, frames: 125}
system:
  maps:
    - {scale: 0.5, fixed: [-1, -0.58]}
    - {scale: 0.5, fixed: [1, -0.58]}
    - {scale: 0.5, fixed: [0, 1.15]}
view: {center: [0, 0.28], width: 4, rotate: 0.5*sin(tau*t)}
"""


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


def chunk_length(folder, *arguments, output="film.mp4"):
    """A shard that is dealt no chunk starts the job and draws nothing."""
    run("render", *arguments, "--shard", "9999/9999", "-o", output, cwd=folder)
    return status(folder, output)["chunks"][0]["last"] + 1


@pytest.mark.parametrize("options, length", [
    ("", 250), ("--size 1080p", 250), ("--size 320x180 --quality best", 250),
    ("--set video.fps=60", 600), ("--set video.fps=30000/1001", 300), ("--set video.fps=1/2", 10),
    ("--size 4k", 50), ("--quality best", 50), ("--set video.shutter=180", 50),
    ("--size 64x48 --method tree", 50), ("--codec ffv1", 50), ("--renderer 1", 50),
    ("--chunk 7", 7), ("--chunk 4s", 100), ("--chunk 2.5s --set video.fps=30", 75),
    ("--chunk .001s", 1), ("--chunk 99999999999999s", 700), ("--chunk 4s --chunk 7", 7)])
@pytest.mark.quick(cases=1)
def test_the_length_follows_the_scene(tmp_path, options, length):
    assert chunk_length(tmp_path, ZIGZAG, "--set", "video.frames=700", *shlex.split(options),
                        output="film.mkv") == length


def test_a_landscape_has_short_chunks(tmp_path):
    assert chunk_length(tmp_path, SCENES / "landscape.yaml", "--size", "640x360", "--set",
                        "video.fps=25") == 50


@pytest.mark.quick
def test_a_sequence_is_dealt_in_seconds(folder):
    run("render", "scene.yaml", "--chunk", "0.2s", "--shard", "2/5", "-o", "%d.png", cwd=folder)
    assert sorted(int(path.stem) for path in folder.glob("*.png")) == [5, 6, 7, 8, 9]


@pytest.mark.unsanitized
def test_a_slow_film_does_not_pulse(tmp_path):
    (tmp_path / "gasket.yaml").write_text(GASKET)

    def worst_step(*options):
        run("render", "gasket.yaml", *options, "--force", cwd=tmp_path)
        data = subprocess.check_output(["ffmpeg", "-v", "error", "-i", tmp_path / "gasket.mp4",
                                        "-f", "rawvideo", "-"])
        luma = numpy.frombuffer(data, numpy.uint8).reshape(125, -1)[:, :320 * 180].astype(float)
        return numpy.abs(numpy.diff(luma, axis=0)).mean(axis=1).max()

    assert worst_step() < 0.2 < worst_step("--chunk", "2s")


@pytest.mark.parametrize("codec", ["h264", "hevc", "vp9", "av1"])
@pytest.mark.unsanitized
def test_keyframes_are_ten_seconds_apart_at_a_high_rate(folder, codec):
    (folder / "scene.yaml").write_text(SCENE.replace("90*t", "t"))
    run("render", "scene.yaml", "--set", "video.fps=30", "--set", "video.frames=305", "--quality",
        "draft", "--codec", codec, "-o", "film.mkv", cwd=folder)
    assert keyframes(folder / "film.mkv") == [0, 300]


@pytest.mark.unsanitized
@pytest.mark.parametrize("options, expected", [
    (("--renderer", 1, "--chunk", 300), [0, 250]), (("--encoder-option", "g=200"), [0, 200])])
def test_renderer_1_and_the_user_keep_their_own_interval(folder, options, expected):
    (folder / "scene.yaml").write_text(SCENE.replace("90*t", "t"))
    run("render", "scene.yaml", "--set", "video.fps=30", "--set", "video.frames=260", *options,
        cwd=folder)
    assert keyframes(folder / "scene.mp4") == expected


@pytest.mark.unsanitized
def test_more_shards_than_chunks_make_the_same_film(folder):
    command = ("render", "scene.yaml", "--set", "video.fps=2")
    run(*command, "-o", "whole.mp4", cwd=folder)
    notes = [run(*command, "--shard", f"{k}/3", cwd=folder).stderr for k in (3, 2, 1)]
    assert ["no work" in note for note in notes] == [True, False, False]
    idle = json.loads(run(*command, "--shard", "3/3", "--dry-run", "--json", cwd=folder).stdout)
    assert (idle["frames"], idle["chunks"], idle["chunk_frames"]) == (0, 0, 20)
    run("join", "scene.mp4", cwd=folder)
    assert decoded(folder / "scene.mp4") == decoded(folder / "whole.mp4")


@pytest.mark.parametrize("options, threads", [
    ("--chunk 2", 8), ("--chunk 1", 4), ("--chunk 2 --encoder-option threads=4", 4)])
def test_few_chunks_get_more_threads(tmp_path, options, threads):
    run("render", ZIGZAG, "--size", "64x360", "--frames", "0-4", *options.split(), "-o", "film.mp4",
        cwd=tmp_path)
    assert f" threads={threads} ".encode() in (tmp_path / "film.mp4").read_bytes()
