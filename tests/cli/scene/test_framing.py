"""The automatic view, disc and depth, and morphs."""
import math
import re

import numpy as np
import pytest

from geometry import field, gasket, info, matrices, reach, write
from pictures import decode
from support import run

GROWING = [{"scale": 0.5, "fixed": corner} for corner in ([0, 0], ["1+9*t", 0], [0, "1+9*t"])]
MIRRORED = matrices([-.5, 0, 0, .5, .5, 0], [.5, 0, 0, -.5, .5, .5], [0, .5, .5, 0, 0, .5])
RECURRENT = [{"name": "a", "scale": 0.5, "fixed": [0, 0], "after": ["b", "c"]},
             {"name": "b", "scale": 0.6, "rotate": 40, "fixed": [2, 0], "after": ["a", "b"]},
             {"name": "c", "scale": 0.4, "fixed": [0, 2], "after": ["a"]},
             {"name": "d", "scale": [0.3, -0.3], "fixed": [2, 2]}]


@pytest.mark.quick
def test_one_view_and_disc_hold_every_frame(tmp_path):
    scene = write(tmp_path, GROWING, frames=30)
    first, last = info(scene, 0), info(scene, 29)
    assert (first["view"], first["disc"]) == (last["view"], last["disc"])
    assert reach(first) < 1 and 0.85 < reach(last) < 0.95
    corner = math.dist(last["disc"]["center"], last["view"]["center"]) + last["view"]["width"] / 1.6
    assert last["disc"]["radius"] > 1.3 * corner


@pytest.mark.unsanitized
@pytest.mark.quick
def test_fit_follows_the_attractor_smoothly(tmp_path):
    scene = write(tmp_path, GROWING, frames=200, view={"fit": "frame"})
    assert all(0.55 < reach(info(scene, frame)) < 1 for frame in (0, 60, 199))
    widths = [info(scene, frame)["view"]["width"] for frame in range(100, 105)]
    assert np.abs(np.diff(widths, 2)).max() < 0.05 * np.diff(widths).min()


def test_fit_holds_an_attractor_that_is_still_racing_at_the_end(tmp_path):
    maps = [{"scale": 0.5, "fixed": [f"100*t^2 + {k}", k]} for k in (0, 1)]
    assert reach(info(write(tmp_path, maps, frames=41, view={"fit": "frame"}), 40)) < 0.95


@pytest.mark.parametrize("view", [{"center": [3, 0]}, {"rotate": 90}, {"rotate": 30}])
@pytest.mark.quick(cases=1)
def test_a_partial_view_is_completed_around_the_attractor(tmp_path, view):
    scene = write(tmp_path, gasket(), view=view, color={"field": "distance"})
    used = info(scene)["view"]
    assert {key: used[key] for key in view} == view
    pixels = field(scene) / (used["width"] / 160)
    edge = min(pixels[[0, -1]].min(), pixels[:, [0, -1]].min())
    assert 3 < edge < 12


@pytest.mark.quick
def test_a_disc_may_touch_its_image_and_a_smaller_one_is_told_what_would_do(tmp_path):
    maps = matrices([.8, 0, 0, .2, 0, .1], [.5, 0, 0, .5, 0, 0])
    # The ellipse's tips, at x = 0.8 R, decide: far below the 0.5 that circles would need.
    least = 0.1 / math.sqrt((1 - .64) * (1 - .04 / .64))
    info(write(tmp_path, maps, escape={"radius": least, "center": [0, 0]}))
    scene = write(tmp_path, maps, escape={"radius": 0.99 * least, "center": [0, 0]})
    advice = re.search(r"scene.yaml:1:\d+: .* a radius of (\S+) would do",
                       run("info", scene, status=2).stderr)
    assert least <= float(advice[1]) < 1.001 * least


@pytest.mark.quick
def test_depth_follows_a_zoom(tmp_path):
    scene = write(tmp_path, gasket(), frames=2, view={"center": [0, 0], "width": "10^(-15*t)"})
    first, last = info(scene, 0), info(scene, 1)
    assert first["depth"] == pytest.approx(math.log2(250 * first["disc"]["radius"]))
    assert last["depth"] - first["depth"] == pytest.approx(15 * math.log2(10))


@pytest.mark.quick
def test_a_julia_set_is_framed(tmp_path):
    facts = info(write(tmp_path, {"julia": [-1, 0]}))
    assert facts["box"][1] == pytest.approx((1 + math.sqrt(5)) / 2)
    assert 0.85 < reach(facts) < 0.95 and 100 < facts["depth"] < 500


def test_an_empty_attractor_is_refused_and_a_point_is_drawn(tmp_path):
    empty = write(tmp_path, [{"scale": 0.5, "after": []}])
    assert "nothing to frame" in run("info", empty, status=2).stderr
    scene = write(tmp_path, [{"scale": 0.5, "fixed": [3, 4]}], color={"field": "distance"})
    assert info(scene)["view"]["center"] == pytest.approx([3, 4])
    assert field(scene)[0, 0] == pytest.approx(math.hypot(79.5, 59.5) * 2 / 160)


def test_chains_that_end_are_drawn_in_a_given_view(tmp_path):
    maps = [{"scale": 0.5, "after": []}, {"scale": 0.5, "translate": [1, 0], "after": [1]}]
    values = field(write(tmp_path, maps, view={"center": [0, 0], "width": 4}))
    assert 1 < values.max() <= 3


