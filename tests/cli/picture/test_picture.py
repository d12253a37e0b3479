"""Antialiasing, motion blur, relief and tiles."""
import json
import os

import numpy as np
import pytest

from pictures import (GASKET, PLAIN, Stills, block_means, classic, decode, psnr, steps,
                      to_encoded, to_light)
from support import ROOT, SCENES, ZIGZAG, run

POOR_DEVICE = {**os.environ,
               "ESCAPEMENT_GPU_LIMITS": "texture-size=256,no-float-filter,no-float-blend"}

# One map: the field is a round hill about the origin.
HILL = """
system: {maps: [{scale: 0.5}]}
escape: {radius: 1, center: [0, 0], precision: 1/8}
view: {center: [0, 0], width: 3}
color: {palette: ['#808080']}
"""


@pytest.mark.parametrize("dimension", [1.5, 1.75])
def test_best_is_within_42_db_of_an_exact_supersampled_picture(tmp_path, dimension):
    crop = [f"D={dimension}", "view.width=2*32/1280"]
    depth = json.loads(run("info", ZIGZAG, "--set", crop[0], "--json").stdout)["depth"]
    field = Stills(tmp_path, ZIGZAG, 8 * 32, 8 * 24).field(*crop, "--method", "tree")
    exact = to_encoded(block_means(to_light(classic(field, depth)), 8))
    assert psnr(Stills(tmp_path, ZIGZAG, 32, 24).rgb(*crop, "--quality", "best"), exact) > 42


def test_best_leaves_no_hole_in_a_valley_of_the_field(tmp_path):
    stills = Stills(tmp_path, SCENES / "disconnected.yaml", 832, 482)
    best = stills.field("view.width=5.2", "--quality", "best")
    assert np.abs(best - stills.field("view.width=5.2", "--method", "tree")).max() < 0.05


@pytest.mark.quick
def test_best_averages_light_and_not_encoded_values(tmp_path):
    (tmp_path / "edge.glsl").write_text(
        "vec4 shade(Pixel p) { return vec4(vec3(step(0.001, p.position.x)), 1.0); }")
    row = Stills(tmp_path, PLAIN, 33, 4).rgb("color.shader=edge.glsl", "--quality", "best")[0, :, 0]
    assert to_light(row[15:18]) == pytest.approx([0, 0.48, 1], abs=0.03)


def test_draft_has_the_colours_and_framing_of_normal_at_half_the_resolution(tmp_path):
    draft = Stills(tmp_path, PLAIN, 96, 64).rgb("--quality", "draft", "--method", "tree")
    half = Stills(tmp_path, PLAIN, 48, 32).rgb("--method", "tree")
    assert steps(draft, half.repeat(2, 0).repeat(2, 1)) < 0.05


def test_the_field_is_never_blurred_coarsened_or_lit(tmp_path):
    stills = Stills(tmp_path, PLAIN, 33, 17)
    plain = stills.field("--method", "tree")
    for quality in "draft", "best":
        assert np.array_equal(plain, stills.field(
            "--method", "tree", "--quality", quality, "video.shutter=360", "view.rotate=90*t",
            "relief={camera: true}"))


@pytest.mark.parametrize("loop, share", [("true", 4 / 9), ("false", 0)])
@pytest.mark.quick
def test_the_shutter_wraps_only_in_a_loop(tmp_path, loop, share):
    (tmp_path / "late.glsl").write_text(
        "vec4 shade(Pixel p) { return vec4(step(0.9, t), step(0.02, t) - step(0.9, t), 0, 1); }")
    picture = Stills(tmp_path, PLAIN, 8, 8).rgb(
        "color.shader=late.glsl", "video.frames=10", f"video.loop={loop}", "video.shutter=180")
    # Of nine instants within a quarter of a frame, four are early and one is after t = 0.02.
    assert to_light(picture[0, 0, :2]) == pytest.approx([share, 1 / 9], abs=1e-3)


