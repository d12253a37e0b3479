"""Distance fields, against brute force."""
import numpy as np
import pytest

from geometry import field, gasket, info, matrices, write
from support import run

WIDTH, HEIGHT = 160, 120
DISTANCE = {"field": "distance"}
FERN = matrices([0, 0, 0, .16, 0, 0], [.85, .04, -.04, .85, 0, 1.6],
                [.2, -.26, .23, .22, 0, 1.6], [-.15, .28, .26, .24, 0, .44])


def random_maps(seed, count, stretch, recurrent=False):
    dice = np.random.default_rng(seed)
    rows = []
    for _ in range(count):
        linear = dice.normal(size=(2, 2))
        turn, _, back = np.linalg.svd(linear)
        linear = turn @ np.diag([1, dice.uniform(0.5, 1)]) @ back * stretch * dice.uniform(0.8, 1)
        rows.append([*linear.flat, *dice.uniform(-1, 1, 2)])
    maps = matrices(*rows)
    for i, each in enumerate(maps if recurrent else []):
        each.update(name=f"m{i}", after=[f"m{j}" for j in range(count) if j != (i + 1) % count])
    return maps


def attractor(maps, cell):
    """Points of each map's part, a few to each square of side `cell`, as complex numbers."""
    names = [each.get("name") for each in maps]
    before = [[names.index(name) for name in each["after"]] if "after" in each
              else range(len(maps)) for each in maps]
    parts = [np.zeros(1, complex)] * len(maps)
    for coarseness in [64] * 30 + [16, 16, 8, 8, 4, 4, 2, 2, 1, 1, 1]:
        fresh = []
        for each, sources in zip(maps, before):
            a, b, c, d, e, f = each["matrix"]
            z = np.concatenate([parts[i] for i in sources])
            z = (a + 1j * c) * z.real + (b + 1j * d) * z.imag + e + 1j * f
            grid = np.round(z / cell / coarseness)
            fresh.append(z[np.unique(grid.real * 1e6 + grid.imag, return_index=True)[1]])
        parts = fresh
    return np.concatenate(parts)


def assert_agrees(actual, expected):
    excess = np.abs(actual - expected) / np.maximum(1, 0.02 * expected)
    worst = np.unravel_index(excess.argmax(), excess.shape)
    assert excess.max() < 1, f"{actual[worst]} pixels at {worst}, expected {expected[worst]}"


def in_pixels(scene, *options):
    return field(scene, *options) / (info(scene)["view"]["width"] / WIDTH)


@pytest.mark.parametrize("maps, view", [
    (random_maps(1, 3, 0.5), {}),
    (random_maps(2, 4, 0.55, recurrent=True), {"rotate": 25}),
    (random_maps(3, 2, 0.7), {"center": [0.5, 0.3], "width": 2}),
    (random_maps(4, 3, 0.4), {"center": [6, 1], "width": 3, "rotate": -70})])
@pytest.mark.quick(cases=1)
def test_both_methods_agree_with_brute_force(tmp_path, maps, view):
    scene = write(tmp_path, maps, view=view, color=DISTANCE)
    used = info(scene)["view"]
    pixel = used["width"] / WIDTH
    points = (attractor(maps, pixel / 6) - complex(*used["center"])) / pixel
    points *= np.exp(-1j * np.radians(used["rotate"]))
    rows, columns = np.random.default_rng(0).integers((HEIGHT, WIDTH), size=(300, 2)).T
    samples = columns + 0.5 - WIDTH / 2 + 1j * (HEIGHT / 2 - rows - 0.5)
    expected = np.array([np.abs(points - sample).min() for sample in samples])
    for method in ("auto", "tree"):
        assert_agrees(in_pixels(scene, "--method", method)[rows, columns], expected)


