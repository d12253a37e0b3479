"""What a flame says about the picture as a whole: its shutter, filter, tone, background and camera,
and the notes on what is not drawn."""
import colorsys
import json
import os
import re
import subprocess

import numpy as np
import pytest

from flames import (HEIGHT, WIDTH, attributes, draw_entries, flam3, flame, likeness, read_pictures,
                    write, xform)
from pictures import Stills, psnr, steps
from support import run

BODY = (xform("0.7 0.2 -0.3 0.6 0.4 -0.2", color=0.1, julian=1.1, julian_power=2) +
        xform("0.4 -0.4 0.3 0.6 -0.6 0.2", color=0.9, swirl=0.6, linear=0.5))
LINEAR = "".join(xform(f"0.48 0.1 -0.1 0.48 {x} {y}", color=i / 2, linear=1)
                 for i, (x, y) in enumerate([(-0.7, 0.5), (0.7, 0.4), (0.1, -0.7)]))
JWILDFIRE = {"version": "JWildfire V8.00"}
CORNERS = {"background_ul": "1 0 0", "background_ur": "0 0.8 0", "background_ll": "0 0 0.6",
           "background_lr": "0.2 0.2 0.2", "background_cc": "1 1 0", "background": None}
SPLINES = {"overall_curve": "0 0.1 0.4 0.7 1 1", "blue_curve": "1 0.2 0 0.9"}
UNTOUCHED = "0 0 1 0 0 1 1 1 1 1 1 1 "
BEZIERS = {"curves": "0 0 1 0.2 0.8 2 0.7 0.9 1 1 1 1 " + 3 * UNTOUCHED}


def draw(folder, *settings, body=BODY, options=()):
    return draw_entries(write(folder / "all.flame", [flame(body, **own) for own in settings]),
                        "--jobs", 1, *options)


def worst_frame(source):
    run("render", source, "--size", f"{WIDTH}x{HEIGHT}", "--jobs", 1, "-o",
        source.with_name("ours-%03d.png"))
    ours, theirs = read_pictures(source.parent.glob("ours-*.png")), flam3("flam3-animate", source)
    assert len(ours) == len(theirs)
    return min(map(likeness, ours, theirs))


@pytest.mark.unsanitized
@pytest.mark.parametrize("body, both, last", [
    (BODY, {"temporal_filter_width": 3}, {}),
    (BODY, {"temporal_filter_type": "gaussian", "temporal_filter_width": 2}, {}),
    (BODY, {"temporal_filter_type": "exp", "temporal_filter_exp": -3}, {}),
    (BODY, {"temporal_samples": 2}, {}),
    (BODY, {}, {"temporal_filter_width": 4, "scale": 36, "brightness": 15}),
    (LINEAR, {"temporal_filter_width": 2.5, "estimator_radius": 0}, {}),
], ids=["wide", "gaussian", "exp", "two instants", "changing", "linear"])
@pytest.mark.quick(cases=1)
def test_a_film_has_its_files_temporal_filter(tmp_path, body, both, last):
    both = {"temporal_samples": 40, "quality": 80} | both
    keys = [flame(body, time=0, **both), flame(body, time=2, rotate=80, **both | last)]
    assert worst_frame(write(tmp_path / "film.flam3", keys)) > 36


@pytest.mark.unsanitized
def test_a_flames_own_frame_has_the_filter_type_of_the_one_before(tmp_path):
    keys = [flame(BODY, time=i, rotate=50 * i, temporal_samples=40, quality=80,
                  temporal_filter_type="box" if i else "gaussian") for i in range(3)]
    assert worst_frame(write(tmp_path / "film.flam3", keys)) > 36


@pytest.mark.unsanitized
@pytest.mark.parametrize("frames, keeps_version", [(2, True), (5, False)])
def test_frames_that_flam3_wrote_out_blur_into_each_other(tmp_path, frames, keeps_version):
    usual = {"temporal_samples": 30, "quality": 60}
    keys = write(tmp_path / "keys.flam3", [
        flame(BODY, time=0, **usual),
        flame(BODY.replace("swirl", "bubble"), time=frames + 1, rotate=170, **usual)])
    text = subprocess.run(["flam3-genome"], env=os.environ | {"animate": str(keys)}, text=True,
                          capture_output=True, check=True).stdout
    source = tmp_path / "film.flam3"
    source.write_text(text if keeps_version else re.sub(' version="[^"]*"', "", text))
    assert worst_frame(source) > 36