@pytest.mark.unsanitized
@pytest.mark.quick
def test_relief_lights_the_slope_that_faces_the_light(tmp_path):
    stills = Stills(tmp_path, HILL, 65, 65)
    right, top, left, bottom = (32, 42), (22, 32), (32, 22), (42, 32)
    for frame, lit, shaded in (0, right, left), (1, top, bottom):
        grey = stills.rgb("relief.light.azimuth=90*frame", "--frame", frame)[..., 0]
        assert grey[lit] > grey[0, 0] + 0.02 > grey[shaded] + 0.04
        assert grey[0, 0] == pytest.approx(128 / 255, abs=0.05)


def test_a_landscape_stands_where_perspective_puts_it(tmp_path):
    stills = Stills(tmp_path, HILL, 96, 96)
    alpha = stills.rgba(
        "color.background=transparent", "view.center=[0, 0.6]",
        "relief={height: 0.3, camera: {azimuth: 180, elevation: 0.01, distance: 2, fov: 40}}")
    rows, columns = np.nonzero(alpha[..., 3] > 0.5)
    # The summit is 0.2 view widths above the line of sight, and as far to its right.
    offset = 48 * (0.2 / 2) / np.tan(np.radians(20))
    assert rows.min() == pytest.approx(48 - offset, abs=1)
    assert columns[rows == rows.min()].mean() + 0.5 == pytest.approx(48 + offset, abs=1)


def sequence(stills, name, count, *options):
    """The frames of a film, drawn in order by one worker."""
    run("render", stills.scene, "--size", f"{stills.width}x{stills.height}", "--jobs", 1, "--set",
        f"video.frames={count}", *options, "-o", stills.folder / f"{name}%d.png")
    values = decode(stills.folder / f"{name}%d.png", "rgb24", "u1")
    return values.reshape(count, stills.height, stills.width, 3) / 255


def test_a_landscape_is_the_one_that_plain_rays_see(tmp_path):
    # From the side, from above, from close by under a low light, sunken, and flat.
    def by_frame(*values):
        return "+".join(f"({value})*(frame=={i})" for i, value in enumerate(values))

    stills = Stills(tmp_path, GASKET + f"""
escape: {{precision: 1/32}}
color: {{palette: ice, antialias: false}}
relief:
  height: {by_frame(0.15, 0.15, 0.1, -0.1, 0)}
  ambient: 0.1
  light: {{azimuth: 20 + 70*frame, elevation: {by_frame(25, 20, 8, 30, 30)}}}
  camera:
    azimuth: -80 + 50*frame
    elevation: {by_frame(15, 90, 30, 40, 40)}
    distance: {by_frame(1, 1.4, 0.6, 1, 1)}
    fov: 60
""", 320, 180)
    # Drawn by marching every ray, and a second one to the light, a texel at a time.
    plain = decode(ROOT / "tests/fixtures/plain-rays.webp", "rgb24", "u1") / 255
    for picture, reference in zip(sequence(stills, "beams", 5), plain.reshape(5, 180, 320, 3)):
        assert reference.std() > 0.1 and psnr(picture, reference) > 33


@pytest.mark.parametrize("camera", ["false", "true"])
def test_what_is_kept_from_the_last_frame_does_not_show(tmp_path, camera):
    # One thing changes in each frame, and the film is drawn forwards and backwards.
    stills = Stills(tmp_path, f"""
params: {{k: frame}}
system:
  maps:
    - {{scale: 0.5, fixed: [0, 1 - 0.2*(k>0)]}}
    - {{scale: 0.5, fixed: [-1, -1]}}
    - {{scale: 0.5, fixed: [1, -1]}}
escape: {{radius: 2, center: [0, 0], precision: 1/(16 + 8*(k>1))}}
view: {{center: [0, 0], width: 3, rotate: 20*(k>2)}}
color:
  palette: [[0, 0, 0.5*(k>3)], "#f80", "#fff"]
  offset: 0.2*(k>4)
  cycles: 1 + (k>5)
  attractor: [1, k>6, 0]
relief:
  height: (0.1 + 0.1*(k>7)) * (1 - 2*(k>8))
  light: {{azimuth: 90*(k>9), elevation: 20 + 20*(k>10)}}
  camera: {camera}
""", 64, 48)
    forwards = sequence(stills, "forwards", 12)
    assert np.diff(forwards, axis=0).any(axis=(1, 2, 3)).all()
    assert np.array_equal(forwards[::-1],
                          sequence(stills, "backwards", 12, "--set", "params.k=11-frame"))


