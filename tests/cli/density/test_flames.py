"""Flames as files: against flam3, in animations, written out as scenes, and their defaults."""
import json
import os
import subprocess

import numpy as np
import pytest

from flames import (HEIGHT, WIDTH, compare_entries, flam3, flame, likeness, palette, read_pictures,
                    write, xform)
from pictures import Stills, steps
from support import run

FIRST = xform("0.6 0.3 -0.3 0.6 0.5 0.1", color=0, julian=0.9, julian_power=3)
SECOND = xform("0.5 -0.2 0.1 0.7 -0.4 0.3", color=1, swirl=0.7, linear=0.4)
BODY = FIRST + SECOND
LINEAR = "".join(xform(f"0.5 0.1 -0.1 0.5 {x} {y}", color=i / 2, linear=1)
                 for i, (x, y) in enumerate([(-0.6, 0.5), (0.6, 0.5), (0, -0.6)]))
LENS = xform("0.9 0.2 -0.2 0.9 0.1 0", "finalxform", color=0.5, color_speed=0.3, eyefish=1)

FEATURES = {
    "post": flame(FIRST + SECOND.replace("/>", ' post="0.8 0.4 0 1.1 0.3 -0.2"/>')),
    "xaos": flame(FIRST.replace("/>", ' chaos="0 1 3"/>') + SECOND + LINEAR),
    "final": flame(BODY + LENS),
    "final by chance": flame(BODY + LENS.replace("/>", ' opacity="0.4"/>')),
    "opacity": flame(FIRST.replace("/>", ' opacity="0.6"/>') + SECOND),
    "symmetry": flame(BODY + '<symmetry kind="-4"/>'),
    "old symmetry": flame(FIRST.replace("/>", ' symmetry="0.7"/>') + SECOND),
    "camera": flame(BODY, center="0.3 -0.2", rotate=35, zoom=0.6),
    "tone": flame(BODY, brightness=30, gamma=2, vibrancy=0.4, gamma_threshold=0.2),
    "highlights": flame(BODY, brightness=60, gamma=1.5, highlight_power=0.7),
    "clipped highlights": flame(BODY, brightness=60, gamma=1.5, highlight_power=-0.4),
    "background": flame(BODY, background="0.2 0.3 0.5"),
    "filter": flame(BODY, supersample=3, filter=3),
    "estimator": flame(BODY, estimator_radius=14, estimator_minimum=4, estimator_curve=0.3),
    "numbered palette": flame(BODY, "", palette=27, hue=0.3),
    "linear": flame(LINEAR, supersample=2, estimator_radius=0),
    "linear with xaos and a final": flame(
        LINEAR.replace("/>", ' chaos="3 0 1"/>', 1) + LENS.replace("eyefish", "linear"),
        supersample=2, estimator_radius=0),
}


@pytest.mark.unsanitized
@pytest.mark.quick
def test_each_feature_draws_as_in_flam3(tmp_path):
    scores = compare_entries(tmp_path, FEATURES)
    assert {name: score for name, score in scores.items() if score < 40} == {}


def play(source, *words):
    run("render", source, *words, "-o", source.with_name("ours-%03d.png"))
    return read_pictures(source.parent.glob("ours-*.png"))


OTHER = xform("0.1 0.8 -0.8 0.1 0 0.4", color=0.3, curl=1, curl_c2=0.4) + LINEAR + LENS


@pytest.mark.unsanitized
@pytest.mark.parametrize("settings", [
    {"temporal_samples": 1, "interpolation_type": "linear", "palette_interpolation": "rgb"},
    {"temporal_samples": 1}, {"temporal_samples": 100}], ids=["linear", "log", "blurred"])
@pytest.mark.quick(cases=1)
def test_a_file_with_times_plays_as_in_flam3(tmp_path, settings):
    source = write(tmp_path / "film.flam3", [
        flame(BODY, time=0, **settings),
        flame(OTHER, palette(0.3), time=4, scale=25, rotate=40, gamma=2, **settings),
        flame(SECOND + FIRST, time=7, **settings)])
    ours, theirs = play(source), flam3("flam3-animate", source)
    assert len(ours) == len(theirs) == 7
    assert min(likeness(*pair) for pair in zip(ours, theirs)) > 34


def test_a_smooth_file_follows_flam3s_spline(tmp_path):
    source = write(tmp_path / "film.flam3", [
        flame(FIRST + SECOND.replace("-0.4 0.3", shift), time=3 * i, temporal_samples=1,
              scale=scale, interpolation="smooth" if i == 1 else "linear")
        for i, (shift, scale) in enumerate([("2 -2", 30), ("0 0", 15), ("0.4 0.3", 20), ("-2 -2",
                                                                                         8)])
    ])
    assert min(map(likeness, play(source), flam3("flam3-animate", source))) > 36


