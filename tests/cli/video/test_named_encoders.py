"""An encoder that is given by name keeps alpha, or is refused."""
import subprocess

import pytest
from jobs import make_scene, names
from support import run

CLEAR = "render", "scene.yaml", "--frames", "0-1", "--set", "color.background=transparent"
ENCODERS = subprocess.check_output(["ffmpeg", "-v", "error", "-encoders"], text=True).split()


def render(folder, codec, *words, **options):
    if codec not in ENCODERS:
        pytest.skip(f"this FFmpeg has no {codec}")
    return run(*CLEAR, "--codec", codec, *words, "-o", "a.mov", cwd=make_scene(folder), **options)


@pytest.mark.parametrize("codec", ["hap", "qtrle"])
def test_alpha_is_kept(tmp_path, codec):
    render(tmp_path, codec)
    alpha = subprocess.check_output(["ffmpeg", "-v", "error", "-i", tmp_path / "a.mov", "-pix_fmt",
                                     "rgba", "-f", "rawvideo", "-"])[3::4]
    assert min(alpha) < 20 and max(alpha) > 200


@pytest.mark.parametrize("codec, option", [("hap", "format=hap_q"), ("prores_ks", "alpha_bits=0")])
def test_an_option_that_loses_alpha_is_refused(tmp_path, codec, option):
    assert "loses the alpha" in render(tmp_path, codec, "--encoder-option", option, status=2).stderr
    assert names(tmp_path) == ["scene.yaml"]
