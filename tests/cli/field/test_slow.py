"""Systems with one very slow map: the zigzag from D = 1.8 to 2, and others."""
import json

import numpy as np
import pytest

from pictures import Stills, block_means, classic, psnr, to_encoded, to_light
from support import ZIGZAG, run


def scene_of(*maps):
    return ("system:\n  maps:\n" + "".join(f"    - {{{text}}}\n" for text in maps) +
            "color: {palette: classic}\n")


SUNFLOWER = scene_of("scale: 0.9999, rotate: 137.50776, fixed: [0, 0]",
                     "scale: 0.008, fixed: [1, 0]")
# Off the disc's centre, with two rings of pieces, of which one is no similarity.
RINGS = scene_of("scale: 0.9995, rotate: 2.3, fixed: [0.3, 0.2]", "scale: 0.02, fixed: [1, 0]",
                 "scale: [0.012, 0.008], rotate: 30, fixed: [0, 0.4]")
# These two would pass for rounded symmetries, had their ratios not been stated.
SPOKES = scene_of("scale: 0.9992, rotate: 45, fixed: [0, 0]", "scale: 0.02, fixed: [1, 0]")
MIRROR = scene_of("scale: [0.9991, -0.9991], fixed: [0, 0]",
                  "scale: 0.02, rotate: 70, fixed: [1, 0.4]")


def info_of(stills, *settings):
    words = [part for setting in settings for part in ("--set", setting)]
    size = f"{stills.width}x{stills.height}"
    return json.loads(run("info", stills.scene, "--size", size, *words, "--json").stdout)


def pixel_centers(stills, info):
    rows, columns = np.mgrid[:stills.height, :stills.width] + 0.5
    offsets = columns - stills.width / 2 - 1j * (rows - stills.height / 2)
    return complex(*info["view"]["center"]) + offsets * info["view"]["width"] / stills.width


def plain_times(info, points, slow):
    """The definition, to within a step: it tries every power of the slow map. It goes on only from
    points within twice the attractor's radius, since from any other the slow map alone is best."""
    maps = [(np.reshape(m[:4], (2, 2)), np.array(m[4:])) for m in info["maps"]]
    linear, shift = maps.pop(slow)
    fixed = np.linalg.solve(np.eye(2) - linear, shift)
    ceiling = info["depth"] + 1
    powers = np.eye(2)[None]
    while len(powers) < ceiling:
        powers = np.concatenate([powers, powers @ (powers[-1] @ np.linalg.inv(linear))])
    near = 2 * max(np.linalg.norm(m @ fixed + s - fixed) for m, s in maps)

    def time(point, room):
        orbit = (powers[:int(room) + 2].reshape(-1, 2) @ (point - fixed)).reshape(-1, 2) + fixed
        inside = ((orbit - info["disc"]["center"]) ** 2).sum(1) < info["disc"]["radius"] ** 2
        best = inside.sum() - 0.5
        for m, s in maps:
            backs = (orbit[inside] - s) @ np.linalg.inv(m).T
            squares = ((backs - fixed) ** 2).sum(1)
            for k in sorted(np.flatnonzero(squares < near ** 2), key=squares.__getitem__):
                if best < room:
                    best = max(best, k + 1 + time(backs[k], room - k - 1))
        return min(best, room)

    return np.array([time(np.array([z.real, z.imag]), ceiling) for z in points])


def excess_over_the_slow_map(stills, dimension, *words):
    """The zigzag's field less that of its middle map, in steps that shrink by e; and the radii."""
    info = info_of(stills, f"D={dimension}")
    radii = np.abs(pixel_centers(stills, info))
    folds = stills.field(f"D={dimension}", *words) * (np.log(1000) / info["depth"])
    return folds - np.log(8 / radii), radii


@pytest.mark.quick
def test_pixel_centres_are_those_of_the_tree(tmp_path):
    stills = Stills(tmp_path, ZIGZAG, 64, 36)
    error = np.abs(stills.field("D=1.8") - stills.field("D=1.8", "--method", "tree"))
    assert np.quantile(error, 0.995) < 0.01  # the rest lie so deep in pieces that rounding decides


