"""The branches that only a real GPU takes. Under another name, llvmpipe passes for one."""
import json
import os

import numpy as np
import pytest

from jobs import RENDER, decoded, events, make_scene
from references import SAME_BUT_FOR_NOISE, draw, fault, tolerance_of
from support import ZIGZAG, run

# A renamed Mesa says so on standard error, and leaks a byte where it has no symbol to suppress.
GPU = {**os.environ, "force_gl_renderer": "Pretend", "MESA_DEBUG": "silent",
       "LSAN_OPTIONS": "detect_leaks=0"}


@pytest.mark.quick
def test_the_device_is_taken_for_a_gpu(tmp_path):
    devices = json.loads(run("devices", "--json", env=GPU).stdout)
    assert {device["software"] for device in devices if device["name"] == "Pretend"} == {False}
    assert run("devices", env=GPU).stdout.split()[:2] == ["0", "gpu"]
    still = ("still", ZIGZAG, "--size", "16x16", "-o", tmp_path / "a.png")
    assert "in software" not in run(*still, "--device", "gpu", env=GPU).stderr
    assert "was not found" in run(*still, "--device", "software", env=GPU, status=1).stderr


@pytest.mark.parametrize("name, kind", [
    pytest.param("flame", "normal", marks=pytest.mark.quick), ("flame", "field"),
    ("fern", "normal"), ("fern", "field"), ("contours", "field"), ("tour", "field"),
    ("frond", "normal"), ("zigzag", "film")])
def test_a_gpu_draws_what_software_does(tmp_path, name, kind):
    """It plays a chaos game itself, and prices the ways to a distance differently."""
    actual = draw(name, kind, tmp_path, device="gpu", env=GPU)
    assert fault(actual, draw(name, kind, tmp_path), tolerance_of(name)) is None


@pytest.mark.unsanitized
def test_a_gpu_plays_a_long_game_with_more_points(tmp_path):
    many = ("--set", "density.samples=5300")  # 13.6 million in all
    actual = draw("flame", "field", tmp_path, *many, device="gpu", env=GPU)
    expected = draw("flame", "field", tmp_path, *many)
    assert np.abs(actual - expected).sum() > 0.002
    assert fault(actual, expected, SAME_BUT_FOR_NOISE) is None


def test_every_gpu_works_on_a_film_that_is_the_same(tmp_path):
    make_scene(tmp_path)
    run(*RENDER[:-1], "software.mp4", "--device", "software", cwd=tmp_path)
    seen = events(*RENDER, "--device", "all", "--jobs", 2, cwd=tmp_path, env=GPU)
    assert {event["software"] for event in seen if event["event"] == "device"} == {False}
    assert decoded(tmp_path / "film.mp4") == decoded(tmp_path / "software.mp4")