@pytest.mark.quick
def test_many_groups_are_framed_tightly(tmp_path):
    chance = np.random.default_rng(1)
    maps = [{"scale": 0.3, "rotate": chance.uniform(0, 360), "translate": list(chance.random(2)),
             "after": (1 + chance.choice(100, 30, replace=False)).tolist()} for _ in range(100)]
    assert 0.87 < reach(info(write(tmp_path, {"maps": maps, "show": 1}))) < 0.9


def morph(folder, start, end, amount, **sections):
    return write(folder, {"morph": {"from": {"maps": start}, "to": {"maps": end},
                                    "amount": amount}}, **sections)


@pytest.mark.quick
def test_a_morph_goes_by_angle_and_log_scale(tmp_path):
    end = [{**each, "rotate": 170} for each in gasket(0.8)]
    cos, sin = 0.4 * math.cos(math.radians(85)), 0.4 * math.sin(math.radians(85))
    for row in info(morph(tmp_path, gasket(0.2), end, 0.5))["maps"]:
        assert row[:4] == pytest.approx([cos, -sin, sin, cos])


@pytest.mark.parametrize("start, end", [(gasket(), RECURRENT), (MIRRORED[:2], gasket()),
                                        (RECURRENT, RECURRENT[:3])])
@pytest.mark.quick(cases=1)
def test_a_morph_leaves_one_attractor_and_arrives_at_the_other(tmp_path, start, end):
    sections = {"view": {"center": [1, 1], "width": 4}, "color": {"field": "distance"}}
    for maps, amount in ((start, 1e-4), (end, 1 - 1e-4)):
        alone = field(write(tmp_path, maps, **sections))
        assert np.abs(field(morph(tmp_path, start, end, amount, **sections)) - alone).max() < 0.025


@pytest.mark.quick
def test_mirrors_flip_in_turn(tmp_path):
    for amount in (1 / 6, 0.5, 5 / 6):
        rows = info(morph(tmp_path, MIRRORED, gasket(), amount))["maps"]
        areas = sorted(abs(a * d - b * c) for a, b, c, d, _, _ in rows)
        assert areas == pytest.approx([0, 0.25, 0.25])


@pytest.mark.unsanitized
@pytest.mark.parametrize("end", [gasket(), gasket()[:2], MIRRORED])
def test_a_morph_from_a_spinning_system_does_not_jump(tmp_path, end):
    start = [{**each, "scale": [0.5, 0.4], "rotate": "400*t"} for each in gasket()]
    scene = morph(tmp_path, start, end, 0.4, frames=17)
    linear = np.array([info(scene, frame)["maps"] for frame in range(17)])[:, :, :4]
    # A turn by 25 degrees moves no coefficient of these maps by more.
    assert np.abs(np.diff(linear, axis=0)).max() < 0.5 * math.radians(25)


@pytest.mark.quick
def test_a_tour_brings_entries_of_any_size_into_one_view(tmp_path):
    (tmp_path / "two.ifs").write_text("".join(
        f"{name} {{\n.5 0 0 .5 {x} 0\n.5 0 0 .5 {x + size} 0\n.5 0 0 .5 {x} {size}\n}}\n"
        for name, x, size in (("small", 0, 1), ("large", 500, 100))))
    tour = {"file": "two.ifs", "systems": ["small", "large"]}
    scene = write(tmp_path, {"tour": tour}, frames=9)
    assert all(0.85 < reach(info(scene, frame)) < 0.95 for frame in (0, 4, 8))
    scene = write(tmp_path, {"tour": {**tour, "align": False}}, frames=9)
    assert info(scene, 8)["box"] == pytest.approx([1000, 1200, 0, 200], abs=1e-3)


def test_a_morph_to_the_same_system_upside_down_keeps_its_size(tmp_path):
    end = [{**each, "fixed": [1 - each["fixed"][0], 1 - each["fixed"][1]]} for each in gasket()]
    xmin, xmax, ymin, ymax = info(morph(tmp_path, gasket(), end, 0.5))["box"]
    assert (xmax - xmin, ymax - ymin) == pytest.approx((1, 1), abs=0.01)


@pytest.mark.unsanitized
def test_weights_frame_and_light_where_the_points_fall(tmp_path):
    rows = matrices([.44, .29, .06, .95, -4, 0], [-.37, -.45, .65, -.29, 4, 8])
    scene = write(tmp_path, [{**row, "weight": 0.5} for row in rows], color={"field": "index"})
    assert 12 < info(scene)["view"]["width"] < 20  # the spikes span 40 by 44
    light = {}
    for renderer in (1, 2):
        path = tmp_path / f"{renderer}.png"
        run("still", scene, "--renderer", renderer, "-o", path)
        light[renderer] = (decode(path, "rgb24", np.uint8).reshape(-1, 3).max(axis=1) > 128).mean()
    assert light[1] < 0.002 and 0.04 < light[2] < 0.3


def test_a_view_by_weights_lets_go_of_spikes_as_they_grow(tmp_path):
    maps = [{"matrix": [.44, .29, .06, "0.6 + 0.35*t", -4, 0], "weight": 0.5},
            {"matrix": [-.37, -.45, .65, -.29, 4, 8], "weight": 0.5}]
    scene = write(tmp_path, maps, frames=100, view={"fit": "frame"})
    first, last = info(scene, 0), info(scene, 99)
    assert reach(first) < 1 and reach(last) > 2
