"""No finished work is lost, and no other job's work is mixed in."""
import json
import os
import resource
import shlex
import shutil
import signal
import subprocess

import pytest

from jobs import (FRAMES, RENDER, SCENE, Watched, decoded, events, kill_after, make_scene, names,
                  status)
from support import PROGRAM, ROOT, run

SEQUENCE = ("render", "scene.yaml", "-o", "frames/%03d.png")
FINISHED = ["film.mp4", "scene.yaml"]


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    """Folders with the job finished, with every other chunk done, and with all done."""
    made = {name: make_scene(tmp_path_factory.mktemp(name)) for name in ("whole", "half", "ready")}
    run(*RENDER, cwd=made["whole"])
    run(*RENDER, "--shard", "1/2", cwd=made["half"])
    run(*RENDER, "--shard", "1/1", cwd=made["ready"])
    return made


@pytest.fixture
def copy(originals, folder):
    return lambda name: shutil.copytree(originals[name], folder, dirs_exist_ok=True)


@pytest.fixture(scope="module")
def unbroken(originals):
    frames = decoded(originals["whole"] / "film.mp4")
    assert [int(line.split(",")[2]) for line in frames] == list(range(FRAMES))
    assert len({line.split(",")[-1] for line in frames}) == FRAMES
    return frames


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize("event, count", [("device", 1), ("start", 1), ("chunk", 1), ("chunk", 6)])
@pytest.mark.quick(cases=1)
def test_a_killed_job_resumes_to_the_same_film(folder, unbroken, event, count):
    kill_after(event, count, *RENDER, cwd=folder)
    assert not (folder / "film.mp4").exists()
    last = events(*RENDER, cwd=folder)[-1]
    assert last["kept"] >= (3 * count if event == "chunk" else 0)
    assert decoded(folder / "film.mp4") == unbroken
    assert names(folder) == FINISHED


@pytest.mark.unsanitized
def test_a_job_killed_during_the_join_resumes(folder, copy, unbroken):
    chunks = folder / "film.mp4.chunks"
    # The join is over in milliseconds, so it may take several shots to hit it.
    for _ in range(50):
        (folder / "film.mp4").unlink(missing_ok=True)
        copy("ready")
        join = subprocess.Popen([PROGRAM, "join", "film.mp4"], cwd=folder,
                                stdout=subprocess.DEVNULL, preexec_fn=lambda: os.nice(19))
        while join.poll() is None and not any(chunks.glob(".*.tmp")):
            pass
        join.kill()
        join.wait()
        if any(chunks.glob(".*.tmp")):
            break
    assert any(chunks.glob(".*.tmp")) and not (folder / "film.mp4").exists()
    assert events(*RENDER, cwd=folder)[-1]["kept"] == FRAMES
    assert decoded(folder / "film.mp4") == unbroken
    assert names(folder) == FINISHED


