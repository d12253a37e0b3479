"""Tracks as they come: padded, loud, joined or heavily tagged."""
import json
import subprocess

import numpy as np
import pytest
from jobs import Watched, names
from support import run

SCENE = """\
video: {size: 16x16, fps: 30, seconds: audio, loop: true}
params: {turn: 0}
system: {maps: [{scale: 0.3, fixed: [0, 0]}, {scale: 0.3, fixed: [1, 0], rotate: turn}]}
escape: {precision: 0.2}
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "scene.yaml").write_text(SCENE)
    return tmp_path


def make(path, formula="0.5*sin(2*PI*500*t)", seconds=0.4, *words):
    subprocess.run(["ffmpeg", "-v", "error", "-y", "-f", "lavfi", "-i",
                    f"aevalsrc='{formula}':d={seconds}:s=44100", *words, path], check=True)
    return path.read_bytes()


def heard(path):
    """The first channel, at 48 kHz."""
    return np.frombuffer(subprocess.check_output(
        ["ffmpeg", "-v", "error", "-i", path, "-af", "pan=mono|c0=c0", "-ar", "48000", "-f",
         "f32le", "-"]), "f4")


def pitch(samples):
    return np.abs(np.fft.rfft(samples, 48000)).argmax()


def render(folder, track, name, *words):
    run("render", "scene.yaml", "--set", f"audio={track}", "-o", name, *words, cwd=folder)
    return heard(folder / name)


def frames(folder, track):
    result = run("info", "scene.yaml", "--set", f"audio={track}", "--json", cwd=folder)
    return json.loads(result.stdout)["frames"]


@pytest.mark.quick
def test_padding_is_not_sound(folder):
    make(folder / "t.m4a")
    assert frames(folder, "t.m4a") == 12
    samples = render(folder, "t.m4a", "a.mkv", "--repeat", "3")
    assert len(samples) == 3 * 19200
    assert np.abs(samples).reshape(-1, 240).max(axis=1).min() > 0.3


@pytest.mark.parametrize("formula", ["|".join(["0.8*sin(2*PI*500*t)"] * 6), "1.6*sin(2*PI*500*t)",
                                     "if(eq(n,9000),0/0,0.9*sin(2*PI*500*t))"],
                         ids=["surround", "hot", "nan"])
@pytest.mark.parametrize("name", ["a.mov", "a.mp4"])
def test_a_loud_track_stays_a_pure_tone(folder, formula, name):
    make(folder / "t.wav", formula, 0.4, "-c:a", "pcm_f32le")
    samples = render(folder, "t.wav", name)[2400:7200]
    spectrum = np.abs(np.fft.rfft(samples))
    assert 0.5 < samples.max() < 1.05 and spectrum[150] < 0.005 * spectrum[50]


@pytest.mark.parametrize("kind, name", [("opus", "a.webm"), ("mp3", "a.mp4"), ("ogg", "a.mkv"),
                                        ("aac", "a.mp4")])
def test_joined_files_play_one_after_the_other(folder, kind, name):
    track = folder / f"t.{kind}"
    track.write_bytes(make(track) + make(track, "0.5*sin(2*PI*900*t)"))
    samples = render(folder, track.name, name)
    assert len(samples) / 48000 == pytest.approx(0.85, abs=0.08)
    assert [pitch(samples[2000:16000]), pitch(samples[24000:36000])] == [500, 900]


@pytest.mark.parametrize("kind", ["flac", "aac", "mp3"])
def test_a_large_tag_hides_nothing(folder, kind):
    track, size = folder / f"t.{kind}", 3 << 19
    sound = make(track)
    plain = frames(folder, track.name)
    track.write_bytes(b"ID3\3\0\0" + bytes(size >> shift & 127 for shift in (21, 14, 7, 0))
                      + bytes(size) + sound)
    assert frames(folder, track.name) == plain
    assert pitch(render(folder, track.name, "a.mkv")) == 500


def test_an_edit_of_the_track_does_not_reach_a_sweep(folder):
    make(folder / "t.wav")
    with Watched("sweep", "scene.yaml", "--set", "audio=t.wav", "--vary", "turn=1,2,3", "-j1",
                 "-o{turn}.mkv", "--chunk", 3, cwd=folder) as sweep:
        sweep.until("chunk")
        make(folder / "t.wav", "0.5*sin(2*PI*900*t)")
        assert sweep.finish()[0] == 0
    assert pitch(heard(folder / "3.mkv")) == 500
    assert names(folder) == ["1.mkv", "2.mkv", "3.mkv", "index.json", "scene.yaml", "t.wav"]
