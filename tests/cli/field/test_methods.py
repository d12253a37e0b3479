"""The methods and fields, as a user reaches them."""
import json
import os
import subprocess

import numpy as np
import pytest

from pictures import (DEPTH, GASKET, PLAIN, Stills, block_means, classic, psnr, to_encoded,
                      to_light)
from support import PROGRAM, ROOT, SCENES, ZIGZAG, run


def depth_at(dimension):
    return json.loads(run("info", ZIGZAG, "--set", f"D={dimension}", "--json").stdout)["depth"]


# From an independent recursion in doubles: D, then x, y and the escape time there.
@pytest.mark.parametrize("dimension, x, y, time", [
    (1.05, -0.36640625, 0.07578125, 6.9776012),
    (1.25, -0.53046875, -0.02578125, 7.2070199),
    (1.5, -0.46328125, 0.09296875, 18.1021207),
    (1.75, -0.07421875, -0.38828125, 170.3637780),
])
@pytest.mark.quick
def test_tree_gives_known_escape_times(tmp_path, dimension, x, y, time):
    field = Stills(tmp_path, ZIGZAG, 1, 1).field(
        f"D={dimension}", f"view.center=[{x}, {y}]", "--method", "tree")
    assert field[0, 0] == pytest.approx(time, abs=0.001)


@pytest.fixture(scope="module")
def exact(tmp_path_factory):
    """The zigzag's exact colours at the centre of each square of 5 by 5 pixels of 720p."""
    stills, known = Stills(tmp_path_factory.mktemp("exact"), ZIGZAG, 256, 144), {}

    def colours(dimension):
        if dimension not in known:
            field = stills.field(f"D={dimension}", "--method", "tree")
            known[dimension] = classic(field, depth_at(dimension))
        return known[dimension]
    return colours


@pytest.mark.parametrize("dimension, quality, limits, least", [
    (1.05, "normal", "", 60), (1.25, "normal", "", 60), (1.4, "normal", "", 53),
    (1.5, "normal", "", 48), (1.6, "normal", "", 42), (1.75, "normal", "", 33),
    (1.5, "best", "", 55), (1.75, "best", "", 40),
    (1.25, "normal", "coarse-weights", 60), (1.75, "normal", "coarse-weights", 33),
    (1.5, "normal", "no-float-filter,no-float-blend,texture-size=2048", 48),
])
@pytest.mark.quick(cases=1)
def test_zigzag_is_accurate(tmp_path, exact, dimension, quality, limits, least):
    field = Stills(tmp_path, ZIGZAG, 1280, 720).field(
        f"D={dimension}", "--quality", quality,
        env={**os.environ, "ESCAPEMENT_GPU_LIMITS": limits})
    assert psnr(classic(field[2::5, 2::5], depth_at(dimension)), exact(dimension)) >= least


def test_first_frame_is_a_clean_line(tmp_path):
    field = Stills(tmp_path, ZIGZAG, 320, 180).field()
    assert np.abs(field - field[::-1]).max() < 0.02
    assert (np.diff(field[:90, 90:230], axis=0) > 0).all()
    assert field[89, 90:230].min() > 9


@pytest.mark.unsanitized
def test_loop_has_no_jump(tmp_path):
    stream = run("render", ZIGZAG, "--size", "96x54", "--set", "video.frames=60", "-o", "-",
                 text=False).stdout
    parts = stream.split(b"FRAME\n")[1:]
    frames = np.array([np.frombuffer(part[:96 * 54], "u1") for part in parts], float)
    steps = np.abs(frames - np.roll(frames, 1, 0)).mean((1,))
    assert len(steps) == 60
    assert steps[0] <= 1.05 * max(steps[1], steps[-1])
    assert (steps <= 2 * np.maximum(np.roll(steps, 1), np.roll(steps, -1))).all()


@pytest.mark.quick
def test_zoom_stays_sharp_at_a_million_million(tmp_path):
    """Each halving towards a fixed point adds one step, so the same picture must come back."""
    stills = Stills(tmp_path, GASKET + "escape: {radius: 4, center: [0, 0]}\n", 320, 240)
    near, far = (stills.field(f"view={{center: [0, 1], width: 2^-{n}}}") - n for n in (4, 41))
    assert near.std() > 1
    assert np.abs(far - near).mean() < 0.005


@pytest.mark.quick
def test_regions_is_exact_on_a_gasket_and_never_too_high(tmp_path):
    even = Stills(tmp_path, SCENES / "sierpinski.yaml")
    assert np.abs(even.field("--method", "regions") - even.field("--method", "tree")).mean() < 1e-4
    uneven = Stills(tmp_path, ZIGZAG)
    rough, exact = (uneven.field("D=1.5", "--method", name) for name in ("regions", "tree"))
    excess = rough - exact
    assert excess.max() < 1e-5 and excess.min() < -0.5


@pytest.mark.quick
def test_levels_count_whole_steps(tmp_path):
    stills = Stills(tmp_path, PLAIN)
    levels = stills.field("color.field=levels")
    assert set(np.unique(levels)) == set(range(DEPTH + 2))
    assert (levels != np.ceil(stills.field("--method", "tree"))).mean() < 0.005


