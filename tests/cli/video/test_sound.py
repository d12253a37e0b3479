"""Soundtracks stay in step with the picture, and parameters follow them."""
import hashlib
import json
import shlex
import subprocess
import wave

import numpy as np
import pytest
from jobs import decoded, kill_after, names
from support import ROOT, SCENES, run

RATE, CLICKS = 44100, (0.4, 1.2, 1.6)
# The picture is white on the frame of each hit, and black on the others.
SCENE = """\
audio: track.wav
video: {size: 32x32, fps: 25, seconds: audio}
params: {hit: {audio: onset, release: 0}}
system: {maps: [{scale: 0.3, fixed: [0, 0]}, {scale: 0.3, fixed: [1, 0]}]}
escape: {precision: 0.2}
color: {palette: [[hit, hit, hit], [hit, hit, hit]]}
"""


def write_wave(path, samples, rate=RATE):
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(np.round(32767 * samples).astype("<i2").tobytes())


def tone(hertz, seconds, level=0.5):
    return level * np.sin(2 * np.pi * hertz * np.arange(round(seconds * RATE)) / RATE)


def clicks(times, seconds):
    samples, burst = np.zeros(round(seconds * RATE)), tone(2000, 0.002, 0.9)
    for time in times:
        samples[round(time * RATE):][:len(burst)] = burst
    return samples


def ffmpeg(*args, cwd=None):
    return subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, args)], cwd=cwd, check=True,
                          capture_output=True).stdout


def probe(path, stream, entries):
    words = ["ffprobe", "-v", "error", "-select_streams", stream, "-show_entries", entries]
    return json.loads(subprocess.check_output([*words, "-of", "json", path]))


def first_time(path, stream):
    return float(probe(path, stream, "frame=pts_time")["frames"][0]["pts_time"])


def sound_of(path):
    return np.frombuffer(ffmpeg("-i", path, "-vn", "-ac", 1, "-ar", RATE, "-f", "f32le", "-"), "f4")


def loud_times(samples):
    loud = np.flatnonzero(np.abs(samples) > 0.3)
    return loud[np.diff(loud, prepend=-RATE) > RATE / 50] / RATE


def heard(path):
    """The times of the clicks, on the file's own clock."""
    return loud_times(sound_of(path)) + first_time(path, "a")


def seen(path):
    times = [float(frame["pts_time"]) for frame in probe(path, "v", "frame=pts_time")["frames"]]
    grey = ffmpeg("-i", path, "-fps_mode", "passthrough", "-s", "1x1", "-pix_fmt", "gray", "-f",
                  "rawvideo", "-")
    return np.array(times)[np.frombuffer(grey, "u1") > 128]


def assert_in_step(path, times):
    assert seen(path) == pytest.approx(times, abs=0.001)
    assert heard(path) == pytest.approx(seen(path), abs=0.002)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "scene.yaml").write_text(SCENE)
    write_wave(tmp_path / "track.wav", clicks(CLICKS, 2))
    return tmp_path


def render(folder, name, *words, **options):
    return run("render", "scene.yaml", "-o", name, *words, cwd=folder, **options)


def values(folder, params, frames, *words):
    settings = [word for name, text in params.items()
                for word in ("--set", f"params.{name}={text}")]
    found = [json.loads(run("info", "scene.yaml", *settings, *words, "--frame", frame, "--json",
                            cwd=folder).stdout)["params"] for frame in frames]
    return {name: [each[name] for each in found] for name in found[0]}


@pytest.mark.parametrize("name, codec", [("a.mp4", "aac"), ("a.webm", "opus"),
                                         ("a.mov", "pcm_s16le"), ("a.mkv", "flac")])
@pytest.mark.quick(cases=1)
def test_a_click_is_seen_and_heard_together(folder, name, codec):
    render(folder, name, "--chunk", 20)
    assert probe(folder / name, "a", "stream=codec_name")["streams"] == [{"codec_name": codec}]
    assert_in_step(folder / name, CLICKS)
    assert len(sound_of(folder / name)) == pytest.approx(2 * RATE, abs=1024)
    assert "already" in render(folder, name).stderr


@pytest.mark.parametrize("track, name, is_copied", [
    ("t.m4a", "a.mp4", True), ("t.opus", "a.webm", True), ("t.mp3", "a.mp4", False)])
