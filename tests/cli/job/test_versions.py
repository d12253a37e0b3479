"""A job ends with the output version that it began with.

The release of version N wrote the folders tests/fixtures/*-N, by running the lines of their
`command`: to the end, as some of the shards, or until it was stopped. They stand for what users
have on their disks, so they are never made again. Git keeps no extended attributes, so
`attributes.json` lists them.
"""
import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess

import numpy as np
import pytest

from jobs import decoded, events, keyframes, kill_after, names, status
from pictures import block_means, decode, psnr
from support import PROGRAM, ROOT, run

FIXTURES = ROOT / "tests" / "fixtures"
NOTE = "began with renderer 1"
FORCE = pytest.mark.parametrize("force", [(), ("--force",)], ids=["plain", "forced"])


def restore(name, tmp_path):
    """A copy of a fixture, and the commands that wrote it."""
    folder = shutil.copytree(FIXTURES / name, tmp_path / name)
    return folder, [shlex.split(line) for line in (folder / "command").read_text().splitlines()]


def afresh(folder, command, *options):
    """The folder in which a command has run with nothing but the scene."""
    clean = folder.parent / "".join(["clean", *map(str, options)])
    clean.mkdir()
    shutil.copy(folder / "scene.yaml", clean)
    run(*command, *options, cwd=clean)
    return clean


def both_ways(folder, command):
    return afresh(folder, command, "--renderer", 1), afresh(folder, command)


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file() and path.suffix != ".json"}


def renderer(path):
    return int(json.loads(run("info", path, "--json").stdout)["renderer"])


def frames_of(path):
    return decode(path, "rgb24", "u1").reshape(-1, 64, 96, 3) / 255


def packets(path):
    return subprocess.check_output(
        ["ffprobe", "-v", "error", "-select_streams", "v", "-show_data_hash", "md5",
         "-show_entries", "packet=data_hash", "-of", "csv=p=0", path], text=True).split()


@pytest.mark.parametrize("version, output", [
    *((version, output) for version in (1, 2)
      for output in ("h264.mp4", "hevc.mp4", "vp9.webm", "png/%d.png")), (2, "flame.mp4")])
def test_a_released_job_keeps_its_chunks_and_shows_no_seam(tmp_path, version, output):
    """The release made two chunks of three, so its own join is the measure of ours."""
    folder, commands = restore(f"codecs-{version}", tmp_path)
    [command] = [command for command in commands if command[-1] == output]
    made = folder / output
    if "%" not in output:
        run("join", output, "--partial", cwd=folder)
    kept = packets(made if "%" in output else made.with_suffix(".partial" + made.suffix))
    assert events(*command, cwd=folder)[-1]["kept"] == len(kept) == 6
    assert packets(made)[:6] == kept and renderer(str(made).replace("%d", "8")) == version
    # A chaos game may be played with other random numbers, which shows only as other grain.
    side = 4 if output == "flame.mp4" else 1
    frames = [block_means(frame, side) for frame in frames_of(made)]
    assert len(frames) == 9
    assert psnr(frames[5], frames[6]) > min(psnr(frames[2], frames[3]) - 1, 40)
    if output == "flame.mp4":
        sound = subprocess.check_output(["ffmpeg", "-v", "error", "-i", made, "-f", "f32le", "-"])
        assert np.frombuffer(sound, "f4").std() > 0.05


def test_a_released_sweep_keeps_its_films_and_chunks(tmp_path):
    folder, [command] = restore("sweep-2", tmp_path)
    kept = (folder / "films" / "0.mp4").read_bytes()
    seen = events(*command, cwd=folder)
    assert [event["kept"] for event in seen if event["event"] == "done"] == [2, 0]
    assert (folder / "films" / "0.mp4").read_bytes() == kept
    assert names(folder / "films") == ["0.mp4", "40.mp4", "80.mp4", "index.json", "sheet.png"]