@pytest.mark.unsanitized
def test_index_names_the_nearest_pieces(tmp_path):
    stills = Stills(tmp_path, PLAIN, 1, 1)
    for place, address in ([0.01, 0.9], 0), ([-0.1, -0.9], 5), ([0.51, -0.1], 6):
        words = "color.field=index", "color.address=2", f"view.center={place}", "view.width=0.01"
        for method in "auto", "tree":
            assert stills.field(*words, "--method", method)[0, 0] == address


@pytest.mark.quick
@pytest.mark.sanitized
@pytest.mark.parametrize("method", ["buffer", "grid", "inplace"])
def test_a_published_method_agrees_with_the_tree(tmp_path, method):
    stills = Stills(tmp_path, PLAIN)
    assert np.abs(stills.field("--method", method) - stills.field("--method", "tree")).mean() < 0.02


@pytest.mark.parametrize("method", ["auto", "buffer", "inplace"])
@pytest.mark.quick
def test_pass_limit_shows_the_buffer_converging(tmp_path, method):
    stills = Stills(tmp_path, PLAIN)
    expected = np.minimum(stills.field("--method", "tree"), 3)
    assert np.abs(stills.field("escape.passes=2", "--method", method) - expected).mean() < 0.01


@pytest.mark.parametrize("method", ["auto", "tree"])
@pytest.mark.quick
def test_julia_counts_iterations(tmp_path, method):
    stills = Stills(tmp_path, "system: {julia: [-0.4, 0.3]}\nview: {center: [0, 0], width: 3}\n"
                              "escape: {radius: 4, center: [0, 0], precision: 2^-30}\n")
    z = ((np.arange(96) - 47.5) + 1j * (31.5 - np.arange(64)[:, None])) * 3 / 96
    counts = np.zeros(z.shape)
    for _ in range(31):
        inside = np.abs(z) < 4
        counts += inside
        z = np.where(inside, z * z + (-0.4 + 0.3j), z)
    assert (stills.field("color.field=levels", "--method", method) != counts).mean() < 0.005
    smooth = stills.field("--method", method)
    assert (np.ceil(smooth) != counts).mean() < 0.005
    assert np.abs(np.diff(smooth[0])).max() < 0.5 < np.abs(np.diff(counts[0])).max()


def test_zigzag_at_1_8_works(tmp_path):
    stills, depth = Stills(tmp_path, ZIGZAG, 96, 54), depth_at(1.8)
    fast, exact = stills.field("D=1.8"), stills.field("D=1.8", "--method", "tree")
    assert psnr(classic(fast, depth), classic(exact, depth)) > 30


@pytest.mark.unsanitized
def test_heavy_overlap_agrees_with_the_grid(tmp_path):
    """The tree refuses this scene, and the grid interpolates too: it is 0.02 steps from one nine
    times as fine. The mean difference is 0.06, in a field that rises to 48."""
    stills = Stills(tmp_path, SCENES / "overlapping.yaml", 160, 90)
    assert np.abs(stills.field() - stills.field("--method", "grid")).mean() < 0.08


@pytest.mark.parametrize("scene, words, remedy", [
    ("zigzag", ["D=1.9", "--method", "cascade"], "ratio under"),
    ("zigzag", ["D=1.9", "--method", "buffer"], "--method auto"),
    ("zigzag", ["view.width=1e-6", "--method", "inplace"], "--method auto"),
    ("overlapping", ["--method", "tree"], "--method auto"),
    ("smashed", ["--method", "grid"], "--method auto"),
    ("julia", ["--method", "buffer"], "--method auto"),
])
@pytest.mark.quick
def test_what_cannot_be_done_is_refused_with_the_remedy(tmp_path, scene, words, remedy):
    result = Stills(tmp_path, SCENES / f"{scene}.yaml", 1280, 720).still("x.npy", *words, status=2)
    assert remedy in result.stderr and f"{scene}.yaml:" in result.stderr
    assert not (tmp_path / "x.npy").exists()


@pytest.mark.quick
def test_the_needle_of_a_flat_map_is_drawn_whole(tmp_path):
    stills = Stills(tmp_path, """
system:
  maps:
    - {scale: [0.15, 0], fixed: [0, 0.9]}
    - {scale: [0.18, 0.07], rotate: 160, fixed: [0.5, 0.1]}
    - {scale: 0.12, fixed: [-0.2, -0.8]}
""", 320, 240)
    error = np.abs(stills.field() - stills.field("--method", "tree"))
    assert error[:40].max() < 0.1 and error.mean() < 0.001


