"""Sweeps: their values, names, index and contact sheet."""
import json
import shlex
import signal
import subprocess

import numpy
import pytest

from jobs import Watched, decoded, events, kill_after, make_scene, names
from support import run

SWEEP = ("sweep", "scene.yaml")
PAIR = "{\n .4 0 0 .4 0 0 .5\n .4 0 0 .4 1 %s .5\n}\n"
COLLECTION = f"a/b {PAIR % 0}twin {PAIR % 1}twin {PAIR % -1}broken {{\n 1 2 x\n}}\na_b {PAIR % 2}"


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


def combinations(path):
    return json.loads(path.read_text())["combinations"]


def pixels(path):
    data = subprocess.check_output(["ffmpeg", "-v", "error", "-i", path, "-f", "image2pipe",
                                    "-pix_fmt", "rgb24", "-c:v", "ppm", "-"])
    _, size, _, body = data.split(b"\n", 3)
    width, height = map(int, size.split())
    return numpy.frombuffer(body, numpy.uint8).reshape(height, width, 3)


def find(picture, sheet):
    """The top and left of the one place where the sheet has the picture."""
    height, width, _ = picture.shape
    places = [(y, x) for y, x in numpy.argwhere((sheet == picture[0, 0]).all(axis=2))
              if numpy.array_equal(sheet[y:y + height, x:x + width], picture)]
    assert len(places) == 1
    return places[0]


@pytest.mark.quick
def test_every_combination_is_rendered_indexed_and_on_the_sheet(folder):
    seen = events(*SWEEP, "--vary", "view.center=[0,0],[0.5, 0]", "--vary", "turn=0:60:3", "-o",
                  "out/{#}-{turn}.png", "--sheet", "sheet.png", cwd=folder)
    assert sum(event["event"] == "device" for event in seen) == 1
    index = combinations(folder / "out" / "index.json")
    assert [(*row["values"].values(), row["file"], row["state"]) for row in index[2:4]] == [
        ("[0,0]", "60", "out/3-60.png", "done"), ("[0.5, 0]", "0", "out/4-0.png", "done")]
    run("still", "scene.yaml", "--set", "view.center=[0.5, 0]", "--set", "turn=30", "-o", "one.png",
        cwd=folder)
    assert (folder / "one.png").read_bytes() == (folder / "out" / "5-30.png").read_bytes()
    sheet = pixels(folder / "sheet.png")
    places = [find(pixels(folder / row["file"]), sheet) for row in index]
    assert places == sorted(places) and len({top for top, _ in places}) == 2
    labels = [sheet[top + 48:top + 76, left:left + 96] for top, left in places]
    assert len({label.tobytes() for label in labels}) == 6


@pytest.mark.quick
def test_a_sweep_of_films_resumes_within_a_film(folder):
    command = (*SWEEP, "--vary", "turn=0,1,2", "--frames", "0-11", "--chunk", 2, "-o", "{turn}.mp4",
               "--sheet", "sheet.png")
    with Watched(*command, cwd=folder) as sweep:
        sweep.until("chunk", 7)
        sweep.process.send_signal(signal.SIGTERM)
        assert sweep.finish()[0] == 143
    states = [row["state"] for row in combinations(folder / "index.json")]
    assert states == ["done", "pending", "pending"]
    seen = events(*command, cwd=folder)
    assert [e["output"] for e in seen if e["event"] == "already-made"] == ["0.mp4"]
    assert [e["kept"] > 0 for e in seen if e["event"] == "done"] == [True, False]
    assert len(decoded(folder / "1.mp4")) == 12
    assert names(folder) == ["0.mp4", "1.mp4", "2.mp4", "index.json", "scene.yaml", "sheet.png"]


@pytest.mark.unsanitized
def test_other_files_need_force_and_a_forced_sweep_resumes(folder):
    command = (*SWEEP, "--vary", "turn=1:6:6", "-o", "{turn}.png")
    (folder / "6.png").write_text("precious")
    assert "--force" in run(*command, cwd=folder, status=2).stderr
    assert names(folder) == ["6.png", "scene.yaml"]
    kill_after("combination", 2, *command, "--force", cwd=folder)
    assert "1.png: already made" in run(*command, "--force", cwd=folder).stderr
    assert "0 rendered, 6 already made" in run(*command, cwd=folder).stderr
    assert "6 rendered" in run(*command, "--force", cwd=folder).stderr


