"""The pixels of every shipped scene are pinned, so that they change only with the renderer version.

tests/fixtures/renderer-N.json holds the SHA-256 of small renders by version N, and names the driver
that drew them. On any other driver the comparison is skipped. The newest version is drawn by
default, and each earlier one with --renderer. After raising the version, run this file as a script
to write the new version's fingerprints; it never replaces a file.
"""
import hashlib
import json
import tempfile
from functools import cache
from pathlib import Path

import pytest
from pictures import decode
from support import ROOT, SCENES, ZIGZAG, run

pytestmark = pytest.mark.unsanitized

NAMES = sorted(path.stem for path in SCENES.glob("*.yaml"))
# These differ most in what `best` and `draft` do for them.
ALL_QUALITIES = {"zigzag", "julia", "fern", "relief"}
EARLIER = [1]


@cache
def driver():
    device = next(d for d in json.loads(run("devices", "--json").stdout) if d["software"])
    return f"{device['name']}; {device['version']}"


@cache
def newest():
    with tempfile.TemporaryDirectory() as folder:
        run("still", ZIGZAG, "--size", "16x16", "-o", f"{folder}/a.png")
        recipe = json.loads(run("info", f"{folder}/a.png", "--json").stdout)
    return int(recipe["renderer"])


def fixture_path(version):
    return ROOT / "tests" / "fixtures" / f"renderer-{version}.json"


def fingerprints(name, folder, *more):
    scene = SCENES / f"{name}.yaml"
    frame = json.loads(run("info", scene, "--json").stdout)["frames"] * 2 // 5
    options = [scene, "--size", "128x72", "--device", "software", *more]
    made = {"film": run("render", *options, "--frames", f"{frame}-{frame}", "-o", "-",
                        text=False).stdout}
    run("still", *options, "--frame", frame, "-o", folder / "field.npy")
    made["field"] = (folder / "field.npy").read_bytes()
    for quality in ["normal"] + ["draft", "best"] * (name in ALL_QUALITIES):
        run("still", *options, "--frame", frame, "--quality", quality, "-o", folder / "still.png")
        made[quality] = decode(folder / "still.png", "rgba", "u1").tobytes()
    return {kind: hashlib.sha256(data).hexdigest()[:16] for kind, data in made.items()}


def pinned(version):
    fixture = json.loads(fixture_path(version).read_text())
    if fixture["driver"] != driver():
        pytest.skip(f"the fingerprints are those of {fixture['driver']}")
    return fixture["scenes"]


@pytest.mark.parametrize("name", NAMES)
def test_pixels_change_only_with_the_renderer_version(name, tmp_path):
    expected = pinned(newest())[name]
    assert fingerprints(name, tmp_path) == expected


@pytest.mark.parametrize("version, name", [
    (version, name) for version in EARLIER
    for name in json.loads(fixture_path(version).read_text())["scenes"]])
def test_an_earlier_renderer_draws_what_it_drew(version, name, tmp_path):
    expected = pinned(version)[name]
    assert fingerprints(name, tmp_path, "--renderer", version) == expected


def test_every_earlier_renderer_is_checked():
    assert EARLIER == list(range(1, newest()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        scenes = {name: fingerprints(name, Path(scratch)) for name in NAMES}
    with fixture_path(newest()).open("x") as file:
        file.write(json.dumps({"driver": driver(), "scenes": scenes}, indent=1) + "\n")
