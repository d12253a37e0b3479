"""A pixel is the mean, in linear light, of the picture over its area."""
import json
import os

import numpy as np
import pytest

from pictures import GASKET, PLAIN, Stills, block_means, psnr, steps, to_encoded, to_light
from support import SCENES, ZIGZAG, run

SINGLE = "color.antialias=false"
BANDS = ["color.palette=['#000', '#fff', '#c00', '#ff0']", "color.blend=none"]
DRAGON = ["color.palette=classic", "escape.steps=count"]
CORAL, CLASSIC = SCENES / "coral.yaml", "color={palette: classic}"


def maps(*matrices):
    return "system.maps=" + json.dumps([{"matrix": matrix} for matrix in matrices])


NEEDLES = maps([0.62, 0.31, -0.12, 0.48, -0.7, 0.1], [-0.2, 0.66, -0.41, -0.18, 0.6, 0.5],
               [0.35, -0.52, 0.55, 0.02, 0.2, -0.8])


def light_of(picture):
    alpha = picture[..., 3:]
    return np.concatenate([to_light(picture[..., :3]) * alpha, alpha], -1)


def seen(light):
    """Laid over grey, so that alpha shows too."""
    return to_encoded(light[..., :3] + 0.2 * (1 - light[..., 3:]))


def exact(folder, scene, width, height, *settings, side=8):
    """The mean of `side` by `side` samples of the definition in each pixel."""
    fine = Stills(folder, scene, side * width, side * height).rgba(*settings, "--method", "tree")
    return seen(block_means(light_of(fine), side))


def accuracy(stills, reference, *words, **options):
    return psnr(seen(light_of(stills.rgba(*words, **options))), reference)


# Each is a scene, its settings, and the decibels by which `normal` must beat a single sample.
CASES = {
    "zigzag": (ZIGZAG, ["D=1.62", "view={center: [0.2, 0], width: 0.5}"], 9),
    "spirals": (ZIGZAG, ["D=1.75", "view={center: [0.2, 0], width: 0.2}"], 10),
    "shear": (SCENES / "dragon.yaml", DRAGON, 12),
    "crossing needles": (CORAL, [CLASSIC, NEEDLES, "escape.precision=0.003"], 12),
    "shear from afar": (SCENES / "dragon.yaml", [*DRAGON, "view.width=300"], 3),
    "a flat map": (SCENES / "fern.yaml", [CLASSIC, "view={center: [0, 1.2], width: 3}"], 12),
    "a group without pages": (SCENES / "word.yaml", ["view={center: [-14, -7], width: 9}"], 6),
    "cycles": (ZIGZAG, ["D=1.5", "color.palette=dusk", "color.cycles=9", "view.width=1.2"], 8),
    "bands": (GASKET, BANDS, 6),
    "levels": (GASKET, ["color.field=levels", "color.palette=ember"], 6),
    "alpha": (ZIGZAG, ["D=1.6", "color.palette=['#ff880000', '#0cf']", "view.width=1.2",
                       "color.background=transparent"], 6),
    "index": (GASKET, ["color.field=index", "color.address=3"], 4),
    "julia": (SCENES / "julia.yaml", ["view.width=2"], 6),
    "julia in doubles": ("system: {julia: [0, 1]}", ["view={center: [0, 1], width: 1e-5}",
                                                     "color.cycles=8", "color.palette=dusk"], 4),
}


@pytest.mark.parametrize("case", CASES)
def test_normal_is_far_nearer_the_mean_than_one_sample_and_best_nearer_still(tmp_path, case):
    scene, settings, gain = CASES[case]
    reference = exact(tmp_path, scene, 66, 45, *settings)
    stills = Stills(tmp_path, scene, 66, 45)
    single, normal, best = (accuracy(stills, reference, *settings, *more)
                            for more in ([SINGLE], [], ["--quality", "best"]))
    assert normal > single + gain
    assert best > normal + 0.5


@pytest.mark.parametrize("limits", ["no-float-blend", "no-float-filter", "coarse-weights",
                                    "texture-size=512"])
@pytest.mark.unsanitized
def test_a_poor_device_prefilters_as_well(tmp_path, limits):
    stills = Stills(tmp_path, ZIGZAG, 128, 72)
    poor = stills.rgb("D=1.7", env={**os.environ, "ESCAPEMENT_GPU_LIMITS": limits})
    assert psnr(poor, stills.rgb("D=1.7")) > 45


@pytest.mark.parametrize("limits", ["no-fetch", "no-float-blend,no-float-filter"])
@pytest.mark.unsanitized
def test_a_device_that_cannot_unite_words_comes_near(tmp_path, limits):
    stills = Stills(tmp_path, SCENES / "dragon.yaml", 128, 72)
    poor = stills.rgb(*DRAGON, env={**os.environ, "ESCAPEMENT_GPU_LIMITS": limits})
    assert psnr(poor, stills.rgb(*DRAGON)) > 34


@pytest.mark.unsanitized
def test_needles_that_barely_move_do_not_sparkle(tmp_path):
    stills = Stills(tmp_path, SCENES / "dragon.yaml", 160, 90)

    def change(*words):
        before, after = (stills.rgb(*DRAGON, f"curl={value}", *words) for value in (0, 0.0001))
        return np.sqrt(np.mean((after - before) ** 2))

    assert change() < change(SINGLE) / 30