@pytest.mark.unsanitized
def test_each_filter_shape_is_flam3s(tmp_path):
    shapes = ("box triangle hermite bell bspline quadratic mitchell catrom lanczos2 lanczos3 "
              "blackman hanning hamming").split()
    # At any other gamma, flam3 shows white where a filter's result is negative.
    usual = {"filter": 2.2, "estimator_radius": 0, "gamma": 1, "brightness": 1, "scale": 30,
             "quality": 60}
    ours = draw(tmp_path, *(usual | {"filter_shape": shape} for shape in shapes))
    theirs = flam3("flam3-render", tmp_path / "all.flame")
    scores = dict(zip(shapes, map(psnr, ours, theirs)))
    assert {shape: score for shape, score in scores.items() if score < 44} == {}


def test_a_filter_and_a_gradient_have_no_seams(tmp_path):
    source = write(tmp_path / "one.flame",
                   [flame(LINEAR, filter=4, filter_shape="lanczos3", scale=40, **CORNERS)])
    stills = Stills(tmp_path, source, 400, 200)
    assert steps(stills.rgb(env={"ESCAPEMENT_GPU_LIMITS": "texture-size=256"}), stills.rgb()) < 1.5


def fractorium_spline(level):
    """Through (0, 0.1), (0.4, 0.7) and (1, 1), in powers of the distance from a knot."""
    bend, beyond = 3 * (0.5 - 1.5), level - 0.4
    below = 0.1 + (1.5 - 0.4 * bend / 6) * level + bend / 2.4 * level**3
    above = 0.7 + (0.5 - 0.2 * bend) * beyond + bend / 2 * beyond**2 - bend / 3.6 * beyond**3
    return np.where(beyond < 0, below, above)


@pytest.mark.quick
def test_colour_curves_remap_the_finished_levels(tmp_path):
    dim, grey = {"brightness": 1.5}, {"background": "0.2 0.2 0.2"}
    plain, on_grey, splines, beziers, beziers_on_grey, untouched = draw(
        tmp_path, dim, dim | grey, dim | grey | SPLINES | BEZIERS, dim | BEZIERS,
        dim | grey | BEZIERS, dim | {"curves": 4 * UNTOUCHED})
    expected = fractorium_spline(on_grey)
    expected[..., 2] = 0.9 - 0.7 * expected[..., 2]
    assert steps(splines, expected) < 3
    t, s = plain, 1 - plain
    overall = (4.8 * s * s * t + 2.7 * s * t * t + t**3) / (1 + 3 * s * s * t)
    assert steps(beziers, 3 * overall**2 - 2 * overall**3) < 6
    assert steps(beziers_on_grey[0, 0], 0.2) < 1 and np.array_equal(untouched, plain)


def test_jwildfires_tone(tmp_path):
    # An even square, one unit wide, of one colour.
    square = "".join(xform(f"0.5 0 0 0.5 {x} {y}", linear=1) for x in (-0.25, 0.25)
                     for y in (-0.25, 0.25))
    colors = '<palette count="256" format="RGB">' + 256 * "c08060" + "</palette>"
    usual = JWILDFIRE | {"colors": colors, "scale": 60, "brightness": 0.5, "gamma": 2}
    cases = [{}, {"contrast": 3}, {"oversample": 2}, {"white_level": 160}, {"balancing_blue": 1.5},
             {"saturation": 1.3}, {"saturation": 0.8}]
    for case, picture in zip(cases, draw(tmp_path, *(usual | case for case in cases), body=square)):
        contrast = case.get("contrast", 1) * case.get("oversample", 1)
        level = 2 * 0.5 * contrast * np.log10(1 + 1 / contrast)
        rgb = level**0.5 * np.array([192, 128, 96 * case.get("balancing_blue", 1)]) / 255
        rgb *= 200 / case.get("white_level", 200)
        hue, lightness, saturation = colorsys.rgb_to_hls(*rgb)
        expected = colorsys.hls_to_rgb(hue, lightness, saturation + case.get("saturation", 1) - 1)
        assert steps(picture[26:46, 38:58].mean((0, 1)), np.array(expected)) < 1, case