@pytest.mark.parametrize("maps", [random_maps(5, 4, 0.5), random_maps(6, 4, 0.7)])
def test_a_deep_zoom_agrees_with_the_reference(tmp_path, maps):
    x = y = 0
    for index in np.random.default_rng(0).integers(len(maps), size=200):
        a, b, c, d, e, f = maps[index]["matrix"]
        x, y = a * x + b * y + e, c * x + d * y + f
    scene = write(tmp_path, maps, view={"center": [x, y], "width": 4e-12}, color=DISTANCE)
    expected = in_pixels(scene, "--method", "tree")
    assert expected.min() < 1
    assert_agrees(in_pixels(scene), expected)


@pytest.mark.quick
def test_a_zoom_repeats_by_self_similarity(tmp_path):
    near, deep = (in_pixels(write(tmp_path, gasket(), color=DISTANCE,
                                  view={"center": [1, 0], "width": 2.0 ** -halvings}))
                  for halvings in (2, 42))
    assert_agrees(deep, near)


@pytest.mark.parametrize("view", [{"center": [0.5, 0.5], "width": 1.6},
                                  {"center": [0.4, 0], "width": 0.1},
                                  {"center": [0.4, 0.3], "width": 1e-9}])
@pytest.mark.quick(cases=1)
def test_heavy_overlap_makes_a_solid_triangle(tmp_path, view):
    pixel = view["width"] / WIDTH
    row, column = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    z = complex(*view["center"]) + pixel * (column - WIDTH / 2 + 1j * (HEIGHT / 2 - row))
    sides = [((z - p) / (q - p), abs(q - p)) for p, q in ((0, 1), (1, 0.5 + 1j), (0.5 + 1j, 0))]
    expected = np.min([size * np.abs(w - np.clip(w.real, 0, 1)) for w, size in sides], axis=0)
    expected[np.all([w.imag >= 0 for w, _ in sides], axis=0)] = 0
    assert_agrees(in_pixels(write(tmp_path, gasket(0.9), view=view, color=DISTANCE)),
                  expected / pixel)


def test_a_tiny_view_far_from_the_attractor_is_finite(tmp_path):
    scene = write(tmp_path, gasket(), view={"center": [-3, -4], "width": 1e-20}, color=DISTANCE)
    assert field(scene) == pytest.approx(5, rel=0.005)


@pytest.mark.quick
def test_an_empty_attractor_has_no_distance(tmp_path):
    scene = write(tmp_path, [{"scale": 0.5, "after": []}], view={"center": [0, 0], "width": 1},
                  escape={"center": [0, 0], "radius": 1}, color=DISTANCE)
    assert "attractor is empty" in run("still", scene, "-o", tmp_path / "a.npy", status=2).stderr


@pytest.mark.parametrize("view", [{"rotate": 68}, {"center": [0.3, 2.5], "width": 3, "rotate": 10}])
def test_the_gpu_and_the_cpu_both_follow_squeezed_pieces(tmp_path, monkeypatch, view):
    scene = write(tmp_path, FERN, size="241x135", view=view, color=DISTANCE)
    pixel = info(scene)["view"]["width"] / 241
    expected = field(scene, "--method", "tree") / pixel
    by_gpu = field(scene) / pixel
    monkeypatch.setenv("ESCAPEMENT_GPU_LIMITS", "no-float-blend")
    by_cpu = field(scene) / pixel
    assert not np.array_equal(by_gpu, by_cpu)
    for actual in (by_gpu, by_cpu):
        errors = np.abs(actual - expected) / np.maximum(0.6, 0.008 * expected)
        assert errors.max() < 1 and errors[expected > 1].mean() < 0.1


@pytest.mark.unsanitized
def test_tiles_of_a_zoom_into_overlap_meet_without_a_seam(tmp_path, monkeypatch):
    scene = write(tmp_path, FERN, size="800x560", color=DISTANCE,
                  view={"center": [0, 0.5], "width": 1e-3, "rotate": 30})
    monkeypatch.setenv("ESCAPEMENT_GPU_LIMITS", "texture-size=512")
    pixels = field(scene) * 800 / 1e-3
    # A true distance changes by at most a pixel from one pixel to the next.
    assert max(np.abs(np.diff(pixels, axis=axis)).max() for axis in (0, 1)) < 3
