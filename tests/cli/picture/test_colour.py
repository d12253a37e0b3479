"""Palettes, backgrounds and the scene's own shader."""
import json

import numpy as np
import pytest

from pictures import DEPTH, GASKET, PLAIN, Stills, block_means, classic, decode, steps, to_light
from support import SCENES, run

GREYS = ["color.palette=['#000', '#fff']", "color.blend=srgb"]


@pytest.fixture
def stills(tmp_path):
    """One sample a pixel, whose colour follows from the field there."""
    return Stills(tmp_path, PLAIN + "color: {antialias: false}")


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    return Stills(tmp_path_factory.mktemp("field"), PLAIN).field()


@pytest.mark.quick
def test_classic_follows_its_formula_at_every_depth_of_colour(stills, field):
    expected = classic(field, DEPTH)
    assert steps(stills.rgb(), expected) < 0.03
    assert steps(stills.rgb(bits=8), expected) < 1.1
    stills.still("light.exr")
    green, blue, red = decode(stills.folder / "light.exr", "gbrpf32le", "<f4").reshape(3, 64, 96)
    assert np.abs(np.stack([red, green, blue], -1) - to_light(expected)).max() < 1e-3


@pytest.mark.unsanitized
@pytest.mark.quick
def test_dither_keeps_a_slow_gradient_true_in_rgb_and_in_bt709(stills):
    close = "view={center: [0.9, 0.9], width: 0.02}"
    expected = classic(stills.field(close), DEPTH)
    assert steps(block_means(stills.rgb(close, bits=8), 4), block_means(expected, 4)) < 0.25
    luma = expected @ [0.2126, 0.7152, 0.0722]
    planes = [16 + 219 * luma, 128 + 224 * (expected[..., 2] - luma) / 1.8556,
              128 + 224 * (expected[..., 0] - luma) / 1.5748]
    for plane, wanted, side in zip(stills.yuv("--set", close), planes, (4, 8, 8)):
        assert np.abs(block_means(plane, 4) - block_means(wanted, side)).max() < 0.2


def test_dither_is_the_same_in_every_frame(stills):
    assert steps(stills.rgb("--frame", 7, bits=8), stills.rgb(bits=8)) == 0


@pytest.mark.quick
def test_offset_and_cycles_move_through_the_palette(stills, field):
    value = field / (DEPTH + 1)
    assert steps(stills.rgb(*GREYS)[..., 0], value) < 0.01
    moved = stills.rgb(*GREYS, "video.frames=5", "color.offset=t", "color.cycles=2.5", "--frame", 1)
    assert steps(moved[..., 0], (0.25 + 2.5 * value) % 1) < 0.02


def test_a_julia_set_runs_through_the_palette_by_its_logarithm(tmp_path):
    stills = Stills(tmp_path, "{system: {julia: [-0.8, 0.156]}, color: {antialias: false}}")
    depth = json.loads(run("info", stills.scene, "--json").stdout)["depth"]
    value = np.log1p(stills.field() / 2) / np.log1p((depth + 1) / 2)
    assert steps(stills.rgb(*GREYS)[..., 0], value) < 0.05


@pytest.mark.quick
def test_a_map_file_gives_its_colours_exactly(stills, field):
    colours = np.random.default_rng(1).integers(0, 256, (256, 3))
    np.savetxt(stills.folder / "random.map", colours, "%d")
    place = 256 * field / (DEPTH + 1)
    clear = (np.abs(place - place.round()) > 0.02) | (place == 0) | (place == 256)
    picture = stills.rgb("color.palette=random.map", bits=8)
    assert steps(picture[clear], colours[np.minimum(place, 255).astype(int)][clear] / 255) == 0


def test_an_unknown_palette_is_refused_at_its_place(tmp_path):
    stills = Stills(tmp_path, "color: {palette: embre}" + GASKET)
    assert "scene.yaml:1:18: unknown palette 'embre'" in stills.still("a.png", status=2).stderr


@pytest.mark.quick
def test_attractor_and_background_take_their_own_colours(stills, field):
    picture = 255 * stills.rgb("color.attractor='#ff8001'", "color.background='#102030'", bits=8)
    for where, colour in (field == DEPTH + 1, [255, 128, 1]), (field == 0, [16, 32, 48]):
        assert np.unique(picture[where].round(), axis=0).tolist() == [colour]
    between = (field > 0.5 * (DEPTH + 1)) & (field < DEPTH)
    assert steps(picture[between] / 255, classic(field, DEPTH)[between]) < 1.1