def test_a_background_blends_its_corners(tmp_path):
    dark = CORNERS | {"brightness": 0}
    cases = [dark | {"background_type": name, "background": "0 0.4 0.4"}
             for name in ["GRADIENT_2X2", "GRADIENT_2X2_C", "SINGLE_COLOR"]]
    even, centred, single = draw(tmp_path, *cases)
    x, y = np.linspace(0, 1, WIDTH)[None, :, None], np.linspace(0, 1, HEIGHT)[:, None, None]
    expected = ((1 - y) * ((1 - x) * [1, 0, 0] + x * [0, 0.8, 0]) + y *
                ((1 - x) * [0, 0, 0.6] + x * 0.2))
    assert steps(even, expected) < 1.5 and steps(single, np.array([0, 0.4, 0.4])) < 1
    assert steps(centred[0], expected[0]) < 1.5 and steps(centred[:, -1], expected[:, -1]) < 1.5
    # Within the upper left quarter, towards the middle's own colour.
    u, v = 2 * x[:, :WIDTH // 2], 2 * y[:HEIGHT // 2]
    quarter = ((1 - v) * ((1 - u) * [1, 0, 0] + u * [0.5, 0.4, 0]) + v *
               ((1 - u) * [0.5, 0, 0.3] + u * [1, 1, 0]))
    assert steps(centred[:HEIGHT // 2, :WIDTH // 2], quarter) < 1.5


def test_a_camera_that_only_moves_the_plane_is_drawn(tmp_path):
    off = {"center": "0.5 0.25"}
    pairs = [
        (JWILDFIRE | off | {"cam_pos_x": 0.3, "cam_pos_y": -0.5},
         JWILDFIRE | {"center": "0.2 0.75"}),
        # The picture's middle is at (0.5, 0.25) * 2 - (0.4, 0), which a quarter turn made.
        (JWILDFIRE | off | {"cam_pos_x": 0.4, "cam_pos_z": 1, "rotate": 90},
         JWILDFIRE | {"center": "0.5 -0.6", "rotate": 90, "scale": 9}),
        (off | {"cam_yaw": np.pi / 2}, {"center": "-0.25 0.5", "rotate": -90}),
        ({"angle": 0.5}, {"rotate": -np.degrees(0.5)}),
        # A quarter of what Fractorium would choose: cells over area and quality.
        ({"logscale_k2": 18**2 / (WIDTH * HEIGHT) / 150 / 4}, {"contrast": 4, "brightness": 1.5}),
    ]
    pictures = draw(tmp_path, *(own for pair in pairs for own in pair), body=LINEAR)
    assert [psnr(*pair) > 50 for pair in zip(pictures[::2], pictures[1::2])] == [True] * len(pairs)


GRADED = JWILDFIRE | CORNERS | {
    "filter": 2, "filter_kernel": "MITCHELL_SMOOTH", "contrast": 2, "saturation": 0.7,
    "white_level": 240, "balancing_red": 1.2, "cam_pos_x": 0.4}


@pytest.mark.parametrize("settings", [GRADED | SPLINES, BEZIERS | {"background": "0.2 0.4 0.2"}],
                         ids=["JWildfire", "Apophysis"])
def test_new_keeps_it_all(tmp_path, settings):
    source = write(tmp_path / "one.flame", [flame(LINEAR, **settings)])
    scene = run("new", source).stdout
    assert steps(Stills(tmp_path, scene).rgb(), Stills(tmp_path, source).rgb()) < 1.5


def test_a_scene_overrides_it_all(tmp_path):
    source = write(tmp_path / "two.flame", [
        flame(LINEAR, name="graded", **GRADED | SPLINES | {"version": None, "filter_kernel": None,
                                                           "filter_shape": "catrom"}),
        flame(LINEAR, name="plain", center="-0.4 0", filter=2, background="0 0 1")])
    stills = Stills(tmp_path, source)
    undone = stills.rgb(
        "--entry", "graded", "color.background=blue",
        "density={filter_shape: gaussian, contrast: 1, saturation: 1, white_level: 200, "
        "balancing_red: 1, curves: false}")
    assert steps(undone, stills.rgb("--entry", "plain")) < 1


def test_a_morph_blends_it_all(tmp_path):
    def stop(name, level, shape, **more):
        return flame(LINEAR, name=name, gamma=1, brightness=0.3, filter=3, filter_shape=shape,
                     background_ul=f"0 {level} 0", **more)

    write(tmp_path / "three.flame", [
        stop("a", 0, "box"), stop("b", 0.5, "bspline"),
        stop("c", 0, "box", overall_curve="0 0.2 0.5 0.8 1 1")])
    stills = Stills(tmp_path, "system: {morph: {file: three.flame, from: a, to: b, amount: 0}}\n"
                    "color: {field: density}")
    start = stills.rgb()
    for name in "bc":
        part, end = (stills.rgb(f"system.morph.to={name}", f"system.morph.amount={amount}")
                     for amount in (0.25, 1))
        assert steps(start, end) > 50 and steps(part, 0.75 * start + 0.25 * end) < 2


def warnings_of(tmp_path, flames):
    listed = json.loads(run("list", write(tmp_path / "all.flame", flames), "--json").stdout)
    return [entry["warning"] and entry["warning"].split(": ", 1)[1] for entry in listed]


@pytest.mark.quick
def test_one_note_lists_what_would_change_the_picture(tmp_path):
    idle = {"cam_pitch": 0, "cam_persp": 0.3, "cam_dof": 0.1, "mixer_mode": "OFF", "fuse": 15,
            "post_symmetry_type": "NONE", "post_symmetry_order": 5, "low_density_brightness": 0.24,
            "filter_type": "GLOBAL_SHARPENING", "background_image": "", "fg_opacity": 1,
            "camZoomCurve_enabled": "false", "gradientEditorHueCurve_enabled": "true"}
    busy = idle | {"cam_pitch": 0.5, "mixer_mode": "RGB", "camZoomCurve_enabled": "true"}
    layers = (f'<jwf-flame {attributes(idle | {"post_blur_radius": 2})}>'
              f'<layer weight="0.5">{LINEAR}</layer><layer weight="2">{LINEAR}</layer></jwf-flame>')
    many = {f"number{i}Curve_enabled": "true" for i in range(40)}
    *said, long = warnings_of(tmp_path, [flame(BODY, **idle), flame(BODY, **busy), layers,
                                         flame(BODY, passes=4), flame(BODY, **many)])
    assert said == [
        None, "cam_pitch, mixer_mode, camZoomCurve_enabled, cam_persp and cam_dof are ignored",
        "post_blur_radius and weight are ignored", "passes is ignored"]
    assert long.endswith("Curve_enabled and more are ignored")


@pytest.mark.quick
def test_a_setting_out_of_range_is_noted(tmp_path):
    cases = {"quality": "3e7", "oversample": 20, "gamma": -1, "size": "0 10", "background": "0 9 0",
             "temporal_filter_width": 500, "temporal_filter_type": "sinc", "filter_shape": "star",
             "red_curve": "0 0 1", "curves": "0 0 1"}
    said = warnings_of(tmp_path, [flame(BODY, **{name: value}) for name, value in cases.items()] +
                       [flame(BODY, zoom=8)])
    assert [re.match(r"\w+", line)[0] for line in said[:-1]] == list(cases)
    assert "so 8 is used" in said[1] and "9.83e+06 samples" in said[-1]


@pytest.mark.parametrize("body, settings, note", [
    (BODY, {"size": "20000 100"}, "the size 20000x100 is lowered to 16384x82"),
    (BODY, {"size": "4000 4000", "supersample": 5}, "supersample is lowered to 2"),
    (LINEAR, {"supersample": 3}, "supersample is lowered to 2"),
    (BODY, {"estimator_radius": 40}, "the estimator's radius is lowered to 24"),
    (BODY, {"filter": 30}, "filter is lowered to 16"),
    (BODY, {"filter": 6, "filter_shape": "lanczos3", "version": "EMBER-1"},
     "filter is lowered to 5"),
    (BODY, {"filter": 6, "supersample": 3, "estimator_radius": 20}, None),
], ids=["size", "room", "recursion", "estimator", "gaussian", "lanczos", "none"])
def test_a_setting_that_is_lowered_is_noted_once(tmp_path, body, settings, note):
    source = write(tmp_path / "one.flame", [flame(body, **settings)])
    said = run("render", source, "--begin", "--codec", "ffv1", "-o", tmp_path / "a.mkv").stderr
    assert said.count("is lowered") == bool(note) and (note or "") in said


@pytest.mark.unsanitized
def test_a_dear_flame_is_estimated_without_being_drawn(tmp_path):
    source = write(tmp_path / "one.flame", [flame(BODY, size="6000 4000", scale=900, quality=1e6)])

    def estimate(*words):
        return json.loads(run("render", source, "--dry-run", "--json", "--jobs", 1, "--set",
                              "video.frames=100", *words, "-o", tmp_path / "%d.jpg").stdout)

    # A frame has 2.4e13 samples. A flame that holds still takes them once, and not 100 times.
    still, turning = estimate(), estimate("--set", "system.spin=t")
    assert still["seconds"] > 2.4e13 / 1e11 and still["memory_bytes"] > 16 * 24e6
    assert turning["seconds"] > 10 * still["seconds"]