@pytest.mark.quick
def test_one_failure_does_not_stop_the_rest(folder):
    (folder / "2").write_text("in the way of a folder")
    run(*SWEEP, "--vary", "turn=1,2,3", "-o", "{turn}/a.png", cwd=folder, status=1)
    index = combinations(folder / "index.json")
    assert [row["state"] for row in index] == ["done", "failed", "done"]
    assert "Not a directory" in index[1]["error"] and (folder / "3" / "a.png").exists()


@pytest.mark.parametrize("jobs", [2, 1])
def test_edits_do_not_reach_a_sweep_that_has_started(folder, jobs):
    (folder / "a.map").write_text("255 0 0\n" * 256)
    (folder / "b.map").write_text("0 0 255\n" * 256)
    command = (*SWEEP, "--vary", "color.palette=a.map,b.map", "--vary", "turn=1:4:4",
               "--jobs", jobs, "-o", "out/{#}.png")
    before = {path: path.read_text() for path in folder.iterdir()}
    with Watched(*command, cwd=folder) as sweep:
        sweep.until("device")
        (folder / "scene.yaml").write_text("broken")
        (folder / "a.map").unlink()
        (folder / "b.map").write_text("0 255 0\n" * 256)
        assert sweep.finish()[0] == 0
    for path, text in before.items():
        path.write_text(text)
    assert "0 rendered, 8 already made" in run(*command, cwd=folder).stderr


@pytest.mark.unsanitized
def test_two_sweeps_in_one_folder_keep_both_listings(folder):
    def listings():
        return {path.name == "index.json": [row["file"] for row in combinations(path)]
                for path in folder.glob("*.json")}

    first, second = ((*SWEEP, "--vary", f"{name}=3,4", "-o", "{%s}-%s.png" % (name, tag))
                     for name, tag in (("turn", "a"), ("view.width", "b")))
    run(*first, cwd=folder)
    assert "whose index is now index-" in run(*second, cwd=folder).stderr
    assert listings() == {True: ["3-b.png", "4-b.png"], False: ["3-a.png", "4-a.png"]}
    run(*first, cwd=folder)
    run(*SWEEP, "--vary", "turn=2,3,4", "-o", "{turn}-a.png", cwd=folder)
    assert listings() == {True: ["2-a.png", "3-a.png", "4-a.png"], False: ["3-b.png", "4-b.png"]}
    assert len(list(folder.glob("*.json"))) == 2


@pytest.mark.sanitized
@pytest.mark.parametrize("values, form, expected", [
    ("1.1:1.5:4", "short", "1.1 1.2 1.4 1.5"), ("1.1,1.9", "short", "1.1 1.9"),
    ("1:1.01:4", "short", "1.000 1.003 1.007 1.010"), ("0:100:4", "short", "0 33 67 100"),
    ("1e-9:2e-9:4", "short", "1e-09 1.3e-09 1.7e-09 2e-09"), ("-0.001,2", ".2f", "0.00 2.00"),
    ("5,10", "03d", "005 010")])
@pytest.mark.quick
def test_a_format_shortens_the_numbers_in_names(folder, values, form, expected):
    listing = run(*SWEEP, "--vary", f"turn={values}", "-o", "{turn:%s}.png" % form, "--dry-run",
                  cwd=folder).stdout
    assert [line.split(".png")[0] for line in listing.splitlines()] == expected.split()


def test_values_stay_text_in_names(folder):
    values = ["../../up", "$(touch x)", "a%05d", "-rf", "a b;c", "é" * 200]
    run(*SWEEP, "--vary", "title=" + ",".join(values), "-o", "out/{title}.png", cwd=folder)
    assert names(folder) == ["out", "scene.yaml"]
    safe = ["_._.._up", "$(touch x)", "a_05d", "_rf", "a b;c", "é" * 40]
    assert names(folder / "out") == sorted(["index.json", *(f"{name}.png" for name in safe)])
    assert [row["values"]["title"] for row in combinations(folder / "out/index.json")] == values