@pytest.mark.parametrize("change",
                         ["view.rotate=50*k", "color.offset=k/7", "view.rotate=50*floor(k/3)"])
def test_the_part_of_a_landscape_that_is_left_undrawn_does_not_show(tmp_path, change):
    # A narrow view that jumps about, so that what it left out before is stale in another way.
    stills = Stills(tmp_path, GASKET + """
params: {k: frame}
view: {center: [0, 0], width: 1.2}
relief:
  height: 0.08 + 0.05*sin(k)
  light: {azimuth: 110*k, elevation: 22 + 18*cos(2*k)}
  camera: {azimuth: 140*k, elevation: 45 + 40*sin(3*k), distance: 0.6 + 0.3*cos(k), fov: 25}
""", 480, 96)
    options = ["--set", change]
    forwards = sequence(stills, "forwards", 8, *options)
    assert forwards.std(axis=(1, 2)).max(axis=1).min() > 0.01
    assert np.array_equal(forwards[::-1],
                          sequence(stills, "backwards", 8, *options, "--set", "params.k=7-frame"))


@pytest.mark.quick
def test_a_frame_of_a_sequence_is_the_still_to_the_last_bit(tmp_path):
    run("render", ZIGZAG, "--size", "96x64", "--frames", "40-41", "-o", tmp_path / "%d.npy")
    still = Stills(tmp_path, ZIGZAG).field("--frame", 41)
    assert np.array_equal(still, np.load(tmp_path / "41.npy"))


@pytest.mark.parametrize("options", [
    [], ["--quality", "draft", "relief=true"], ["--quality", "best", "relief=true"],
    ["--quality", "best", "color.background=transparent"]])
@pytest.mark.quick(cases=1)
def test_tiles_leave_no_seams(tmp_path, options):
    stills = Stills(tmp_path, PLAIN, 135, 277)
    whole = stills.rgba("--method", "tree", *options, bits=8)
    tiled = stills.rgba("--method", "tree", *options, bits=8, env=POOR_DEVICE)
    assert steps(whole, tiled) < 1.5 and np.mean(whole != tiled) < 0.001


@pytest.mark.quick
def test_tiles_leave_no_seams_in_a_film_or_a_field(tmp_path):
    stills = Stills(tmp_path, PLAIN, 262, 258)
    tree = ["--method", "tree"]
    assert np.abs(stills.field(*tree) - stills.field(*tree, env=POOR_DEVICE)).max() < 1e-5
    for whole, tiled in zip(stills.yuv(*tree), stills.yuv(*tree, env=POOR_DEVICE)):
        assert np.abs(whole - tiled).max() <= 1 and np.mean(whole != tiled) < 0.001


def test_a_distance_field_fits_a_small_device_too(tmp_path):
    stills = Stills(tmp_path, PLAIN + "color: {field: distance}", 256, 270)
    assert psnr(stills.rgb(bits=8), stills.rgb(bits=8, env=POOR_DEVICE)) > 40


def test_a_tiled_landscape_is_as_symmetric_as_its_ground(tmp_path):
    stills = Stills(tmp_path, GASKET + "relief: {camera: true, light: {azimuth: 90}}", 280, 100)
    picture = stills.rgb("--method", "tree", "view={center: [0, 0], width: 3}", env=POOR_DEVICE)
    assert picture.std() > 0.1 and psnr(picture, picture[:, ::-1]) > 35


@pytest.mark.unsanitized
def test_a_poster_in_relief_is_lit_like_its_preview(tmp_path):
    scene = SCENES / "relief.yaml"
    preview = Stills(tmp_path, scene, 2048, 4).rgb()
    poster = Stills(tmp_path, scene, 8192, 16).rgb()
    assert psnr(block_means(poster, 4), preview) > 30
