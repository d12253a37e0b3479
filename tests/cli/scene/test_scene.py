"""Scenes, through `info` and `new`: what they come to, and how a bad one is refused."""
import json
import math
import os
import re


import numpy
import pytest
from support import ROOT, ZIGZAG, run

SEEDS = ROOT / "tests/fuzz/seeds"
PAIR = SEEDS / "scene/pair.ifs"
LINE = "system: {maps: [{scale: 0.5, fixed: [0, 0]}, {scale: 0.5, fixed: [1, 0]}]}\n"


def info(path, *options, **more):
    return json.loads(run("info", path, "--json", *options, **more).stdout)


def sets(*settings):
    return [word for setting in settings for word in ("--set", setting)]


@pytest.fixture
def write(tmp_path):
    def write(text, name="s.yaml", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name
    return write


@pytest.mark.quick
def test_info_describes_the_zigzag():
    facts = info(ZIGZAG, "--set", "D=1.5", "--frame", 75)
    assert (facts["frames"], facts["frame"], facts["t"]) == (375, 75, 0.2)
    assert facts["size"] == [1280, 720]
    assert facts["contraction"] == pytest.approx(0.66827, abs=1e-5)
    assert facts["depth"] == pytest.approx(math.log(0.001) / math.log(facts["params"]["L"]))
    assert facts["dimension"] == pytest.approx(1.5)
    assert facts["disc"] == {"center": [0, 0], "radius": 8}
    assert facts["view"] == {"center": [0, 0], "width": 2, "rotate": 0}
    assert len(facts["maps"]) == len(facts["envelope"]) == 3
    assert 0.5 <= facts["box"][1] <= facts["ball"]["radius"]


def test_plain_info_has_the_keys_of_the_json():
    lines = run("info", ZIGZAG).stdout.splitlines()
    assert [line.split()[0] for line in lines if line[0] != " "] == list(info(ZIGZAG))


def test_what_is_undefined_is_null():
    facts = info(SEEDS / "scene/julia.yaml")
    assert [facts[key] for key in ("dimension", "ball", "envelope")] == [None] * 3
    assert (facts["maps"], facts["julia"]) == ([], [-0.75, 0])


def test_a_3d_entry_gets_a_box_but_no_picture(write):
    path = write("rod (3D) {\n.5 0 0 0 .5 0 0 0 .5 0 0 0 .5\n.5 0 0 0 .5 0 0 0 .5 1 2 3 .5\n}\n",
                 "space.ifs")
    assert info(path)["box"] == pytest.approx([0, 2, 0, 4, 0, 6], abs=1e-4)
    assert info(write("system: {file: space.ifs, entry: ROD}")) == info(path)
    assert "3D" in run("still", path, "-o", path.with_suffix(".png"), status=2).stderr


def test_a_scene_may_come_through_a_pipe():
    assert json.loads(run("info", "/dev/stdin", "--json", input=LINE).stdout)["dimension"] == 1


BAD_SCENES = [
    ("", "1:1", "empty"),
    (LINE + "veiw: {}", "2:1", "did you mean 'view'"),
    (LINE + "radius: 8", "2:1", "belongs in escape"),
    (LINE + "view: {}\nview: {}", "3:1", "repeated"),
    (LINE + "version: 2\nsound: on", "2:10", "newer"),
    (LINE + "escape:\n  radius: 8,5", "3:12", "decimal comma"),
    (LINE + "escape: {radius: 8,5}", "2:20", "decimal comma"),
    (LINE + "view: {center: [0,5, 1]}", "2:16", "decimal comma"),
    (LINE + "view: {center: [min(1, 2)]}", "2:17", "comma splits"),
    (LINE + "params: {x: {solve: pow(x, 2), between: [0, 1]}}", "2:21", "comma splits"),
    (LINE + "params: {a: b, b: c + 1, c: a}", "2:13", "cycle: a -> b -> c -> a"),
    (LINE + "params: {x: {solve: x^2 + 1, between: [0, 1]}}", "2:21", "no root"),
    (LINE + "params: {a: 1/(frame - 17)}", "2:13", r"not finite.*\(at frame 17\)"),
    (LINE + "params: {a: t=3}", "2:14", "lone ="),
    (LINE + "params: {a: 2pi}", "2:14", "operator"),
    (LINE + "params: {a: rnd()}", "2:13", "unknown function"),
    (LINE + "params: {t: 1}", "2:10", "built in"),
    (LINE + "params: {a: {keys: [[1, 0], [0, 1]]}}", "2:29", "must rise"),
    (LINE + "params: {a: {keys: [[0, 1], [1, 0]], ease: geometric}}", "2:33", "cross 0"),
    (LINE + "view: {width: 1 - t}", "2:15", r"above 0.*\(at frame 249\)"),
    (LINE + "escape: {radius: 0.3, center: [0, 0]}", "2:18", "radius of 1 would do"),
    (LINE + "escape: {radius: 2 - 2*t^9 + 1e-9, center: [0, 0]}", "2:18", r"\(at frame 231\)"),
    (LINE + "color:\n  background: #000", "3:14", "# starts a comment"),
    (LINE + "color:\n  palette: [#000, #fff]\n", "3:13", "# starts a comment"),
    (LINE + "color: {palette: lost.map}", "2:18", "cannot open"),
    (LINE + "view:\n\twidth: 2", "3:1", "tabs"),
    (LINE + "---\n" + LINE, "2:1", "second document"),
    ("system: {maps: [{scale: 0.5, name: top, after: [tpo]}]}", "1:49", "did you mean 'top'"),
    ("system: {generator: [[0, 0], [1, 1], [0, 0]]}", "1:38", "must end away"),
    ("system: {julia: [0, 1]}\ncolor: {field: index}", "2:16", "only the fields"),
    ("system: {tour: [fern, dragon]}", "1:17", "needs a `file`"),
]

BOMB = "a0: &a0 [x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 8}]\n" for i in range(12))