@pytest.mark.parametrize("text, values", [
    ("1.1:1.7:4", "1.1 1.3 1.5 1.7"), ("-0.3:0.3:7", "-0.3 -0.2 -0.1 0 0.1 0.2 0.3"),
    ("2:9:1", "2"), ("1e-20:1:2", "1e-20 1"), ("min(1,2),1.50", "min(1,2) 1.50")])
@pytest.mark.quick
def test_a_dry_run_lists_the_values_and_writes_nothing(folder, text, values):
    listing = run(*SWEEP, "--vary", f"turn={text}", "-o", "new/{turn}.mp4", "--dry-run", cwd=folder)
    assert listing.stdout == "".join(f"new/{v}.mp4  turn={v}\n" for v in values.split())
    assert names(folder) == ["scene.yaml"]


@pytest.mark.parametrize("arguments, cause", [
    ("-o a.png", "--vary"),
    ("--vary turn=1,2", "--sheet"),
    ("--vary turn=1,2,1/0 -o {turn}.png", "turn=1/0"),
    ("--vary video.size=64x48,63x47 -o {video.size}.mp4", "63x47"),
    ("--vary tunr=1,2 -o {tunr}.png", "tunr"),
    ("--vary turn=1,2 -o a.png", "collide"),
    ("--vary turn=1,1 -o {turn}.png", "collide"),
    ("--vary title=a/b,a_b -o {title}.png", "collide"),
    ("--vary turn=1,2 -o {turn}.png --sheet ./2.png", "collide"),
    ("--vary turn=1,2 -o {D}.png", "nothing called 'D'"),
    ("--vary turn=1,2 -o {turn.png", "never closed"),
    ("--vary turn=1,2 -o {turn:s}.png", "such as .2f"),
    ("--vary turn=1,pi -o {turn:short}.png", "'pi' is not one"),
    ("--vary turn=1,1.5 -o {turn:d}.png", "whole numbers"),
    ("--vary turn=1,1.01 -o {turn:.1f}.png", "collide"),
    ("--vary turn=1,,2 -o {turn}.png", "empty"),
    ("--vary turn=1:2 -o {turn}.png", "FROM:TO:COUNT"),
    ("--vary turn=1:2:0.1 -o {turn}.png", "FROM:TO:COUNT"),
    ("--vary turn=1 --vary turn=2 -o {turn}.png", "twice"),
    ("--vary turn=0:1:999999999 -o {#}.png", "10000"),
    ("--vary turn=0:1:200 --vary view.width=1:2:200 -o {#}.png", "10000"),
    ("--vary turn=1,2 -o {turn}.png --index scene.yaml", "--force"),
    ("--vary turn=1,2 -o {turn}.mp4 --sheet a.png --frame 99", "no frame 99"),
])
@pytest.mark.sanitized
@pytest.mark.quick
def test_a_bad_sweep_is_refused_before_anything_is_written(folder, arguments, cause):
    assert cause in run(*SWEEP, *shlex.split(arguments), cwd=folder, status=2).stderr
    assert names(folder) == ["scene.yaml"]


@pytest.mark.quick
def test_every_entry_of_a_collection_is_tried(tmp_path):
    (tmp_path / "some.ifs").write_text(COLLECTION)
    command = ("sweep", "some.ifs", "--size", "64x48", "--vary")
    result = run(*command, "entry=*", "-o", "out/{entry}.png", cwd=tmp_path, status=1)
    assert "broken failed: some.ifs:" in result.stderr
    made = [tmp_path / row["file"] for row in combinations(tmp_path / "out" / "index.json")
            if row["state"] == "done"]
    assert [path.name for path in made] == ["a_b.png", "twin.png", "twin#2.png", "a_b~5.png"]
    run(*command, "entry=*", "--sheet", "sheet.png", cwd=tmp_path, status=1)
    sheet = pixels(tmp_path / "sheet.png")
    assert len({find(pixels(path), sheet) for path in made}) == 4
    again = run(*command, "entry=*", "--sheet", "sheet.png", cwd=tmp_path, status=1)
    assert "already made" in again.stderr
    run(*command, "entry=twin", "--sheet", "sheet.png", cwd=tmp_path, status=2)
    run(*command, "entry=twin,broken", "--sheet", "new.png", cwd=tmp_path, status=2)
    run(*command, "entry=*", "--set", "view.widht=1", "--sheet", "new.png", cwd=tmp_path, status=2)