@pytest.mark.parametrize("scene, settings, slow", [
    (ZIGZAG, ["D=1.86", "view.width=1.1"], 1),
    (ZIGZAG, ["D=1.87", "view.center=[0.5, 0]", "view.width=0.04"], 1),
    (SUNFLOWER, ["escape.precision=0.01"], 0),
    (RINGS, [], 0),
    (SPOKES, ["view.center=[0.9, 0]", "view.width=0.06"], 0),
    (MIRROR, ["view.center=[0.9, -0.36]", "view.width=0.05"], 0),
], ids=["zigzag", "rim", "sunflower", "rings", "spokes", "mirror"])
def test_pixel_centres_follow_the_definition(tmp_path, scene, settings, slow):
    stills = Stills(tmp_path, scene, 12, 10)
    info = info_of(stills, *settings)
    expected = plain_times(info, pixel_centers(stills, info).ravel(), slow)
    # Rounding decides for the few points that lie within four or more nested pieces.
    assert (np.abs(stills.field(*settings).ravel() - expected) > 1.1).sum() <= 4


@pytest.mark.parametrize("dimension", [1.85, 1.89, 1.9, 1.92, 1.94, 1.955])
@pytest.mark.quick(cases=2)
def test_the_zigzag_becomes_a_disc_that_is_half_covered(tmp_path, dimension):
    """The pieces' areas sum to half the disc's, and each is raised by 1 on average."""
    excess, radii = excess_over_the_slow_map(Stills(tmp_path, ZIGZAG, 240, 136), dimension)
    ring = excess[(radii > 0.25) & (radii < 0.47)]
    assert (ring > 1e-3).mean() == pytest.approx(0.5, abs=0.03)
    assert ring.mean() == pytest.approx(0.49, abs=0.05)
    assert np.abs(excess[radii > 0.52]).max() < 1e-5


@pytest.mark.parametrize("dimension", [1.957, 1.96, 1.97, 1.99, 2, 2.5])
def test_a_ratio_that_is_lost_in_rounding_is_refused(tmp_path, dimension):
    result = Stills(tmp_path, ZIGZAG).still("x.png", f"D={dimension}", status=2)
    assert "zigzag.yaml:9:" in result.stderr and "map 2 is all but the identity" in result.stderr


def test_an_identity_beside_real_maps_is_still_dropped(tmp_path):
    scene = scene_of("scale: 1", "scale: 0.5, fixed: [0, 0]", "scale: 0.4, fixed: [1, 1]")
    assert "drawn as 2 compositions" in Stills(tmp_path, scene).still("x.png").stderr


@pytest.mark.parametrize("scene, settings, quality, least", [
    (ZIGZAG, ["D=1.83"], "normal", 40),
    (ZIGZAG, ["D=1.86"], "normal", 40),
    (ZIGZAG, ["D=1.92"], "normal", 42),
    (ZIGZAG, ["D=1.92", "color.field=levels"], "normal", 42),
    (ZIGZAG, ["D=1.92"], "draft", 38),
    (ZIGZAG, ["D=1.83"], "best", 43),
    (ZIGZAG, ["D=1.88", "view.center=[0.5, 0]", "view.width=0.02"], "normal", 40),
    (RINGS, [], "normal", 37),  # here the mean itself has moire, which the picture leaves out
    (SPOKES, [], "normal", 40),
], ids=["1.83", "1.86", "1.92", "levels", "draft", "best", "zoom", "rings", "spokes"])
@pytest.mark.quick(cases=1)
def test_a_picture_is_the_mean_over_each_pixel(tmp_path, scene, settings, quality, least):
    stills, side = Stills(tmp_path, scene, 128, 72), 15
    fine = Stills(tmp_path, scene, side * 128, side * 72).field(*settings)
    light = to_light(classic(fine, info_of(stills, *settings)["depth"]))
    expected = to_encoded(block_means(light, side))
    assert psnr(stills.rgb(*settings, "--quality", quality), expected) > least


@pytest.mark.unsanitized
def test_a_disc_of_tiny_pieces_has_no_speckle_and_no_moire(tmp_path):
    """Its arms are about a pixel apart, and wind quite differently at the other D."""
    stills = Stills(tmp_path, ZIGZAG, 320, 180)
    radii = np.abs(pixel_centers(stills, info_of(stills)))
    change = np.abs(stills.rgb("D=1.884") - stills.rgb("D=1.8841"))
    assert 255 * change[radii < 0.47].max() < 4


@pytest.mark.unsanitized
def test_nothing_jumps_where_the_cascade_hands_over(tmp_path):
    stills = Stills(tmp_path, ZIGZAG, 640, 360)
    ours, cascade = stills.rgb("D=1.804"), stills.rgb("D=1.804", "--method", "cascade")
    assert 40 < psnr(ours, cascade) < 100
    assert psnr(block_means(ours, 8), block_means(cascade, 8)) > 46