PAST_LIMITS = [
    ("[" * 100000, r"1:\d+", "nested too deeply"),
    (BOMB, r"\d+:\d+", "too many values"),
    ("a: &a [*a]", "1:8", "no anchor"),
    ("#" * (8 << 20) + "\n", "1:1", "too large"),
    (LINE + "params: {a: " + "1+" * 2048 + "1}", "2:13", "too long"),
    ("system: {maps: [" + "{scale: 0.01}, " * 4097 + "]}", "1:16", "limit is 4096"),
    (LINE + "video: {frames: 1000001}", "2:17", "at most 1000000"),
    (LINE + "video: {seconds: 1e300}", "2:18", "1 to 1000000"),
    (LINE + "video: {size: 16385x2}", "2:15", "1 to 16384"),
]


@pytest.mark.parametrize("case", BAD_SCENES + PAST_LIMITS, ids=lambda case: case[2])
@pytest.mark.sanitized
@pytest.mark.quick
def test_bad_input_is_refused_with_place_and_cause(write, case):
    text, place, cause = case
    result = run("info", "s.yaml", status=2, cwd=write(text).parent)
    assert re.match(rf"s\.yaml:{place}: .*{cause}", result.stderr), result.stderr
    assert result.stdout == ""


def test_an_odd_size_is_refused_at_its_place(write):
    folder = write(LINE + "video: {size: 65x48}").parent
    assert "s.yaml:2:15: " in run("render", "s.yaml", status=2, cwd=folder).stderr


def test_a_scene_at_the_limits_loads(write):
    maps = "".join(f"- {{scale: 1/64, translate: [{i % 64}, {i // 64}]}}\n" for i in range(4096))
    facts = info(write("video: {size: 16384x16384, frames: 1000000}\nsystem:\n maps:\n"
                       + maps.replace("- ", " - ")), "--frame", 999999)
    assert (facts["t"], len(facts["maps"])) == (1, 4096)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends_change_nothing(write, encoding):
    text = ZIGZAG.read_text().replace("Zigzag", "Zigzag é")
    assert info(write(text.replace("\n", "\r\n"), "other.yaml", encoding)) == info(write(text))