@pytest.mark.quick
def test_spin_is_the_loop_of_flam3(tmp_path):
    source = write(tmp_path / "one.flam3", [flame(BODY + '<symmetry kind="2"/>' + LENS)])
    env = os.environ | {"rotate": str(source), "frame": "1", "nframes": "5"}
    turned = subprocess.run(["flam3-genome"], env=env, capture_output=True, check=True).stdout
    (tmp_path / "turned.flam3").write_bytes(turned)
    ours = play(source, "--set", "system.spin=360*t", "--set", "video={frames: 5, loop: true}",
                "--frames", "0-2")
    assert min(map(likeness, ours, flam3("flam3-render", tmp_path / "turned.flam3"))) > 36


@pytest.mark.quick
def test_a_morph_and_a_tour_blend_flames_as_a_file_does(tmp_path):
    write(tmp_path / "two.flame",
          [flame(BODY, name="a", time=0),
           flame(OTHER, palette(0.3), name="b", time=4)])
    pictures = [
        Stills(tmp_path, f"video: {{frames: 5}}\nsystem: {system}").rgb("--frame", 1)
        for system in [
            "{file: two.flame, time: frame}", "{morph: {file: two.flame, from: a, to: b}}",
            "{tour: {file: two.flame, systems: [a, b], hold: 0, ease: linear}}", "{file: two.flame}"
        ]
    ]
    assert np.array_equal(pictures[0], pictures[1]) and np.array_equal(pictures[0], pictures[2])
    assert steps(pictures[0], pictures[3]) > 50


def test_the_flames_of_a_pack_do_not_blur_into_each_other(tmp_path):
    stills = Stills(
        tmp_path,
        write(tmp_path / "pack.flame",
              [flame(BODY, name="a", time=0), flame(OTHER, time=1)]))
    assert np.array_equal(stills.rgb(), stills.rgb("--entry", "a"))


@pytest.mark.parametrize("name", ["xaos", "final by chance", "symmetry", "camera", "tone",
                                  "background", "linear with xaos and a final"])
@pytest.mark.quick(cases=1)
def test_new_writes_a_scene_that_draws_the_same(tmp_path, name):
    source = write(tmp_path / "one.flame", [FEATURES[name]])
    scene = run("new", source).stdout
    assert "variations: {" in scene and "file:" not in scene
    assert steps(Stills(tmp_path, scene).rgb(), Stills(tmp_path, source).rgb()) < 1


def test_a_numbered_palette_is_kept_in_the_recipe_or_missed_aloud(tmp_path):
    source = write(tmp_path / "one.flame", [FEATURES["numbered palette"]])
    run("still", source, "-o", tmp_path / "a.png")
    assert read_pictures([tmp_path / "a.png"]).shape == (1, HEIGHT, WIDTH, 3)
    assert "flam3-palette-27.map" in run("info", tmp_path / "a.png", "--json").stdout
    result = run("info", source, env=os.environ | {"flam3_palettes": str(tmp_path / "none")})
    assert "palette 27 was not found" in result.stderr


@pytest.mark.parametrize("words",
                         [["--method", "auto"], ["--method", "tree"], ["escape.thickness=0.005"],
                          ["color.halo=true"], ["--renderer", "1"]], ids=" ".join)
def test_a_linear_entry_keeps_distance_for_calls_that_meant_it(tmp_path, words):
    stills = Stills(tmp_path, write(tmp_path / "one.flame", [flame(LINEAR)]), 48, 32)
    assert np.array_equal(stills.rgb(*words), stills.rgb(*words, "color.field=distance"))


@pytest.mark.unsanitized
def test_which_field_a_linear_entry_has(tmp_path):
    named = Stills(tmp_path, write(tmp_path / "one.flame", [flame(LINEAR)]), 48, 32)
    imported = Stills(tmp_path, "system: {file: one.flame}", 48, 32)
    density = imported.rgb("color.field=density")
    assert np.array_equal(named.rgb(), density)
    assert np.array_equal(imported.rgb(), named.rgb("color.field=distance"))
    assert steps(imported.rgb(), density) > 100
    assert np.array_equal(named.field(), imported.field("color.field=distance"))
    facts = json.loads(run("info", named.scene, "--json").stdout)
    assert facts["size"] == [1280, 720] and facts["depth"] > 0 and facts["dimension"] > 1
    named.still("kept.png", "--method", "auto")
    assert "color.field=distance" in run("info", tmp_path / "kept.png").stdout


@pytest.mark.parametrize(
    "words, cause",
    [(["color.field=escape"], "one.flame:3:1: the variation 'julian' is not linear"),
     (["--method", "tree"], "cannot draw a flame that is not linear"),
     (["relief=true"], "a density cannot have relief"),
     (["system={maps: [{variations: {julain: 1}}]}"], "did you mean 'julian'"),
     (["system={maps: [{variations: {julian: 1, julian_pow: 2}}]}"
       ], "it has julian_power, julian_dist"),
     (["system={maps: [{variations: {curl_c1: 2}}]}"], "its variation has no weight"),
     (["system.time=1"], "whose `time` attributes rise")])
@pytest.mark.quick
def test_what_cannot_be_drawn_is_refused_by_name(tmp_path, words, cause):
    stills = Stills(tmp_path, write(tmp_path / "one.flame", [flame(BODY)]))
    assert cause in stills.still("a.png", *words, status=2).stderr