def test_overlapping_copies_fill_a_disc(tmp_path):
    """Its radius is that of the fast map's fixed point."""
    stills = Stills(tmp_path, scene_of("scale: 0.99999, rotate: 7.3, fixed: [0, 0]",
                                       "scale: 0.3, fixed: [1, 0]"), 160, 120)
    info = info_of(stills)
    radii, field = np.abs(pixel_centers(stills, info)), stills.field()
    pixel = info["view"]["width"] / 160
    assert field[radii < 1 - 2 * pixel].min() == pytest.approx(info["depth"] + 1)
    alone = np.log(info["disc"]["radius"] / radii) / -np.log(0.99999)
    assert np.abs(field - alone)[radii > 1 + 2 * pixel].max() < 1e-3 * info["depth"]


@pytest.mark.parametrize("slow", ["scale: 0.9999^N", "scale: 0.9999^N, rotate: 0.02*N",
                                  "scale: [0.9999^(N+1/2), -(0.9999^(N+1/2))]"])
def test_overlapping_copies_agree_with_the_cascade_on_a_power_of_the_map(tmp_path, slow):
    """Copies that are 50 steps apart still overlap, and make nearly the same field."""
    stills = Stills(tmp_path, "params: {N: 1}\n" + scene_of(
        slow + ", fixed: [0, 0]", "scale: 0.4, rotate: 50, fixed: [1, 0.3]",
        "scale: [0.3, 0.2], rotate: -60, fixed: [1, -0.1]") +
        "view: {center: [0.4, 0], width: 4}\nescape: {center: [0.2, 0], radius: 4}\n", 160, 120)
    ours = stills.field() / info_of(stills)["depth"]
    theirs = stills.field("N=50", "--method", "cascade") / info_of(stills, "N=50")["depth"]
    assert 0.01 < (theirs > 0.99).mean() < 0.5
    assert np.median(np.abs(ours - theirs)) < 0.002 and (np.abs(ours - theirs) > 0.1).mean() < 0.02


@pytest.mark.unsanitized
def test_steps_by_scale_agree_with_the_tree(tmp_path):
    stills = Stills(tmp_path, ZIGZAG, 40, 24)
    settings = "D=1.845", "escape.steps=scale"
    error = np.abs(stills.field(*settings) - stills.field(*settings, "--method", "tree"))
    assert error.mean() < 1e-3 * info_of(stills, *settings)["depth"]


def test_the_tree_closes_a_slow_map_where_it_could_not_finish(tmp_path):
    excess, radii = excess_over_the_slow_map(Stills(tmp_path, ZIGZAG), 1.92, "--method", "tree")
    assert (excess[radii < 0.5] > 1e-3).mean() == pytest.approx(0.5, abs=0.06)


@pytest.mark.parametrize("dimension", [1.92, 1.955])
@pytest.mark.quick(cases=1)
def test_the_distance_field_is_that_of_the_disc(tmp_path, dimension):
    stills = Stills(tmp_path, ZIGZAG, 160, 90)
    radii = np.abs(pixel_centers(stills, info_of(stills)))
    field = stills.field(f"D={dimension}", "color.field=distance")
    assert np.abs(field - np.maximum(radii - 0.5, 0)).max() < 0.6 * 2 / 160


def test_the_attractor_keeps_its_colour_at_any_depth(tmp_path):
    picture = Stills(tmp_path, ZIGZAG, 15, 15).rgb(
        "D=1.94", "view.width=0.01", "color.attractor=[0, 0, 0]", "color.antialias=false")
    assert picture.max() < 0.01


@pytest.mark.parametrize("maps, settings, cause", [
    (["scale: [0.9999, 0.9]", "scale: 0.1, fixed: [1, 1]"], [], "map 1 is not a similarity"),
    (["scale: 0.9999", "scale: 0.9998, fixed: [1, 1]"], [], "the other maps are too slow"),
    (["scale: 0.9999", "scale: 0.1, fixed: [1, 1], after: 1"], [], "may follow every other"),
    (["scale: 0.9999", "scale: 0.1, fixed: [1, 1]"], ["color.field=index"], "the field is index"),
    (["scale: 0.9999", "scale: 0.4, rotate: 50, fixed: [1, 1]"], ["view.width=1e-3"],
     "so close a view"),
    (["scale: 0.9999, rotate: 1", "scale: 0.01, fixed: [1, 1]"],
     ["view.center=[1, 1]", "view.width=1e-13"], "too narrow for doubles"),
    (["scale: 0.9999", "scale: 0.1, fixed: [1, 1]", "scale: 1, rotate: 90"], [], "beside map 3"),
])
@pytest.mark.quick
def test_what_cannot_be_closed_is_refused_with_the_cause(tmp_path, maps, settings, cause):
    result = Stills(tmp_path, scene_of(*maps)).still("x.png", *settings, status=2)
    assert cause in result.stderr and "scene.yaml:" in result.stderr
