"""The pixels of every shipped scene are pinned, so that they change only with the renderer version.

tests/fixtures/renderer-N.json holds the SHA-256 of small renders by version N, and names the driver
that drew them. On any other driver the comparison is skipped. After raising the version, run this
file as a script to write the new version's fingerprints; it never replaces a file.
"""
import hashlib
import json
import tempfile
from functools import cache
from pathlib import Path

import pytest
from pictures import decode
from support import ROOT, SCENES, ZIGZAG, run

NAMES = sorted(path.stem for path in SCENES.glob("*.yaml"))
# These differ most in what `best` and `draft` do for them.
ALL_QUALITIES = {"zigzag", "julia", "fern", "relief"}


@cache
def driver():
    device = next(d for d in json.loads(run("devices", "--json").stdout) if d["software"])
    return f"{device['name']}; {device['version']}"


@cache
def fixture_path():
    with tempfile.TemporaryDirectory() as folder:
        run("still", ZIGZAG, "--size", "16x16", "-o", f"{folder}/a.png")
        recipe = json.loads(run("info", f"{folder}/a.png", "--json").stdout)
    return ROOT / "tests" / "fixtures" / f"renderer-{recipe['renderer']}.json"


def fingerprints(name, folder):
    scene = SCENES / f"{name}.yaml"
    frame = json.loads(run("info", scene, "--json").stdout)["frames"] * 2 // 5
    options = [scene, "--size", "128x72", "--device", "software"]
    made = {"film": run("render", *options, "--frames", f"{frame}-{frame}", "-o", "-",
                        text=False).stdout}
    run("still", *options, "--frame", frame, "-o", folder / "field.npy")
    made["field"] = (folder / "field.npy").read_bytes()
    for quality in ["normal"] + ["draft", "best"] * (name in ALL_QUALITIES):
        run("still", *options, "--frame", frame, "--quality", quality, "-o", folder / "still.png")
        made[quality] = decode(folder / "still.png", "rgba", "u1").tobytes()
    return {kind: hashlib.sha256(data).hexdigest()[:16] for kind, data in made.items()}


@pytest.mark.parametrize("name", NAMES)
def test_pixels_change_only_with_the_renderer_version(name, tmp_path):
    pinned = json.loads(fixture_path().read_text())
    if pinned["driver"] != driver():
        pytest.skip(f"the fingerprints are those of {pinned['driver']}")
    assert fingerprints(name, tmp_path) == pinned["scenes"][name]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        scenes = {name: fingerprints(name, Path(scratch)) for name in NAMES}
    with fixture_path().open("x") as file:
        file.write(json.dumps({"driver": driver(), "scenes": scenes}, indent=1) + "\n")