@pytest.mark.unsanitized
def test_a_sheared_solid_keeps_the_exact_colour_of_the_attractor(tmp_path):
    square = maps(*([0.4, 0, 0, 0.65, x, y] for x in (-0.6, 0, 0.6) for y in (-0.35, 0.35)))
    stills = Stills(tmp_path, CORAL, 96, 54)
    picture = stills.rgb(square, "color={attractor: '#ff8001'}", "view={center: [0, 0], width: 4}",
                         bits=8)
    assert np.unique(255 * picture[7:47, 28:68].reshape(-1, 3), axis=0).round().tolist() == [
        [255, 128, 1]]


@pytest.mark.unsanitized
def test_a_film_and_a_still_of_any_depth_show_the_same_picture(tmp_path):
    stills = Stills(tmp_path, ZIGZAG, 130, 74)
    for quality in "draft", "normal", "best":
        deep = stills.rgb("D=1.7", "--quality", quality)
        assert steps(stills.rgb("D=1.7", "--quality", quality, bits=8), deep) < 2.5
        luma = stills.yuv("--set", "D=1.7", "--quality", quality)[0]
        assert np.abs(luma - 16 - 219 * deep @ [0.2126, 0.7152, 0.0722]).max() < 2.5


@pytest.mark.unsanitized
def test_spirals_that_barely_move_do_not_sparkle(tmp_path):
    stills = Stills(tmp_path, ZIGZAG, 160, 90)

    def change(*words):
        before, after = (stills.rgb(f"D={value}", *words) for value in (1.74, 1.74002))
        return np.sqrt(np.mean((after - before) ** 2))

    assert change() < change(SINGLE) / 8


@pytest.mark.parametrize("settings", [
    [], ["color.palette=dusk", "color.cycles=2.5", "color.offset=0.3"],
    ["color.attractor='#f80'", "color.background='#123'", "color.palette=ice"],
    ["color.background='#20408060'", "color.palette=['#ff000000', '#00ff0088', '#00f']"],
    ["color.field=distance", "color.halo=true"], ["color.field=distance"],
    ["system={julia: [-0.2, 0.3]}", "color.palette=ember", "escape=null"]], ids=" ".join)
@pytest.mark.unsanitized
@pytest.mark.quick(cases=2)
def test_where_the_field_is_smooth_the_filtered_colours_are_the_plain_ones(tmp_path, settings):
    stills = Stills(tmp_path, PLAIN + "color: {}", 768, 8)
    view = "view={center: [0.02, -0.3], width: 4.4}"
    filtered, plain = (stills.rgba(*settings, view, *more) for more in ([], [SINGLE]))
    differences = 255 * np.abs(filtered - plain).max(-1)
    assert np.ptp(plain[..., :3]) > 0.3
    assert np.median(differences) < 0.2 and np.percentile(differences, 85) < 1


@pytest.mark.unsanitized
def test_solid_parts_keep_the_exact_colour_of_the_attractor(tmp_path):
    stills = Stills(tmp_path, SCENES / "overlapping.yaml", 96, 54)
    for quality in "normal", "best":
        picture = stills.rgb("color.attractor='#ff8001'", "--quality", quality, bits=8)
        assert np.unique(255 * picture[28:34, 45:51].reshape(-1, 3), axis=0).round().tolist() == [
            [255, 128, 1]]


@pytest.mark.unsanitized
def test_a_shader_is_given_the_filtered_colour_and_the_mean_field(tmp_path):
    stills = Stills(tmp_path, ZIGZAG, 128, 72)
    (tmp_path / "color.glsl").write_text("vec4 shade(Pixel p) { return p.color; }")
    (tmp_path / "field.glsl").write_text(
        "vec4 shade(Pixel p) { return vec4(vec3(p.field / (p.depth + 1.0)), 1.0); }")
    assert psnr(stills.rgb("D=1.7", f"color.shader={tmp_path}/color.glsl"),
                stills.rgb("D=1.7")) > 55
    depth = json.loads(run("info", ZIGZAG, "--set", "D=1.7", "--json").stdout)["depth"]
    fine = Stills(tmp_path, ZIGZAG, 4 * 128, 4 * 72).field("D=1.7", "--method", "tree")
    means = block_means(fine, 4) / (depth + 1)
    filtered, single = (stills.rgb("D=1.7", f"color.shader={tmp_path}/field.glsl", *more)[..., :1]
                        for more in ([], [SINGLE]))
    assert psnr(filtered, means) > psnr(single, means) + 8


def test_the_field_is_that_of_the_centres_either_way(tmp_path):
    stills = Stills(tmp_path, ZIGZAG, 64, 36)
    assert np.array_equal(stills.field("D=1.7"), stills.field("D=1.7", SINGLE))


@pytest.mark.quick
def test_without_antialiasing_even_best_takes_one_sample(tmp_path):
    picture = Stills(tmp_path, GASKET, 64, 48).rgb(*BANDS, SINGLE, "--quality", "best", bits=8)
    assert len(np.unique(picture.reshape(-1, 3), axis=0)) == 4