@pytest.mark.parametrize("command", [RENDER, ("join", "film.mp4")])
def test_a_job_killed_while_it_cleared_up_is_tidied(folder, copy, command):
    copy("whole")
    copy("ready")
    (folder / "film.mp4.chunks" / "job").unlink()
    assert "nothing to do" in run(*command, cwd=folder).stderr
    assert names(folder) == FINISHED


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
@pytest.mark.quick(cases=1)
def test_a_signal_stops_the_job_and_keeps_its_chunks(folder, number):
    with Watched(*RENDER, cwd=folder,
                 preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as job:
        job.until("chunk", 2)
        job.process.send_signal(number)
        code, messages = job.finish()
    assert code == 128 + number
    assert number.name in messages and "same command to resume" in messages
    state = status(folder)
    assert state["state"] == "stopped" and 6 <= state["frames_done"] < FRAMES
    assert not any((folder / "film.mp4.chunks").glob(".*"))


@pytest.mark.unsanitized
def test_a_signal_ends_a_job_that_is_stuck_in_a_write(folder):
    command = [PROGRAM, "render", "scene.yaml", "--size", "320x240", "-o", "-"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as job:
        assert job.stdout.read(1)
        job.terminate()
        assert job.wait(timeout=60) == 143


def test_nohup_still_protects_from_a_hang_up(folder):
    with Watched(*RENDER, cwd=folder, launcher=["nohup"]) as job:
        job.until("chunk")
        job.process.send_signal(signal.SIGHUP)
        assert job.finish()[0] == 0


@pytest.mark.unsanitized
def test_shards_in_any_order_join_to_the_same_film(folder, unbroken):
    for shard in (3, 1):
        run(*RENDER, "--shard", f"{shard}/3", cwd=folder)
    missing = [chunk["first"] for chunk in status(folder)["chunks"] if chunk["state"] != "done"]
    assert missing == [3, 12, 21]
    assert "3-5, 12-14, 21-23" in run("status", "film.mp4", cwd=folder).stdout
    assert "3-5, 12-14, 21-23" in run("join", "film.mp4", cwd=folder, status=1).stderr
    run(*RENDER, "--shard", "2/3", cwd=folder)
    assert status(folder)["state"] == "ready"
    (folder / "scene.yaml").unlink()
    run("join", "film.mp4", cwd=folder)
    assert decoded(folder / "film.mp4") == unbroken
    assert names(folder) == ["film.mp4"]
    assert status(folder)["finished"] and status(folder)["frames"] == FRAMES


@pytest.mark.unsanitized
def test_a_running_job_admits_other_shards_but_no_rival(folder, unbroken):
    with Watched(*RENDER, "--shard", "1/2", cwd=folder) as first:
        first.until("chunk")
        assert status(folder)["state"] == "running"
        rivals = [subprocess.Popen([PROGRAM, *map(str, args)], cwd=folder, stderr=subprocess.PIPE)
                  for args in (RENDER, (*RENDER, "--shard", "1/2"), ("join", "film.mp4"),
                               (*RENDER, "--shard", "2/3", "--set", "turn=1", "--force"))]
        for rival in rivals:
            assert b"another process" in rival.communicate()[1]
            assert rival.returncode == 1
        run(*RENDER, "--shard", "2/2", cwd=folder)
        assert first.finish()[0] == 0
    run("join", "film.mp4", cwd=folder)
    assert decoded(folder / "film.mp4") == unbroken


@pytest.mark.quick
def test_damaged_chunks_are_found_and_redone(folder, copy, unbroken):
    copy("ready")
    chunks = sorted((folder / "film.mp4.chunks").glob("*.chunk"))
    os.truncate(chunks[0], 100)
    flipped = bytearray(chunks[2].read_bytes())
    flipped[len(flipped) // 2] ^= 1
    chunks[2].write_bytes(flipped)
    for suffix in (".chunk", ".receipt"):
        shutil.copy(chunks[5].with_suffix(suffix), chunks[4].with_suffix(suffix))
    assert "damaged frames: 0-2, 6-8, 12-14" in run("join", "film.mp4", cwd=folder, status=1).stderr
    assert events(*RENDER, cwd=folder)[-1]["kept"] == FRAMES - 9
    assert decoded(folder / "film.mp4") == unbroken


def test_a_chunk_damaged_while_the_job_runs_is_redone(folder, unbroken):
    with Watched(*RENDER, cwd=folder) as job:
        job.until("chunk")
        os.truncate(folder / "film.mp4.chunks" / "000000-000002.chunk", 10)
        assert job.finish()[0] == 0
    assert decoded(folder / "film.mp4") == unbroken


@pytest.mark.parametrize("options, difference", [
    (("--set", "turn=5"), "turn=5"), (("--crf", 30), "crf=30"), (("--frames", "0-9"), "0-9"),
    (("--quality", "best"), "--quality"), (("--method", "tree"), "--method")])
@pytest.mark.quick
def test_another_job_is_told_what_differs(folder, copy, options, difference):
    copy("half")
    before = contents(folder / "film.mp4.chunks")
    message = run(*RENDER, *options, cwd=folder, status=2).stderr
    assert difference in message and "--force" in message
    assert contents(folder / "film.mp4.chunks") == before


@pytest.mark.quick
def test_force_starts_an_edited_scene_afresh_but_resumes_its_own_chunks(folder, copy):
    copy("half")
    (folder / "scene.yaml").write_text(SCENE.replace("turn: 0", "turn: 9"))
    assert "scene.yaml differs at line 3" in run(*RENDER, cwd=folder, status=2).stderr
    assert events(*RENDER, "--force", "--shard", "1/2", cwd=folder)[-1]["kept"] == 0
    assert events(*RENDER, "--force", cwd=folder)[-1]["kept"] == 13


@pytest.mark.quick
def test_a_file_that_the_scene_refers_to_is_in_the_fingerprint(folder):
    (folder / "two.map").write_text("0 0 0\n255 255 255\n")
    command = (*RENDER, "--set", "color.palette=two.map", "--frames", "0-1")
    run(*command, cwd=folder)
    (folder / "two.map").write_text("0 0 0\n255 0 255\n")
    assert "two.map differs at line 2" in run(*command, cwd=folder, status=2).stderr


@pytest.mark.parametrize("old, new, cause", [("recipe 1", "recipe 2", "version 2"),
                                             ("frames 0-24", "frames 0-23", "damaged")])
def test_a_record_that_cannot_be_trusted_is_refused(folder, copy, old, new, cause):
    copy("half")
    record = folder / "film.mp4.chunks" / "job"
    record.write_text(record.read_text().replace(old, new))
    for command in (RENDER, ("status", "film.mp4"), ("join", "film.mp4")):
        assert cause in run(*command, cwd=folder, status=2).stderr


@pytest.mark.quick
def test_an_output_is_replaced_only_with_force(folder, copy, unbroken):
    copy("whole")
    film = folder / "film.mp4"
    assert "already made by this very job" in run(*RENDER, "--crf", 18, cwd=folder).stderr
    assert "turn=5" in run(*RENDER, "--set", "turn=5", cwd=folder, status=2).stderr
    film.write_text("precious")
    assert "--force" in run(*RENDER, cwd=folder, status=2).stderr
    run(*RENDER, "--force", "--shard", "1/1", cwd=folder)
    assert film.read_text() == "precious"
    run("join", "film.mp4", cwd=folder)
    assert decoded(film) == unbroken


def test_a_truncated_output_is_made_again(folder, copy, unbroken):
    copy("whole")
    os.truncate(folder / "film.mp4", (folder / "film.mp4").stat().st_size - 50)
    run(*RENDER, cwd=folder)
    assert decoded(folder / "film.mp4") == unbroken


def test_a_format_with_no_room_for_a_recipe_still_knows_its_job(folder):
    try:
        os.setxattr(folder / "scene.yaml", "user.test", b"1")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    command = ("render", "scene.yaml", "--frames", "0-2", "-o", "film.y4m")
    run(*command, cwd=folder)
    assert "already made" in run(*command, cwd=folder).stderr
    run(*command, "--set", "turn=1", cwd=folder, status=2)


@pytest.mark.quick
def test_a_partial_join_plays_and_leaves_the_job(folder, copy, unbroken):
    copy("half")
    assert run("join", "film.mp4", "--partial", cwd=folder).stdout == "film.partial.mp4\n"
    hashes = [line.split(",")[-1] for line in decoded(folder / "film.partial.mp4")]
    assert hashes == [line.split(",")[-1] for i, line in enumerate(unbroken) if i // 3 % 2 == 0]
    run("join", "film.mp4", "--partial", "-o", "film.mp4", cwd=folder)
    assert events(*RENDER, cwd=folder)[-1]["kept"] == 13
    assert decoded(folder / "film.mp4") == unbroken


@pytest.mark.quick
def test_a_sequence_resumes_and_mends_itself(folder):
    frames = folder / "frames"
    kill_after("chunk", 5, *SEQUENCE, cwd=folder)
    run(*SEQUENCE, "--set", "turn=1", cwd=folder, status=2)
    assert 5 <= events(*SEQUENCE, cwd=folder)[-1]["kept"] < FRAMES
    whole = contents(frames)
    assert names(frames) == [f"{i:03}.png" for i in range(FRAMES)]
    assert "already made" in run(*SEQUENCE, cwd=folder).stderr
    (frames / "003.png").unlink()
    os.truncate(frames / "007.png", 0)
    os.truncate(frames / "009.png", len(whole["009.png"]) - 20)
    assert events(*SEQUENCE, cwd=folder)[-1]["kept"] == FRAMES - 3
    assert contents(frames) == whole
    run("still", "scene.yaml", "--frame", 7, "-o", "seven.png", cwd=folder)
    assert (folder / "seven.png").read_bytes() == whole["007.png"]


@pytest.mark.unsanitized
def test_parts_and_shards_of_a_sequence_add_up(folder):
    run(*SEQUENCE, "--frames", "20-24", cwd=folder)
    run(*SEQUENCE, "--frames", "0-19", "--shard", "2/2", "--chunk", 5, cwd=folder)
    assert "0-4, 10-14" in run("join", SEQUENCE[-1], cwd=folder, status=1).stderr
    run(*SEQUENCE, "--frames", "0-19", "--shard", "1/2", "--chunk", 5, cwd=folder)
    run("join", SEQUENCE[-1], cwd=folder)
    assert len(names(folder / "frames")) == status(folder, SEQUENCE[-1])["frames"] == FRAMES
    assert "already made" in run(*SEQUENCE, cwd=folder).stderr


def test_a_shortened_sequence_keeps_no_stale_frames(folder):
    run(*SEQUENCE, "--set", "video.frames=5", cwd=folder)
    (folder / "frames" / "005.png").write_text("not ours")
    run(*SEQUENCE, "--set", "video.frames=3", cwd=folder, status=2)
    run(*SEQUENCE, "--set", "video.frames=3", "--force", cwd=folder)
    assert names(folder / "frames") == ["000.png", "001.png", "002.png", "005.png"]


def test_a_full_disk_fails_clearly_and_the_job_resumes(folder, unbroken):
    (folder / "disk").mkdir()
    # Root needs no user namespace, and in a chroot cannot have one.
    private = ["unshare", "--mount", *["--map-root-user"] * (os.geteuid() != 0), "sh", "-ec"]
    mount = "mount -t tmpfs -o size=48k none disk"
    if subprocess.run([*private, mount], cwd=folder, capture_output=True).returncode != 0:
        pytest.skip("no right to mount a small file system")
    render = shlex.join(map(str, (PROGRAM, *RENDER[:-1], "disk/film.mp4", "--progress", "json")))
    subprocess.run([*private, f"""{mount}
        {render} 2> full.log || test $? = 1
        mount -o remount,size=4m disk
        {render} 2> resumed.log
        cp disk/film.mp4 ."""], cwd=folder, check=True)
    assert "No space left on device" in (folder / "full.log").read_text()
    assert json.loads((folder / "resumed.log").read_text().splitlines()[-1])["kept"] > 0
    assert decoded(folder / "film.mp4") == unbroken


@pytest.mark.parametrize("command", [(*RENDER, "--force"),
                                     ("still", "scene.yaml", "-o", "old.png")])
def test_a_failed_write_leaves_the_earlier_output(folder, copy, command):
    copy("ready")
    (folder / "film.mp4").write_text("precious")
    (folder / "old.png").write_text("precious")
    before = contents(folder)
    result = run(*command, cwd=folder, status=1,
                 env={**os.environ, "MESA_SHADER_CACHE_DISABLE": "true"},
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert "File too large" in result.stderr and ".tmp" not in result.stderr
    assert contents(folder) == before


@pytest.mark.parametrize("output", ["closed/film.mp4", "closed/new/film.mp4"])
def test_an_unwritable_folder_fails_clearly(folder, output):
    (folder / "closed").mkdir(0o555)
    ordinary = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"] * (os.geteuid() == 0)
    if subprocess.run([*ordinary, "test", "!", "-w", "closed"], cwd=folder).returncode != 0:
        pytest.skip("root cannot give up the right to write anywhere")
    result = subprocess.run([*ordinary, PROGRAM, "render", "scene.yaml", "-o", output], cwd=folder,
                            capture_output=True, text=True)
    assert result.returncode == 1
    assert "closed" in result.stderr and "Permission denied" in result.stderr


@pytest.mark.parametrize("command", [("render", "scene.yaml", "-o", "-"), ("help",)])
def test_a_closed_pipe_fails_clearly(folder, command):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([PROGRAM, *command], cwd=folder, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert result.returncode == 1
    assert b"standard output: Broken pipe" in result.stderr


@pytest.mark.quick
def test_a_half_finished_job_of_version_1_still_resumes(tmp_path):
    """Version 1 left this job when it ran `command` with --shard 1/2. It stands for the jobs on
    users' disks, so it is never made again: a failure to resume it is a fault in the program."""
    folder = shutil.copytree(ROOT / "tests" / "fixtures" / "job-1", tmp_path / "job")
    assert status(folder)["frames_done"] == 7
    command = shlex.split((folder / "command").read_text())
    assert events(*command, cwd=folder)[-1]["kept"] == 7
    assert len(decoded(folder / "film.mp4")) == 11
