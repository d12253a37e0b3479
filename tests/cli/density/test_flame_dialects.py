"""The forms of palette and interpolation that flam3 reads, and what other writers mean."""
import os
import subprocess

import numpy as np
import pytest

from flames import (compare_entries, draw_entries, flam3, flame, likeness, palette, read_pictures,
                    write, xform)
from pictures import Stills, steps
from support import run


def body(first=(), second=()):
    first = {"color": 0, "julian": 0.9, "julian_power": 3} | dict(first)
    second = {"color": 1, "swirl": 0.7, "linear": 0.4} | dict(second)
    return xform("0.6 0.3 -0.3 0.6 0.5 0.1", **first) + xform("0.5 -0.2 0.1 0.7 -0.4 0.3", **second)


def gasket(**first):
    corners = [("-0.9 0.7", first), ("0.9 0.7", {}), ("0 -0.8", {})]
    return "".join(xform(f"0.55 0.1 -0.1 0.55 {shift}", **dict(color=i / 2, linear=1) | more)
                   for i, (shift, more) in enumerate(corners))


def colors(**by_index):
    return "".join(f'<color index="{index[1:]}" {rest}/>' for index, rest in by_index.items())


def with_alpha(alpha):
    digits = "".join(f"{255 - i:02x}50{i:02x}{alpha(i):02x}" for i in range(256))
    return f'<palette count="256" format="RGBA">{digits}</palette>'