@pytest.mark.parametrize("named", [(), ("--renderer", 1)], ids=["unnamed", "named"])
@pytest.mark.parametrize("line, old, new", [(0, "frames/0.png", "frames/3.png"),
                                            (1, "stills/1.png", "stills/6.png")])
def test_only_work_that_began_so_compares_in_turn(tmp_path, named, line, old, new):
    folder, commands = restore("chain-1", tmp_path)
    run(*commands[line], *named, cwd=folder)
    clean = afresh(folder, commands[line], "--renderer", 1)
    (clean / "chained.yaml").write_text((clean / "scene.yaml").read_text().replace(
        "0.2 < a < 0.5", "0.2 < a && a < 0.5"))
    run("still", "chained.yaml", "--renderer", 1, "-o", "chained.png", cwd=clean)
    begun, finished, fresh, chained = (decode(path, "rgb24", "u1") / 255 for path in (
        folder / old, folder / new, clean / new, clean / "chained.png"))
    assert psnr(finished, begun) > 45 and psnr(fresh, begun) < 30
    assert (fresh == chained).all()
    # New work of that version is not mistaken for the old.
    (clean / new).unlink()
    run(*commands[line], *named, cwd=clean)
    assert (decode(clean / new, "rgb24", "u1") / 255 == fresh).all()


def test_every_version_draws_a_flame(tmp_path):
    scene = FIXTURES / "codecs-2" / "flame.yaml"
    for version in (1, 2):
        run("still", scene, "--renderer", version, "-o", tmp_path / f"{version}.png")
    assert decoded(tmp_path / "1.png") == decoded(tmp_path / "2.png")


GASKET = """<flame size="64 40" scale="30" quality="200" {}>
<xform weight="1" linear="1" coefs=".5 0 0 .5 -.3 -.3" opacity="0.3"/>
<xform weight="1" linear="1" coefs=".5 0 0 .5 .3 -.3"/>
<xform weight="1" linear="1" coefs=".5 0 0 .5 0 .3"/>
<color index="0" rgb="255 160 40"/></flame>"""


def drawn(folder, attributes, *options):
    (folder / "a.flame").write_text(GASKET.format(attributes))
    run("still", "a.flame", *options, "-o", "a.png", cwd=folder)
    return decoded(folder / "a.png")


@pytest.mark.parametrize("attributes", ['version="Apophysis 7X"', 'saturation="0.2"'])
def test_version_2_reads_every_flame_as_flam3s(tmp_path, attributes):
    plain = drawn(tmp_path, "")
    assert drawn(tmp_path, attributes, "--renderer", 2) == plain != drawn(tmp_path, attributes)


def test_a_vp8_job_keeps_the_colours_that_it_began_with(tmp_path):
    folder, [shard] = restore("vp8-1", tmp_path)
    command = shard[:-2]
    assert [e["kept"] for e in events(*command, cwd=folder) if e["event"] == "done"] == [2]
    matrices = [subprocess.check_output(
        ["ffprobe", "-v", "error", "-show_entries", "stream=color_space", "-of", "csv=p=0",
         made / "film.webm"]) for made in (folder, afresh(folder, command))]
    assert matrices == [b"bt709\n", b"bt470bg\n"]


@pytest.mark.unsanitized
def test_the_command_that_info_prints_draws_an_old_picture_again(tmp_path):
    folder, _ = restore("finished-1", tmp_path)
    command = json.loads(run("info", "stills/40.png", "--json", cwd=folder).stdout)["command"]
    run(*shlex.split(command)[1:], cwd=folder)
    old, again = (json.loads(run("info", name, "--json", cwd=folder).stdout)
                  for name in ("stills/40.png", "again.png"))
    assert again == old and again["renderer"] == "1"
    run("still", "scene.yaml", "-o", "again.png", cwd=folder)
    assert "--renderer" not in run("info", "again.png", cwd=folder).stdout