@pytest.mark.quick
def test_overrides_reach_any_key_in_order():
    facts = info(ZIGZAG, *sets("video.seconds=2", "view.center=[0, 1]", "view.center.0=k",
                               "params.k=3", "k=0.25", "D.keys[0][1]=1.5", "video.size=4k"))
    assert (facts["frames"], facts["size"]) == (50, [3840, 2160])
    assert facts["view"]["center"] == [0.25, 1]
    assert facts["params"]["D"] == 1.5


@pytest.mark.quick
def test_an_override_displaces_its_rivals_and_null_removes():
    facts = info(ZIGZAG, *sets("system.julia=[0, 1]", "escape=null", "color.background=#123"))
    assert facts["julia"] == [0, 1]
    assert facts["disc"]["radius"] != 8


@pytest.mark.parametrize("setting, cause", [
    ("d=1", "did you mean 'D'"), ("frames=5", "'video.frames'"), ("D=1,5", "decimal comma"),
    ("video.frame=5", "did you mean 'frames'"), ("system.generator.4=[0, 0]", "no item '4'"),
    ("view.width=0", "above 0"), ("view.center=[0", "not YAML"), ("D=", "missing"),
])
@pytest.mark.quick
def test_a_bad_override_is_named(setting, cause):
    message = run("info", ZIGZAG, "--set", setting, status=2).stderr
    assert message.startswith(f"--set {setting}: ") and cause in message, message


@pytest.mark.parametrize("name", ["null", "[x]", "a:b", "#1", "007", "*a"])
def test_an_entry_name_stays_text(write, name):
    body = " {\n.5 0 0 .5 0 0 .5\n.5 0 0 .5 1 1 .5\n}\n"
    path = write("first" + body + name + body, "odd.ifs")
    assert info(path, "--set", f"system.entry={name}")["title"] == name
    assert info(path, "--entry", name)["title"] == name
    assert info(write(run("new", path, "--entry", name).stdout))["title"] == name


def test_a_tilde_is_the_home_folder(tmp_path):
    (tmp_path / "own.map").write_text("1 2 3\n")
    run("still", ZIGZAG, "--size", "240p", "--set", "color.palette=~/own.map", "-o", "~/out/a.png",
        env={**os.environ, "HOME": str(tmp_path)}, cwd=tmp_path)
    assert "1 2 3" in run("info", tmp_path / "out" / "a.png").stdout


@pytest.mark.quick
def test_paths_are_relative_to_the_scene(tmp_path):
    assert len(info(SEEDS / "scene/tour.yaml", cwd=tmp_path)["maps"]) == 4


def test_the_starter_is_a_loop_that_moves(write):
    path = write(run("new").stdout)
    assert info(path)["loop"]
    assert info(path)["maps"] != info(path, "--frame", 50)["maps"]


def test_an_entry_is_written_out_with_its_own_probabilities(write):
    rows = "".join(f".5 0 0 .5 {i} 0 {p}\n" for i, p in enumerate((".01", ".85", ".07", ".07")))
    scene = run("new", write("four {\n" + rows + "}\n", "four.ifs")).stdout
    assert re.findall(r"weight: (.*)}", scene) == ["0.01", "0.85", "0.07", "0.07"]


@pytest.mark.quick
def test_info_on_a_picture_prints_its_scene_and_overrides(tmp_path):
    run("still", ZIGZAG, "--size", "32x32", "--set", "D=1.25", "-o", tmp_path / "z.png")
    printed = run("info", tmp_path / "z.png").stdout
    assert ZIGZAG.read_text() in printed and "D=1.25" in printed
    run("info", tmp_path / "z.png", "--set", "D=1.5", status=2)


def pixels(scene, path):
    run("still", scene, "--size", "96x64", "-o", path)
    return numpy.load(path) if path.suffix == ".npy" else path.read_bytes().split(b"IDAT", 1)[1]


@pytest.mark.parametrize("collection", [PAIR, SEEDS / "flame/features.flame"])
@pytest.mark.quick(cases=1)
def test_an_entry_written_out_draws_the_same(write, collection, tmp_path):
    scene = write(run("new", collection).stdout)
    assert info(scene) == info(collection)
    assert numpy.array_equal(pixels(scene, tmp_path / "a.npy"),
                             pixels(collection, tmp_path / "b.npy"))
    assert pixels(scene, tmp_path / "a.png") == pixels(collection, tmp_path / "b.png")
