"""The density field: against a chaos game in numpy, and through the rest of the pipeline."""
import json
import os

import numpy as np
import pytest

from flames import SWIRLS
from pictures import GASKET, Stills, psnr, steps
from support import SCENES, run

FERN = [[0, 0, 0, 0.16, 0, 0, 0.01], [0.85, 0.04, -0.04, 0.85, 0, 1.6, 0.85],
        [0.2, -0.26, 0.23, 0.22, 0, 1.6, 0.07], [-0.15, 0.28, 0.26, 0.24, 0, 0.44, 0.07]]
QUARTERS = [[0.5, 0, 0, 0.5, x, y, weight]
            for x, y, weight in [(-0.5, -0.5, 1), (0.5, -0.5, 2), (-0.5, 0.5, 3), (0.5, 0.5, 4)]]
THIRD = [
    np.cos(2 * np.pi / 3), -np.sin(2 * np.pi / 3),
    np.sin(2 * np.pi / 3),
    np.cos(2 * np.pi / 3)
]

# Rows of maps with weights, the factors by which each changes those weights, and a view.
SYSTEMS = {
    "a flat map": (FERN, None, [0.31, 5], 16),
    "overlap": ([[0.8, 0.2, -0.2, 0.8, 0.3, 0, 1], [0.7, -0.3, 0.3, 0.7, -0.3, 0.1, 2]], None,
                [0, 0], 5),
    "xaos": (QUARTERS, [[0, 1, 2, 1], [1, 0, 1, 0.2], [5, 1, 0, 1], [1, 1, 1, 0]], [0, 0], 3.1),
    "a symmetry": ([[*THIRD, 0, 0, 6], [0.4, 0.1, 0, 0.3, 1, 0, 1], [0.5, 0, 0, 0.5, 0, 0.2, 1]],
                   None, [0, 0], 5.3),
    "a map that stretches": ([[1.1, 0.2, 0, 0.4, 0.2, 0, 1], [0.3, -0.4, 0.4, 0.3, -0.5, 0.3, 2]],
                             None, [0, 0], 5),
}


def chaos_game(rows, xaos, center, width, stills):
    """Each pixel's share of ten million points."""
    rows, generator = np.array(rows, float), np.random.default_rng(0)
    chances = np.cumsum(rows[:, 6] * (np.array(xaos) if xaos else np.ones((len(rows), 1))), 1)
    x, y, last = np.zeros(50_000), np.zeros(50_000), np.zeros(50_000, int)
    counts, scale = np.zeros(stills.width * stills.height), stills.width / width
    for step in range(300):
        last = (generator.random(len(x))[:, None] * chances[last, -1:] > chances[last]).sum(1)
        a, b, c, d, e, f, _ = rows[last].T
        x, y = a * x + b * y + e, c * x + d * y + f
        column = np.floor((x - center[0]) * scale + stills.width / 2).astype(int)
        row = np.floor((center[1] - y) * scale + stills.height / 2).astype(int)
        seen = (column >= 0) & (column < stills.width) & (row >= 0) & (row < stills.height)
        if step >= 100:
            counts += np.bincount((row * stills.width + column)[seen], minlength=len(counts))
    return counts.reshape(stills.height, stills.width) / 200 / len(x)