FADING = colors(i0='rgba="255 40 0 255"', i90='rgba="0 255 90 10"', i255='rgb="90 90 255" a="120"')
PALETTES = {
    "RGBA": flame(body(), with_alpha(lambda i: 255)),
    "RGBA, brighter than its alpha": flame(body(), with_alpha(lambda i: 70 + i // 2), brightness=1),
    "alpha": flame(body(), FADING),
    "alpha by the recursion": flame(gasket(), FADING, supersample=2, estimator_radius=0),
    "gaps": flame(body(), colors(i60='rgb="255 0 0"', i70='rgb="0 255 0"', i180='rgb="0 80 255"')),
    "short": flame(body(), '<colors count="3" data="00ff0000 0000ff00 004060ff"/>'),
    "two numbers": flame(body(), '<palette index0="5" hue0="0.2" index1="77" blend="0.3"/>'),
    "a number beside colours": flame(body(), palette=12),
}


@pytest.mark.unsanitized
@pytest.mark.quick
def test_each_form_of_palette_draws_as_in_flam3(tmp_path):
    scores = compare_entries(tmp_path, PALETTES)
    assert {name: score for name, score in scores.items() if score < 38} == {}


def worst_frame(source):
    run("render", source, "-o", source.with_name("ours-%03d.png"))
    ours, theirs = read_pictures(source.parent.glob("ours-*.png")), flam3("flam3-animate", source)
    assert len(ours) == len(theirs) > 1
    return min(map(likeness, ours, theirs))


MORE = (body({"julian": None, "julian_power": None, "blob": 1, "blob_low": 0.3, "blob_waves": 4}) +
        xform("0.1 0.8 -0.8 0.1 0 0.4", color=0.3, spherical=0.6) +
        xform("0.9 0.2 -0.2 0.9 0.1 0", "finalxform", color=0, color_speed=0.9, eyefish=1))
OTHER_COLORS = {"colors": palette(0.45)}
# What both keys say, and what only the second does.
TRANSITIONS = {
    "old": ({"interpolation_type": "old"}, {"body": MORE}),
    "older": ({"interpolation_space": "older"}, {"body": MORE}),
    "padding": ({}, {"body": MORE}),
    "sweep": ({"palette_interpolation": "sweep"}, OTHER_COLORS),
    "partly RGB": ({"palette_interpolation": "hsv_circular", "hsv_rgb_palette_blend": 0.6},
                   OTHER_COLORS),
    "alpha": ({}, {"colors": FADING}),
    "no first column": ({}, {"body": body().replace("0.5 -0.2 0.1 0.7", "0 0 -0.6 -0.4")}),
    "no second column": ({}, {"body": body().replace("0.5 -0.2 0.1 0.7", "-0.3 0.6 0 0")}),
    "a long turn": ({}, {"rotate": 300}),
    "another size": ({}, {"size": "192 144", "scale": 30}),
    "colours out of range": ({}, {"body": body({"color": -1, "color_speed": 1.8})}),
}


@pytest.mark.unsanitized
@pytest.mark.parametrize("name", TRANSITIONS)
@pytest.mark.quick(cases=1)
def test_each_transition_plays_as_in_flam3(tmp_path, name):
    both, second = TRANSITIONS[name]
    first = {"body": body(), "temporal_samples": 1, "time": 0} | both
    source = write(tmp_path / "film.flam3", [flame(**first), flame(**first | {"time": 3} | second)])
    assert worst_frame(source) > 36


@pytest.mark.unsanitized
def test_a_spline_pads_and_colours_as_in_flam3(tmp_path):
    source = write(tmp_path / "film.flam3", [
        flame(maps, palette(0.3 * i), time=2 * i, temporal_samples=1,
              interpolation="smooth" if i == 1 else None,
              interpolation_type=None if i else "linear")
        for i, maps in enumerate([body(), body(), MORE, body()])])
    assert worst_frame(source) > 36


@pytest.mark.unsanitized
def test_a_sequence_from_flam3_genome_plays_as_in_flam3(tmp_path):
    keys = write(tmp_path / "keys.flam3", [flame(body(), temporal_samples=1),
                                           flame(MORE, palette(0.4), temporal_samples=1)])
    env = os.environ | {"sequence": str(keys), "nframes": "3"}
    made = subprocess.run(["flam3-genome"], env=env, capture_output=True, check=True)
    (tmp_path / "film.flam3").write_bytes(made.stdout)
    assert worst_frame(tmp_path / "film.flam3") > 34


JWILDFIRE = "JWildfire V8.50"
RED_TO_BLUE = colors(i0='rgb="255 0 0"', i255='rgb="0 0 255"')
BY_GREEN = RED_TO_BLUE + colors(i99='rgb="0 255 0"')
# flam3 makes half the opacity a tenth as dense, and this half as dense.
HALF = 0.5 ** np.log10(2)


def target(rgb, symmetry=0):
    return {"color_type": "TARGET", "targetcolor": rgb, "symmetry": symmetry}


def moved(name, priority, weight=0.5, **more):
    return {name: weight, f"{name}_fx_priority": priority} | more


def final(**more):
    return xform("1 0 0 1 0.2 0", "finalxform", linear=1, color=0, **more)


# What is written, and a plainer way to say the same.
MEANINGS = {
    "opacity": (flame(body({"opacity": 0.5}), version="Apophysis 7x Version 15D"),
                flame(body({"opacity": HALF}))),
    "no colour": (flame(body({"color_type": "NONE"})), flame(body({"color_speed": 0}))),
    "a final": (flame(body() + final(opacity=0.3), version=JWILDFIRE),
                flame(body() + final(color_type="DIFFUSION", symmetry=1), version=JWILDFIRE)),
    "targets": (flame(body(target("1 0 0"), target("0 0 1"))), flame(body(), RED_TO_BLUE)),
    "targets in the palette": (flame(body(*2 * [{"color_type": "TARGETG"}]), BY_GREEN),
                               flame(body(), RED_TO_BLUE)),
    "a target in a linear flame": (flame(gasket() + final(**target("0 1 0", -1))),
                                   flame(gasket() + final(), colors(i0='rgb="0 255 0"'))),
    "a term before the sum": (
        flame(body((), moved("linear3D", -1))),
        flame(body().replace("0.5 -0.2 0.1 0.7 -0.4 0.3", "0.75 -0.3 0.15 1.05 -0.6 0.45"))),
    "a term after the sum": (flame(gasket(**moved("bubble", 1))), flame(gasket(bubble=0.5))),
    "a blur before the sum": (flame(body(moved("gaussian_blur", -1))),
                              flame(body({"pre_blur": 0.5}))),
    "a pre variation in the sum": (flame(body(moved("pre_bubble", 0))), flame(body())),
    "a pre blur in the sum": (flame(body(moved("pre_blur", 0))),
                              flame(body({"gaussian_blur": 0.5}))),
    "a post variation in the sum": (flame(gasket(**moved("post_bubble", 0, 1))),
                                    flame(gasket(linear=None, bubble=1))),
    "a dead end": (flame(body((), {"chaos": "0 0"}), version="EMBER-WIN-22.21.4.2"),
                   flame(body((), {"chaos": "1 0"}))),
}


@pytest.mark.unsanitized
@pytest.mark.quick
def test_the_writer_decides_what_an_xform_means(tmp_path):
    written, meant = zip(*MEANINGS.values())
    scores = map(likeness, draw_entries(write(tmp_path / "written.flame", written)),
                 draw_entries(write(tmp_path / "meant.flame", meant), "--method", "chaos"))
    assert {name: score for name, score in zip(MEANINGS, scores) if score < 42} == {}


@pytest.mark.parametrize("text", [
    flame(body(target("1 0.6 0"), moved("bubble", 1, color_type="NONE")) + gasket()),
    PALETTES["RGBA, brighter than its alpha"]], ids=["tints", "alpha"])
def test_new_writes_tints_stages_and_alpha(tmp_path, text):
    source = write(tmp_path / "one.flame", [text])
    scene = run("new", source).stdout
    assert steps(Stills(tmp_path, scene).rgb(), Stills(tmp_path, source).rgb()) < 4


def test_a_tint_fades_through_a_morph(tmp_path):
    def part(tint):
        return (f"{{maps: [{{scale: 0.5, translate: [1, 0], tint: {tint}}}, "
                f"{{scale: 0.7, rotate: 60, tint: {tint}}}]}}")

    ends = f"from: {part('red')}, to: {part('blue')}"
    morph = Stills(tmp_path, f"system: {{morph: {{{ends}, amount: 0.25}}}}").rgb()
    assert morph.max() > 0.5
    assert steps(morph, Stills(tmp_path, f"system: {part('[0.75, 0, 0.25]')}").rgb()) < 4
