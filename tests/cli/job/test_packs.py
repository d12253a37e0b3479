"""A file carries only the entries that made it, and can be made again from those."""
import json
import shlex

import pytest
from jobs import decoded, make_scene, names
from support import run

# One name is repeated, and one entry has none.
NAMES = ("secret", "twin", "twin", "", "last")
SMALL = "--size", "32x24"


def flame(name, shift):
    maps = "".join(f'<xform weight="1" linear="1" coefs="0.3 0 0 0.3 {x} {y}"/>'
                   for x, y in ((0, 0), (0.7, 0), (shift, 0.7)))
    return f'<flame name="{name}">{maps}</flame><!-- a secret remark -->'


def fractint(name, shift):
    return f"; a secret remark\n{name} {{\n.3 0 0 .3 0 0 .3\n.3 0 0 .3 .7 0 .3\n" \
           f".3 0 0 .3 {shift} .7 .4 }}\n"


@pytest.fixture(params=["pack.flame", "pack.ifs"])
def pack(request, tmp_path):
    write = flame if request.param.endswith("flame") else fractint
    path = tmp_path / request.param
    path.write_text("".join(write(name, i / 8) for i, name in enumerate(NAMES)))
    return path


def recipe_of(path):
    return json.loads(run("info", path, "--json").stdout)


def assert_remade(path, entries):
    recipe, clean = recipe_of(path), path.with_suffix(".again")
    clean.mkdir()
    for file in recipe["files"]:
        assert "secret" not in file["text"]
        (clean / file["name"]).write_text(file["text"])
    listed = json.loads(run("list", recipe["files"][-1]["name"], "--json", cwd=clean).stdout)
    assert len(listed) == entries
    run(*shlex.split(recipe["command"])[1:], cwd=clean)
    assert (clean / "again.png").read_bytes() == path.read_bytes()


@pytest.mark.quick(cases=1)
def test_each_picture_of_a_sweep_carries_its_own_entry(pack):
    run("sweep", pack.name, *SMALL, "--vary", "entry=twin#2,entry-4,last", "-o", "{#}.png",
        cwd=pack.parent)
    for number in (1, 2, 3):
        assert_remade(pack.parent / f"{number}.png", 1)


def test_a_tour_carries_its_stops(pack):
    (pack.parent / "tour.yaml").write_text(
        f"video: {{frames: 7}}\nsystem:\n  tour: {{file: {pack.name}, "
        "systems: [last, 'twin#2', entry-4, last, twin]}")
    run("still", "tour.yaml", *SMALL, "--frame", 2, "-o", "a.png", cwd=pack.parent)
    assert_remade(pack.parent / "a.png", 4)


def test_a_job_is_recorded_with_its_entry_and_heeds_no_other(pack):
    words = "render", pack.name, *SMALL, "--entry", "twin#2", "--frames", "0-1", "-o", "a.mp4"
    text = pack.read_text()
    run(*words, "--begin", cwd=pack.parent)
    pack.unlink()
    run(*words, "--recorded", cwd=pack.parent)
    pack.write_text(text.replace("last", "other"))
    assert "already" in run(*words, cwd=pack.parent).stderr
    pack.write_text(text.replace("0.25", "0.26"))
    assert "a different job" in run(*words, cwd=pack.parent, status=2).stderr


@pytest.mark.parametrize("output", ["a.mp4", "%d.png"])
def test_nothing_is_embedded_on_request(tmp_path, output):
    words = "render", "scene.yaml", "--frames", "0-1", "-o", output
    run(*words, "--no-recipe", "--shard", "1/1", cwd=make_scene(tmp_path))
    run("join", output, cwd=tmp_path)
    path = tmp_path / output.replace("%d", "1")
    assert decoded(path) and not [name for name in names(tmp_path) if "chunks" in name]
    assert b"Turning" not in path.read_bytes() and b"escapement" not in path.read_bytes()
    assert "no record" in run("info", path, status=2).stderr
    run(*words, "--force", cwd=tmp_path)
    assert "--no-recipe differs" in run(*words, "--no-recipe", cwd=tmp_path, status=2).stderr