def misplaced(shares, reference):
    height, width = shares.shape
    return np.abs((shares - reference).reshape(height // 2, 2, width // 2, 2).sum((1, 3))).sum() / 2


@pytest.mark.parametrize("name", SYSTEMS)
@pytest.mark.quick(cases=1)
def test_both_methods_find_the_measure(tmp_path, name):
    rows, xaos, center, width = SYSTEMS[name]
    maps = [{"matrix": row[:6], "weight": row[6]} | ({"xaos": xaos[i]} if xaos else {})
            for i, row in enumerate(rows)]
    stills = Stills(tmp_path, json.dumps({
        "system": {"maps": maps}, "view": {"center": center, "width": width},
        "density": {"samples": 800}}))
    reference = chaos_game(rows, xaos, center, width, stills)
    assert reference.sum() > 0.95
    assert misplaced(stills.field(), reference) < 0.02
    assert misplaced(stills.field("--method", "chaos"), reference) < 0.02


def test_after_is_xaos_of_zeros_and_a_map_that_nothing_follows_is_drawn(tmp_path):
    maps = [{"matrix": row[:6], "weight": row[6], "after": [n for n in (1, 2, 3, 4) if n != i + 1]}
            for i, row in enumerate(QUARTERS)]
    stills = Stills(tmp_path, json.dumps({"system": {"maps": maps}, "color": {"field": "density"},
                                          "view": {"center": [0, 0], "width": 3.1}}))
    reference = chaos_game(QUARTERS, (1 - np.eye(4)).tolist(), [0, 0], 3.1, stills)
    assert misplaced(stills.field(), reference) < 0.02
    word = Stills(tmp_path, SCENES / "word.yaml")
    assert word.field("color.field=density").sum() == pytest.approx(1, abs=0.01)
    assert "would stop" in word.still("a.png", "color.field=density", "--method", "chaos",
                                      status=2).stderr


@pytest.mark.quick
def test_an_even_measure_is_even_and_has_the_mean_of_its_colours(tmp_path):
    maps = [{"matrix": row[:6], "color": i % 2, "color_speed": 0} for i, row in enumerate(QUARTERS)]
    stills = Stills(tmp_path, json.dumps({
        "system": {"maps": maps}, "view": {"center": [0.1, 0.2], "width": 1, "rotate": 17},
        "density": {"reference": 1, "brightness": 2, "gamma": 1},
        "color": {"palette": ["red", "blue"], "blend": "none"}}))
    shares = stills.field()
    assert shares.mean() == pytest.approx(1 / 4 / 96 ** 2, rel=0.002)
    assert shares.std() < 0.02 * shares.mean()
    level = 2 * 268 / 256 * np.log(1 + 1 / 4)
    assert steps(stills.rgb().mean((0, 1)), np.array([level / 2, 0, level / 2])) < 2


def test_a_deep_zoom_is_as_exact_as_a_shallow_one(tmp_path):
    stills = Stills(tmp_path,
                    GASKET + "color: {field: density}\nview: {center: [1, -1], rotate: 20}")
    near, deep = (stills.field(f"view.width=2^-{power}").astype(float) * 3.0**power
                  for power in (2, 38))
    assert misplaced(deep, near) < 0.01 * near.sum()
    near, deep = (stills.rgb(f"view.width=2^-{power}") for power in (14, 38))
    assert near.mean() > 0.01 and psnr(deep, near) > 45


@pytest.mark.unsanitized
def test_a_slow_turn_does_not_flicker(tmp_path):
    run("render", SCENES / "frond.yaml", "--size", "320x180", "--set", "video.frames=25000",
        "--frames", "0-11", "--bits", 16, "-o", tmp_path / "%02d.png")
    stills = Stills(tmp_path, SCENES / "frond.yaml", 320, 180)
    frames = np.array([stills.read(f"{i:02d}.png", 16)[..., :3] for i in range(12)])
    assert np.abs(frames[-1] - frames[0]).max() > 0.01
    assert 255 * np.sqrt((np.diff(frames, 2, axis=0) ** 2).mean()) < 0.25


@pytest.mark.unsanitized
@pytest.mark.parametrize("scene", [SWIRLS, (SCENES / "frond.yaml").read_text()],
                         ids=["chaos", "affine"])
def test_a_frame_depends_on_the_scene_and_its_index_alone(tmp_path, scene):
    stills = Stills(tmp_path, scene, 400, 232)
    run("render", stills.scene, "--size", "400x232", "--frames", "1-4", "--jobs", 2, "--bits", 16,
        "-o", tmp_path / "%d.png")
    alone = stills.rgba("--frame", 3)
    assert np.array_equal(alone, stills.read("3.png", 16))
    assert not np.array_equal(alone, stills.read("2.png", 16))
    tiled = stills.rgba("--frame", 3,
                        env=os.environ | {"ESCAPEMENT_GPU_LIMITS": "texture-size=256"})
    assert steps(tiled, alone) < 0.1


@pytest.mark.parametrize("method", ["auto", "chaos"])
@pytest.mark.quick
def test_the_shutter_spreads_a_point_along_its_way(tmp_path, method):
    stills = Stills(tmp_path, """
video: {frames: 3, shutter: 360}
system: {maps: [{scale: 0, translate: [frame - 1, 0.01]}]}
view: {center: [0, 0], width: 12}
density: {reference: 1000, gamma: 1, samples: 100, estimator_radius: 0}
color: {background: transparent}
""")
    alpha = stills.rgba("--frame", 1, "--method", method)[..., 3].sum(0)
    assert np.all(alpha[45:51] > 0.6 * alpha.max()) and alpha[:43].sum() + alpha[53:].sum() == 0


@pytest.mark.quick
def test_transparent_over_a_colour_is_that_background(tmp_path):
    stills = Stills(tmp_path, SWIRLS + "color: {palette: ['#884422', '#226688']}")
    clear, solid = stills.rgba("color.background=transparent"), stills.rgb(
        "color.background=#204060")
    alpha = clear[..., 3:]
    assert alpha.min() == 0 and np.any((alpha > 0.2) & (alpha < 0.8))
    assert steps(clear[..., :3] * alpha + np.array([32, 64, 96]) / 255 * (1 - alpha), solid) < 0.1


@pytest.mark.parametrize("maps", [
    "[{scale: 0.5}]", "[{rotate: 90, post: {scale: 1}}]", "[{scale: 3, opacity: 1}, {scale: 2}]",
    "[{scale: 1e90, variations: {exp: 1e30, log: 1}, weight: 1e300}, {weight: 1e-300}]",
    "[{scale: 0.5, color: 1e9, color_speed: -1e9, opacity: 9}, {scale: 0, translate: [1e20, 0]}]"])
@pytest.mark.sanitized
@pytest.mark.quick(cases=1)
def test_a_degenerate_flame_gives_numbers(tmp_path, maps):
    stills = Stills(tmp_path,
                    f"system: {{maps: {maps}}}\nview: {{center: [0, 0], width: 4}}\ndensity:")
    shares = stills.field()
    assert np.all(shares >= 0) and shares.sum() < 1.001