def test_a_lossy_track_is_in_step_and_is_copied_where_it_can_be(folder, track, name, is_copied):
    ffmpeg("-i", "track.wav", "-b:a", "128k", track, cwd=folder)
    render(folder, name, "--set", f"audio={track}", "--set", "video.frames=50")
    assert_in_step(folder / name, CLICKS)
    ours, theirs = (ffmpeg("-i", folder / file, "-map", "a", "-c", "copy", "-f", "data", "-")
                    for file in (name, track))
    assert (ours[:2000] == theirs[:2000]) == is_copied


@pytest.mark.parametrize("words, times", [
    (["--frames", "5-14,28-45"], (0.2, 0.48, 0.88)),
    (["--set", "audio.start=1"], (0.2, 0.6)),
    (["--repeat", 2, "--set", "video.loop=true"], (*CLICKS, 2.4, 3.2, 3.6))])
def test_each_frame_keeps_its_own_sound(folder, words, times):
    render(folder, "a.mp4", *words)
    assert_in_step(folder / "a.mp4", times)


def test_shards_join_in_step_with_no_scene_or_track(folder):
    render(folder, "a.mp4", "--chunk", 25, "--shard", "2/2")
    run("join", "a.mp4", "--partial", cwd=folder)
    assert_in_step(folder / "a.partial.mp4", (0.2, 0.6))
    render(folder, "a.mp4", "--chunk", 25, "--shard", "1/2")
    for name in ("scene.yaml", "track.wav"):
        (folder / name).unlink()
    run("join", "a.mp4", cwd=folder)
    assert_in_step(folder / "a.mp4", CLICKS)
    assert names(folder) == ["a.mp4", "a.partial.mp4"]


def test_a_job_knows_its_track_by_content(folder):
    digest = hashlib.sha256((folder / "track.wav").read_bytes()).hexdigest()
    kill_after("chunk", 2, "render", "scene.yaml", "--chunk", 5, "-o", "a.mp4", cwd=folder)
    write_wave(folder / "track.wav", clicks([1], 2))
    assert "the content of track.wav differs" in render(folder, "a.mp4", status=2).stderr
    render(folder, "a.mp4", "--recorded")
    assert_in_step(folder / "a.mp4", CLICKS)
    recipe = json.loads(run("info", folder / "a.mp4", "--json").stdout)
    assert recipe["external"] == [{"name": "track.wav", "sha256": digest}]


@pytest.mark.unsanitized
def test_a_damaged_copy_of_the_track_loses_no_chunk(folder):
    render(folder, "a.mp4", "--shard", "1/1")
    next((folder / "a.mp4.chunks").glob("*.input")).write_bytes(b"lost")
    assert "copy of its sound" in run("join", "a.mp4", cwd=folder, status=1).stderr
    render(folder, "a.mp4")
    assert_in_step(folder / "a.mp4", CLICKS)