# Systems such as public collections hold, as rows of an .ifs file.
HANDMADE = {
    # Slow, sheared pieces that overlap, and leave spikes.
    "fan": ".8 .05 -.05 .75 0 1 .4\n.7 .3 .1 .35 1 0 .2\n.3 -.2 .1 .8 -1 0 .2\n.5 .1 .5 .5 0 -1 .2",
    # Slow pieces that nearly fill their area with lace.
    "curl": ".85 .3 -.25 .83 -2 0 .8\n.1 .45 -.5 -.35 1 8 .2",
    # A flat map, which draws hairlines.
    "bristle": ".5 -.5 .5 .5 0 0 .4\n-.5 -.5 .5 -.5 1 0 .4\n.3 0 .3 0 .5 .5 .2",
    # Pieces that cover a little less than the whole, so that paths last long without overlap.
    "sponge": ".5 -.5 .5 .5 0 0 .5\n-.5 0 0 .5 1 1 .3\n.44 0 0 .44 1 0 .2",
    # A solid whose maps contract only in pairs, so that several have one label.
    "shell": "-.1 -.84 -.42 .25 1.2 3.7 .36\n.46 -.66 .48 .8 5.4 .6 .64",
}


def handmade(folder, name, width, height):
    path = folder / f"{name}.ifs"
    path.write_text(f"{name} {{\n{HANDMADE[name]}\n}}\n")
    return Stills(folder, path, width, height)


def depth_of(stills):
    return json.loads(run("info", stills.scene, "--size", f"{stills.width}x{stills.height}",
                          "--set", "color.field=escape", "--json").stdout)["depth"]


def inside(mask):
    """The pixels of a mask whose eight neighbours are in it too."""
    return np.all([np.roll(mask, (y - 1, x - 1), (0, 1)) for y, x in np.ndindex(3, 3)], axis=0)


@pytest.mark.parametrize("name", ["fan", "curl", "bristle"])
@pytest.mark.parametrize("width, height", [(180, 135), (321, 240)])
def test_detail_under_slow_maps_agrees_with_the_tree(tmp_path, name, width, height):
    stills = handmade(tmp_path, name, width, height)
    fast, exact = (stills.field("color.field=escape", "--method", way) for way in ("auto", "tree"))
    assert (block_means(np.abs(fast - exact), 3) > depth_of(stills) / 10).mean() <= 0.003


@pytest.mark.unsanitized
def test_a_picture_of_slow_overlapping_pieces_is_sharp(tmp_path):
    """It measures 40 dB, and 34 if the words are not lengthened."""
    fine = handmade(tmp_path, "fan", 720, 540).rgb("color.field=escape", "--method", "tree")
    picture = handmade(tmp_path, "fan", 240, 180).rgb("color.field=escape")
    assert psnr(picture, to_encoded(block_means(to_light(fine), 3))) > 38


def test_a_solid_has_no_seams_where_its_pieces_meet(tmp_path):
    """A draft is never searched exactly, so this is the work of the hops alone."""
    stills = handmade(tmp_path, "shell", 240, 180)
    exact, depth = stills.field("color.field=escape", "--method", "tree"), depth_of(stills)
    solid = inside(exact == exact.max())
    fast = stills.field("color.field=escape", "--quality", "draft")
    assert solid.mean() > 0.1
    assert (fast[solid] < 0.9 * depth).mean() < 0.001


def test_a_dense_attractor_gets_the_passes_to_reach_its_depth(tmp_path):
    stills = handmade(tmp_path, "sponge", 180, 135)
    exact, depth = stills.field("color.field=escape", "--method", "tree"), depth_of(stills)
    fast = stills.field("color.field=escape", "--quality", "draft")
    assert (fast[exact == exact.max()] < depth).mean() < 0.003


@pytest.mark.parametrize("words", [[], ["color.address=12"]])
@pytest.mark.quick(cases=1)
def test_addresses_in_a_solid_agree_with_the_tree(tmp_path, words):
    stills = handmade(tmp_path, "shell", 240, 180)
    fast, exact = (stills.field("color.field=index", *words, "--method", way)
                   for way in ("auto", "tree"))
    assert (fast != exact).mean() < 0.01


@pytest.mark.parametrize("words", [[], ["color.address=12"], ["color.antialias=false"],
                                   ["--quality", "draft"]])
def test_an_index_picture_of_a_solid_has_no_holes(tmp_path, words):
    stills = handmade(tmp_path, "shell", 240, 180)
    solid = inside(inside(stills.rgb("color.field=index", "--method", "tree").max(-1) > 0.6))
    assert solid.mean() > 0.1
    assert (stills.rgb("color.field=index", *words).max(-1)[solid] < 0.4).mean() < 0.001


@pytest.mark.unsanitized
def test_check_collection_finds_a_field_that_is_not_the_tree_s(tmp_path):
    faulty = tmp_path / "faulty"
    faulty.write_text('#!/bin/sh\ncase "$*" in *tree*) ;; still*) set -- "$@" --set view.rotate=3'
                      f';; esac\nexec "{PROGRAM}" "$@"\n')
    faulty.chmod(0o755)
    command = [ROOT / "scripts/check-collection", handmade(tmp_path, "curl", 1, 1).scene,
               "--only", "tree", "--program"]
    bad, good = (subprocess.run([*command, program], capture_output=True, text=True, timeout=600)
                 for program in (faulty, PROGRAM))
    assert bad.returncode == 1 and "of the blocks differ" in bad.stdout
    assert good.returncode == 0 and "1 of 1 entries pass" in good.stdout