@pytest.mark.unsanitized
@FORCE
@pytest.mark.quick(cases=1)
def test_a_film_keeps_its_chunks_their_length_and_its_renderer(tmp_path, force):
    folder, (command, *_) = restore("shards-1", tmp_path)
    assert (status(folder)["renderer"], status(folder)["frames_done"]) == (1, 10)
    assert "by renderer 1" in run("status", "film.mp4", cwd=folder).stdout
    estimate = run(*command, *force, "--dry-run", "--json", cwd=folder)
    assert "refused" not in estimate.stderr and json.loads(estimate.stdout)["chunk_frames"] == 10
    run("join", "film.mp4", "--partial", cwd=folder)
    assert renderer(folder / "film.partial.mp4") == 1
    assert NOTE in run(*command, *force, "--shard", "2/3", cwd=folder).stderr
    assert events(*command, *force, cwd=folder)[-1]["kept"] == 20
    film = folder / "film.mp4"
    assert renderer(film) == 1 and keyframes(film) == [0, 10, 20]
    old = afresh(folder, command, "--renderer", 1)
    new = afresh(folder, command, "--chunk", 10)
    assert decoded(film)[10:] == decoded(old / "film.mp4")[10:] != decoded(new / "film.mp4")[10:]


@pytest.mark.unsanitized
@pytest.mark.parametrize("line", [1, 2], ids=["gif", "webp"])
def test_an_animation_resumes_with_its_renderer(tmp_path, line):
    folder, commands = restore("shards-1", tmp_path)
    command, chunk = commands[line], f"{commands[line][-1]}.chunks/000002-000003.chunk"
    run(*command, "--shard", "2/3", cwd=folder)
    old, new = both_ways(folder, [*command, "--shard", "2/3"])
    assert (folder / chunk).read_bytes() == (old / chunk).read_bytes() != (new / chunk).read_bytes()
    assert events(*command, cwd=folder)[-1]["kept"] == 4


@pytest.mark.unsanitized
@pytest.mark.skipif(not shutil.which("parallel"), reason="GNU parallel is not installed")
def test_a_farm_finishes_an_old_job_and_then_finds_it_made(tmp_path):
    folder, (command, *_) = restore("shards-1", tmp_path)
    for expected in ("resuming", "already made"):
        result = subprocess.run(
            [ROOT / "scripts" / "escapement-parallel", "--shards", "2", *command[1:]], cwd=folder,
            env={**os.environ, "ESCAPEMENT": str(PROGRAM), "PARALLEL_HOME": str(folder)},
            capture_output=True, text=True, check=True, timeout=300)
        assert expected in result.stderr
        assert renderer(folder / "film.mp4") == 1 and len(decoded(folder / "film.mp4")) == 24


def test_an_old_job_resumes_from_a_pipe(tmp_path):
    folder, (command, *_) = restore("shards-1", tmp_path)
    scene = (folder / "scene.yaml").read_text()
    assert events("render", "/dev/stdin", *command[2:], input=scene, cwd=folder)[-1]["kept"] == 10


def test_naming_another_renderer_takes_force_and_starts_afresh(tmp_path):
    folder, (command, *_) = restore("shards-1", tmp_path)
    message = run(*command, "--set", "turn=1", cwd=folder, status=2).stderr
    assert "turn=1" in message and "renderer" not in message
    assert "it was 1, and is now 2" in run(*command, "--renderer", 2, cwd=folder, status=2).stderr
    assert events(*command, "--renderer", 2, "--force", cwd=folder)[-1]["kept"] == 0
    assert renderer(folder / "film.mp4") == 2