@pytest.mark.parametrize("options", [[], ["--quality", "best"], ["color.field=distance"]])
@pytest.mark.quick(cases=1)
def test_transparent_edges_keep_their_colour(tmp_path, options):
    picture = Stills(tmp_path, PLAIN).rgba("color.background=transparent",
                                           "color.palette=['#ff8000']", *options)
    alpha = picture[..., 3]
    assert alpha[0, 0] == 0 and alpha.max() > 0.99 and np.sum((alpha > 0.1) & (alpha < 0.9)) > 50
    assert steps(picture[alpha > 0.001][:, :3], np.array([1, 128 / 255, 0])) < 0.1


@pytest.mark.parametrize("kind", ["escape", "levels", "index", "distance"])
def test_colours_do_not_depend_on_the_size_in_pixels(tmp_path, kind):
    scene = GASKET + f"color: {{field: {kind}, palette: dusk}}"
    small, large = Stills(tmp_path, scene, 64, 48), Stills(tmp_path, scene, 192, 144)
    tree = ["--method", "tree"]
    difference = np.abs(small.rgb(*tree) - large.rgb(*tree)[1::3, 1::3])
    # The lines of a distance field are a pixel wide at any size.
    away = small.field(*tree) > 0.05 if kind == "distance" else ...
    assert 255 * difference[away].max() < 1


@pytest.mark.quick
def test_an_index_field_gives_each_piece_its_own_hue(stills, field):
    picture = stills.rgb("color.field=index", "color.address=1", bits=8)
    assert len(np.unique((picture[field == DEPTH + 1] > 0.62), axis=0)) == 3
    assert picture[field == 0].max() < 0.1


def test_the_ferns_stem_is_as_bright_as_its_leaves(tmp_path):
    stills = Stills(tmp_path, SCENES / "fern.yaml", 96, 128)
    picture = stills.rgb("view={center: [0.2, 5], width: 8}", "color.palette=glow", bits=8)
    # Rows 122 and 123 are below the lowest leaf.
    assert picture[122:124, :, 1].max(1).min() > 0.7 and picture[:, :5].max() < 0.15


def test_an_endless_zoom_ends_as_it_began(tmp_path):
    stills = Stills(tmp_path, SCENES / "zoom.yaml")
    first, middle, last = (stills.rgb("video.loop=false", "video.frames=17", "--frame", frame,
                                      "--method", "tree") for frame in (0, 7, 16))
    assert steps(first, last) < 0.5 and steps(first, middle) > 50


@pytest.mark.quick
def test_a_shader_is_given_the_field_the_place_the_time_and_the_parameters(stills):
    (stills.folder / "own.glsl").write_text("""#version 300 es
        uniform float declared;
        vec4 shade(Pixel p) {
            float side = step(0.0, p.view.y);
            return vec4(p.field / (p.depth + 1.0), dot(p.position, vec2(x, 0.05)) + 0.5,
                        t * side + declared, 1.0);
        }""")
    settings = ["params={x: 0.1, step: 2, half: 3, declared: 0.125}", "video.frames=5",
                "view={center: [1, 0], width: 3, rotate: 90}", "color.shader=own.glsl",
                "--method", "tree"]
    picture = stills.rgb(*settings, "--frame", 1)
    down, across = (np.mgrid[:64, :96] + 0.5 - [[[32]], [[48]]]) * 3 / 96
    expected = [stills.field(*settings) / (DEPTH + 1), 0.1 * (1 + down) + 0.05 * across + 0.5,
                0.25 * (down < 0) + 0.125]
    assert steps(picture, np.stack(expected, -1)) < 0.05


@pytest.mark.parametrize("text, place, cause", [
    ("// One\n\nvec4 shade(Pixel p) {\n    return vec4(nothing);\n}\n", "own.glsl:4:", "nothing"),
    ("vec4 colour(Pixel p) { return p.color; }\n", "own.glsl:1:", "vec4 shade(Pixel p)"),
])
@pytest.mark.quick(cases=1)
def test_a_fault_in_a_shader_is_reported_at_its_line(stills, text, place, cause):
    (stills.folder / "own.glsl").write_text(text)
    message = stills.still("a.png", "color.shader=own.glsl", status=2).stderr
    assert place in message and cause in message
    assert not (stills.folder / "a.png").exists()