@pytest.mark.unsanitized
def test_it_is_still_in_step_after_an_hour(folder):
    """At this rate a frame is no whole count of samples, so rounding would add up."""
    write_wave(folder / "track.wav", clicks([0.4], 2)[::5], RATE // 5)
    render(folder, "a.mov", "--codec", "h264", "--set", "video.fps=30000/1001", "--set",
           "video.frames=49", "--repeat", 2210)
    start = 2209 * 49 * 1001 / 30000
    frames = probe(folder / "a.mov", "v", "stream=nb_frames,duration")["streams"][0]
    assert int(frames["nb_frames"]) == 2210 * 49
    assert float(frames["duration"]) == pytest.approx(start + 49 * 1001 / 30000, abs=0.001)
    samples = np.frombuffer(ffmpeg("-i", folder / "a.mov", "-vn", "-c:a", "copy", "-f", "s16le",
                                   "-"), "<i2")
    assert np.flatnonzero(samples)[-1] / (RATE // 5) == pytest.approx(start + 0.402, abs=0.001)


@pytest.mark.quick
def test_fades(folder):
    write_wave(folder / "track.wav", tone(1000, 2))
    render(folder, "a.mov", "--set", "audio.fade=[0.5, 1]", "--set", "hit=0")
    peaks = np.abs(sound_of(folder / "a.mov")).reshape(8, -1).max(axis=1)
    assert peaks == pytest.approx(np.array([0.5, 1, 1, 1, 1, 0.75, 0.5, 0.25]) / 2, abs=0.005)


@pytest.mark.quick
def test_parameters_follow_bands_sums_and_the_tempo(folder):
    write_wave(folder / "track.wav",
               np.concatenate([tone(100, 1), tone(100, 1, 0.25), tone(3000, 1), tone(0, 1)]))
    found = values(folder, {
        "low": "{audio: [40, 200], release: 0}", "high": "{audio: [2000, 4000], release: 0.5}",
        "slow": "{audio: [40, 200], attack: 0.6}", "all": "{audio: level, release: 0}",
        "total": "{audio: level, release: 0, sum: true}"},
        (15, 40, 65, 90), "--set", "video.bpm=90")
    assert found["low"] == pytest.approx([1, 0.5, 0, 0], abs=0.03)
    assert found["high"] == pytest.approx([0, 0, 1, np.exp(-0.58 / 0.5)], abs=0.03)
    assert found["slow"][0] == pytest.approx(np.expm1(-0.61 / 0.6) / np.expm1(-1 / 0.6), abs=0.03)
    assert found["all"] == pytest.approx([1, 0.5, 1, 0], abs=0.03)
    assert found["total"] == pytest.approx([0.6, 1.3, 2.1, 2.5], abs=0.06)
    assert found["beat"] == pytest.approx([0.9, 2.4, 3.9, 5.4])


@pytest.mark.quick
def test_a_repeat_copies_the_frames_under_a_track_that_plays_on(folder):
    words = "--set", "hit=t", "--set", "video.frames=20", "--set", "video.loop=true"
    render(folder, "once.mkv", *words)
    render(folder, "a.mkv", *words, "--repeat", "audio")
    once, repeated = ([line.split()[-1] for line in decoded(folder / name) if line[0] == "0"]
                      for name in ("once.mkv", "a.mkv"))
    assert 50 <= len(repeated) <= 54 and repeated == (3 * once)[:len(repeated)]
    assert heard(folder / "a.mkv") == pytest.approx(CLICKS, abs=0.002)


def test_the_printed_command_repeats_a_followed_track_as_the_film_did(folder):
    render(folder, "a.mkv", "--set", "video.frames=20", "--repeat", "audio")
    command = json.loads(run("info", "a.mkv", "--json", cwd=folder).stdout)["command"]
    run(*shlex.split(command)[1:], cwd=folder)
    assert heard(folder / "again.mkv") == pytest.approx(CLICKS, abs=0.002)


def test_a_format_with_no_sound_says_so(folder):
    assert ".gif file holds no sound" in render(folder, "a.gif", "--frames", "0-1").stderr


def test_a_fade_that_outlasts_the_film_gets_a_note(folder):
    assert "the fades take 3 s" in render(folder, "a.mp4", "--set", "audio.fade=1.5").stderr


@pytest.mark.sanitized
@pytest.mark.parametrize("words, message", [
    (["--set", "audio=none.wav"], "none.wav: No such file"),
    (["--set", "audio=silent.wav"], "silent.wav is silent"),
    (["--set", "audio=cut.flac"], "cut.flac is damaged"),
    (["--set", "audio=scene.yaml"], "is not a sound file"),
    (["--set", "audio=list.txt"], "list.txt is damaged, or is not a sound file"),
    (["--set", "audio=huge.wav"], "the limit is 4096 MiB"),
    (["--set", "audio=http://127.0.0.1:1/a.wav"], "must be a local file"),
    (["--set", "video.seconds=3"], "scene.yaml:1:8: track.wav is too short"),
    (["--set", "audio.start=5"], "ends at 2.000 s"),
    (["--set", "audio=null"], "needs `audio: FILE`"),
    (["--set", "hit.audio=[200, 40]"], "the low end comes first"),
    (["--repeat", "1s"], "shorter than the film's own 50"),
    (["--repeat", "2.5"], "a whole number of plays")])
def test_bad_input_is_refused_before_anything_is_written(folder, words, message):
    write_wave(folder / "silent.wav", tone(0, 2))
    (folder / "list.txt").write_text("ffconcat version 1.0\nfile track.wav\n")
    with (folder / "huge.wav").open("wb") as file:
        file.truncate(5 << 30)
    if "cut.flac" in message:
        ffmpeg("-f", "lavfi", "-i", "anoisesrc=d=2", folder / "cut.flac")
        whole = (folder / "cut.flac").read_bytes()
        (folder / "cut.flac").write_bytes(whole[:len(whole) // 2])
    before = names(folder)
    assert message in render(folder, "a.mp4", *words, status=2).stderr
    assert names(folder) == before


@pytest.mark.unsanitized
def test_the_shipped_track_is_what_its_script_makes(tmp_path):
    subprocess.run([ROOT / "scripts/make-track", tmp_path / "made.wav"], check=True)
    made, shipped = sound_of(tmp_path / "made.wav"), sound_of(SCENES / "drums.opus")
    assert np.corrcoef(made, shipped)[0, 1] > 0.98