@pytest.mark.parametrize("line", range(8), ids="mp4 gif webp y4m png npy sweep sheet".split())
@pytest.mark.quick
def test_what_was_finished_counts_as_made(tmp_path, line):
    folder, commands = restore("finished-1", tmp_path)
    try:
        for name, stamp in json.loads((folder / "attributes.json").read_text()).items():
            os.setxattr(folder / name, "user.escapement", stamp.encode())
    except OSError:
        if commands[line][-1].endswith(("gif", "webp", "y4m", "npy")):
            pytest.skip("this file system has no extended attributes")
    before = contents(folder)
    message = run(*commands[line], cwd=folder).stderr
    assert NOTE in message and "already made" in message
    after = contents(folder)
    # A sheet of files is always drawn again, and so depends on the driver.
    del before["stills/sheet.png"], after["stills/sheet.png"]
    assert after == before


@pytest.mark.parametrize("line, output", [(0, "film.mp4"), (6, "stills/40.png")])
def test_force_draws_finished_work_with_the_newest_renderer(tmp_path, line, output):
    folder, commands = restore("finished-1", tmp_path)
    assert NOTE not in run(*commands[line], "--force", cwd=folder).stderr
    assert renderer(folder / output) > 1


def test_a_forced_job_over_an_old_film_resumes_as_itself(tmp_path):
    folder, (command, *_) = restore("finished-1", tmp_path)
    run(*command, "--force", "--chunk", 3, "--shard", "1/2", cwd=folder)
    assert events(*command, cwd=folder)[-1]["kept"] == 3
    assert renderer(folder / "film.mp4") > 1


@pytest.mark.parametrize("has_job, force", [(True, ()), (True, ("--force",)), (False, ())])
def test_a_sequence_is_finished_as_it_began(tmp_path, has_job, force):
    folder, (command, _) = restore("sequence-1", tmp_path)
    if not has_job:
        shutil.rmtree(folder / "whole" / "%d.png.chunks")
    kept = {f"{i}.png": (folder / "whole" / f"{i}.png").read_bytes() for i in (0, 2, 4)}
    assert events(*command, *force, cwd=folder)[-1]["kept"] == 3
    old, new = both_ways(folder, command)
    assert contents(folder / "whole") == {**contents(old / "whole"), **kept}
    assert decoded(old / "whole" / "1.png") != decoded(new / "whole" / "1.png")


@FORCE
@pytest.mark.parametrize("removed", ["*.png", "*.chunks"])
def test_a_new_part_of_a_sequence_matches_the_other_parts(tmp_path, force, removed):
    folder, _ = restore("sequence-1", tmp_path)
    for path in (folder / "part").glob(removed):
        (shutil.rmtree if path.is_dir() else os.unlink)(path)
    command = ("render", "scene.yaml", "-o", "part/%d.png", *force)
    run(*command, "--frames", "3-4", cwd=folder)
    assert renderer(folder / "part" / "3.png") == 1
    run(*command, "--frames", "5-5", "--set", "turn=1", cwd=folder)
    assert renderer(folder / "part" / "5.png") > 1


@FORCE
@pytest.mark.parametrize("line, place, made, rest", [
    (0, "films", "0.mp4", ["80.mp4"]), (1, "stills", "0.png", ["20.png", "100.png"])])
def test_a_sweep_is_finished_as_it_began(tmp_path, force, line, place, made, rest):
    folder, commands = restore("sweep-1", tmp_path)
    command = (*commands[line], *force)
    kept = (folder / place / made).read_bytes()
    assert "(already made)" in run(*command, "--dry-run", cwd=folder).stdout.splitlines()[0]
    # Stopped once more, it has an index of this release.
    kill_after("combination", 1, *command, cwd=folder)
    seen = events(*command, cwd=folder)
    assert sum(NOTE in event.get("message", "") for event in seen) == 1
    if place == "films":
        assert [event["kept"] > 0 for event in seen if event["event"] == "done"] == [True, False]
    assert (folder / place / made).read_bytes() == kept
    index = json.loads((folder / place / "index.json").read_text())
    assert index["ended"] and index["renderer"] == 1
    assert {renderer(folder / row["file"]) for row in index["combinations"]} == {1}
    old, new = both_ways(folder, command)
    assert names(folder / place) == names(old / place)
    for name in [*rest, "sheet.png"]:
        ours, first, newest = (decoded(where / place / name) for where in (folder, old, new))
        assert ours == first != newest


