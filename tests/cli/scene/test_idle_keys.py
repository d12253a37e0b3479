"""A key that has no effect says so, and one that has an effect does not."""
import re

import pytest
from support import SCENES, run

MAPS = "[{scale: 0.3, fixed: [0, 0]}, {scale: 0.3, fixed: [1, 0.2], rotate: 40*t}]"
SCENE = f"video: {{size: 24x16, frames: 3}}\nsystem: {{maps: {MAPS}}}\n"
DISTANCE, DENSITY, STILL = "color.field=distance", "color.field=density", "system.maps.1.rotate=0"
FLAME = "system.maps.0.variations={sinusoidal: 1}"
TOUR = f"system.tour=[{{maps: {MAPS}}}, {{generator: [[0, 0], [0.4, 0.2], [1, 0]]}}]"


@pytest.fixture
def still(tmp_path):
    (tmp_path / "scene.yaml").write_text(SCENE)

    def draw(*settings):
        result = run("still", "scene.yaml", "--frame", 1, "--no-recipe", "-o", "a.png",
                     *(word for setting in settings for word in ("--set", setting)), cwd=tmp_path)
        return re.findall(r"\.(\w+) has no effect", result.stderr), \
            (tmp_path / "a.png").read_bytes()
    return draw


@pytest.mark.parametrize("context, idle", [
    ([DISTANCE], ["escape.passes=2", "escape.steps=scale", "escape.precision=0.1",
                  "escape.radius=9", "color.address=2", "density.gamma=1"]),
    ([DENSITY], ["escape.passes=2", "color.attractor=red", "color.antialias=false",
                 "color.halo=true", "system.maps.0.animate=false"]),
    ([FLAME, "density.estimator_radius=0", "system.final={scale: 0.9}"],
     ["view.fit=frame", "density.estimator_curve=1", "system.final.color=1"]),
    (["system.julia=[-0.4, 0.6]"], ["escape.thickness=0.1", "escape.steps=scale",
                                    "video.bpm=90"]),
    ([STILL], ["view.fit=frame", "video.shutter=90", "system.maps.0.color=0.7"]),
    ([TOUR, "video.loop=true", "system.tour.ease=step"],
     ["system.tour.align=false", "system.tour.file=none.ifs", "system.tour.hold=0.6"])])
@pytest.mark.quick(cases=1)
def test_idle_keys_are_named_and_change_nothing(still, context, idle):
    notes, picture = still(*context)
    assert notes == []
    notes, same = still(*context, *idle)
    assert sorted(notes) == sorted(setting.split("=")[0].split(".")[-1] for setting in idle)
    assert same == picture


@pytest.mark.parametrize("settings", [
    ["escape.passes=2", "escape.steps=scale", "view.fit=frame", "video.shutter=90",
     "color.attractor=red", "video.bpm=90", "system.spin=beat", "system.maps.0.animate=false"],
    [DISTANCE, "color.halo=true", "escape.thickness=0.1", "escape.radius=auto"],
    [DENSITY, "density.gamma=1", "system.maps.0.color=0.7", "view.fit=frame"]])
def test_keys_in_their_place_get_no_note(still, settings):
    assert still(*settings)[0] == []


@pytest.mark.unsanitized
def test_no_shipped_scene_has_an_idle_key():
    for scene in SCENES.glob("*.yaml"):
        assert "has no effect" not in run("info", scene).stderr
