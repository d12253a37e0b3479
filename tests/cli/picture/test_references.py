"""Every shipped scene looks as it did when released, on whatever Mesa draws it.

The newest output version must give the same picture, and each earlier one, chosen with --renderer,
the same look. For a new scene or a new version, `make references` adds what is missing.
"""
import numpy as np
import pytest

from references import (NAMES, PATCH, REFERENCES, SAME_LOOK, SAMPLES, draw, fault, kinds_of, load,
                        newest_version, path_of, tolerance_of)

pytestmark = pytest.mark.unsanitized

*EARLIER, NEWEST = sorted(int(path.name) for path in REFERENCES.iterdir())


def faults(version, name, kinds, tolerance, folder, *more):
    found = {kind: fault(draw(name, kind, folder, *more), load(version, name, kind), tolerance)
             for kind in kinds}
    return {kind: text for kind, text in found.items() if text}


@pytest.mark.quick
def test_every_version_has_references_and_the_newest_has_every_scene(tmp_path):
    assert [*EARLIER, NEWEST] == list(range(1, newest_version(tmp_path) + 1))
    assert sorted(path.stem for path in (REFERENCES / str(NEWEST)).iterdir()) == NAMES


@pytest.mark.quick
@pytest.mark.parametrize("name", NAMES)
def test_a_still_is_the_same_picture(name, tmp_path):
    assert faults(NEWEST, name, ["normal"], tolerance_of(name), tmp_path) == {}


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=[pytest.mark.quick] * (name in ("zigzag", "frond")))
    for name in NAMES])
def test_a_film_the_field_and_other_qualities_are_the_same(name, tmp_path):
    assert faults(NEWEST, name, kinds_of(name)[1:], tolerance_of(name), tmp_path) == {}


@pytest.mark.parametrize("version, name", [
    pytest.param(version, name, marks=[pytest.mark.quick] * (name == "sierpinski"))
    for version in EARLIER for name in NAMES if path_of(version, name).exists()])
def test_an_earlier_version_keeps_its_look(version, name, tmp_path):
    assert faults(version, name, kinds_of(name), SAME_LOOK, tmp_path, "--renderer", version) == {}


@pytest.mark.parametrize("name, kind, setting", [
    # Half a pixel to one side
    ("zigzag", "normal", "view.center=[1/64, 0]"), ("zigzag", "film", "view.center=[1/64, 0]"),
    ("fern", "field", "view.center=[0.7, 5.05 + 6/64]"),
    ("flame", "normal", "view.center=[2.8/64, 0]"), ("flame", "field", "view.center=[2.8/64, 0]"),
    # Colours
    ("julia", "normal", "color.offset=0.01"), ("julia", "film", "color.offset=0.01"),
    ("flame", "normal", "color.offset=0.02"), ("flame", "normal", "density.brightness=7.7"),
    # Shapes
    ("julia", "normal", "reach=1.021"), ("fern", "normal", "curl=0.048"),
    ("flame", "normal", "system.maps.1.scale=0.91"),
    ("sierpinski", "normal", "color.antialias=false")])
def test_a_slightly_wrong_picture_fails(name, kind, setting, tmp_path):
    assert faults(NEWEST, name, [kind], tolerance_of(name), tmp_path, "--set", setting)


@pytest.mark.quick
@pytest.mark.parametrize("name", NAMES)
def test_a_small_wrong_patch_fails(name):
    expected = load(NEWEST, name, "normal")
    wrong = expected.copy()
    green = wrong[21:21 + PATCH, 33:33 + PATCH, 1]
    green[:] = np.clip(green.astype(int) + (12 if green.mean() < 128 else -12), 0, 255)
    assert fault(expected, expected, tolerance_of(name)) is None
    assert fault(wrong, expected, tolerance_of(name))


def test_a_flame_passes_with_other_noise(tmp_path):
    expected = load(NEWEST, "flame", "normal")
    # Another count of samples deals the random numbers to other points.
    actual = draw("flame", "normal", tmp_path, "--set", f"density.samples={SAMPLES + 100}")
    assert np.mean(actual != expected) > 0.1
    assert fault(actual, expected, tolerance_of("flame")) is None


@pytest.mark.parametrize("setting", ["color.offset=0.03", "view.center=[1/16, 0]"])
def test_another_look_fails(setting, tmp_path):
    assert faults(1, "zigzag", ["normal"], SAME_LOOK, tmp_path, "--renderer", 1, "--set", setting)