@pytest.mark.unsanitized
def test_a_forced_sweep_over_an_old_one_resumes_as_itself(tmp_path):
    folder, (_, command) = restore("sweep-1", tmp_path)
    run(*command, cwd=folder)
    kill_after("combination", 2, *command, "--force", cwd=folder)
    assert renderer(folder / "stills" / "100.png") == 1
    assert "0.png: already made" in run(*command, "--force", cwd=folder).stderr
    assert {renderer(folder / "stills" / f"{turn}.png") for turn in range(0, 101, 20)} == {3}


def test_an_old_index_does_not_hold_back_another_sweep(tmp_path):
    folder, _ = restore("sweep-1", tmp_path)
    run("sweep", "scene.yaml", "--vary", "turn=7", "-o", "stills/{turn}.png", cwd=folder)
    assert renderer(folder / "stills" / "7.png") > 1


def test_a_job_of_a_newer_renderer_is_refused_and_spared(tmp_path):
    folder, (command, *_) = restore("shards-1", tmp_path)
    record = folder / "film.mp4.chunks" / "job"
    text = record.read_text().replace("renderer 1", "renderer 99")
    items = re.findall(r"^(renderer|set|quality|method|frames|format) (.*)", text, re.MULTILINE)
    items.append(("text", (folder / "scene.yaml").read_text()))
    seal = hashlib.sha256("".join(f"{key}\0{value}\0" for key, value in items).encode())
    record.write_text(re.sub("fingerprint .*", f"fingerprint {seal.hexdigest()}", text))
    before = contents(folder)
    for refused in (command, (*command, "--force"), ("status", "film.mp4"), ("join", "film.mp4")):
        assert "a job of renderer 99" in run(*refused, cwd=folder, status=2).stderr
    assert contents(folder) == before
    assert events(*command, "--force", "--renderer", 2, cwd=folder)[-1]["kept"] == 0


def test_a_sweep_of_a_newer_renderer_is_refused(tmp_path):
    folder, (_, command) = restore("sweep-1", tmp_path)
    index = folder / "stills" / "index.json"
    index.write_text(index.read_text().replace("false,", 'false, "renderer": 99,'))
    assert "sweep of renderer 99" in run(*command, "--force", cwd=folder, status=2).stderr
    run(*command, "--force", "--renderer", 2, cwd=folder)


def test_released_work_that_holds_a_whole_pack_is_kept(tmp_path):
    folder, (stills, sheet, film) = restore("pack-2", tmp_path)
    before = contents(folder)
    assert "0 rendered, 2 already made" in run(*sheet, cwd=folder).stderr
    more = [word.replace("right", "right,spare") for word in stills]
    assert "1 rendered, 2 already made" in run(*more, cwd=folder).stderr
    assert before.items() <= contents(folder).items()
    assert "left" not in run("info", "stills/spare.png", cwd=folder).stdout
    (folder / "pack.ifs").unlink()
    assert [event["first"] for event in events(*film, "--recorded", cwd=folder)
            if event["event"] == "chunk"] == [1]
    assert len(decoded(folder / "film.mkv")) == 2


def test_a_released_job_that_counted_a_tracks_padding_keeps_its_length(tmp_path):
    """The track lasts 12 frames, and the release took it for 13."""
    folder, (command,) = restore("padded-2", tmp_path)
    assert [event["first"] for event in events(*command, cwd=folder)
            if event["event"] == "chunk"] == [7]
    assert len(packets(folder / "film.mkv")) == 26
    assert "already" in run(*command, cwd=folder).stderr
    run(*command, "--force", cwd=folder)
    assert len(packets(folder / "film.mkv")) == 24
