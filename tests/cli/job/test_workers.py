"""Workers: the same result from any number, and nothing lost when one, or their parent, ends."""
import json
import os
import pty
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest

from jobs import FRAMES, RENDER, Watched, events, make_scene, names, status
from support import PROGRAM, run

SWEEP = ("sweep", "scene.yaml", "--vary", "turn=0:70:8")
FILMS = ("sweep", "scene.yaml", "--vary", "turn=0,40", "--chunk", 9, "-o", "out/{turn}.mp4")


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    folder = make_scene(tmp_path_factory.mktemp("alone"))
    run(*RENDER, "--jobs", 1, cwd=folder)
    return (folder / "film.mp4").read_bytes()


def take(folder):
    """The contents of a folder's files, which are then removed."""
    contents = {path.name: path.read_bytes() for path in folder.iterdir()}
    for path in folder.iterdir():
        path.unlink()
    return contents


def children(process):
    return [int(pid) for pid in
            Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()]


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def of_kind(seen, kind):
    return [event for event in seen if event["event"] == kind]


@pytest.mark.quick
def test_a_film_is_the_same_from_any_workers_and_has_one_report(folder, film):
    seen = events(*RENDER, "--jobs", 3, "--device", "0,software", cwd=folder)
    assert (folder / "film.mp4").read_bytes() == film
    assert [len(of_kind(seen, kind)) for kind in ("device", "start", "done")] == [1, 1, 1]
    assert sorted(event["first"] for event in of_kind(seen, "chunk")) == list(range(0, FRAMES, 3))
    counts = [event["done"] for event in of_kind(seen, "progress")]
    assert counts == sorted(set(counts)) and counts[-1] == FRAMES


def test_one_chunk_is_spread_over_all_workers(folder):
    command = ("render", "scene.yaml", "-o", "-", "--progress", "json")
    alone, shared = (run(*command, *words, cwd=folder, text=False)
                     for words in (["-j", 1], ["-j", 3, "--device", "all"]))
    assert shared.stdout == alone.stdout
    compiles = [json.loads(result.stderr.splitlines()[-1])["gpu"]["compiles"]
                for result in (alone, shared)]
    assert compiles[1] == 3 * compiles[0] > 0


@pytest.mark.unsanitized
def test_a_sequence_is_the_same_from_any_workers_and_shards(folder):
    command = ("render", "scene.yaml", "-o", "out/%02d.png")
    run(*command, "--jobs", 1, cwd=folder)
    alone = take(folder / "out")
    for shard in ("1/2", "2/2"):
        run(*command, "--jobs", 2, "--shard", shard, cwd=folder)
    run("join", "out/%02d.png", cwd=folder)
    assert take(folder / "out") == alone and len(alone) == FRAMES


@pytest.mark.parametrize("command, jobs", [((*SWEEP, "-o", "out/{turn}.png"), 3), (FILMS, 4)])
@pytest.mark.quick(cases=1)
def test_a_sweep_is_the_same_from_any_workers(folder, command, jobs):
    run(*command, "--sheet", "out/sheet.png", "--jobs", 1, cwd=folder)
    alone = take(folder / "out")
    seen = events(*command, "--sheet", "out/sheet.png", "--jobs", jobs, cwd=folder)
    assert take(folder / "out") == alone
    assert len(of_kind(seen, "device")) == 1
    numbers = [event["number"] for event in of_kind(seen, "combination")]
    assert numbers == list(range(1, len(alone) - 1))


def test_one_bar_covers_a_sweep_of_films(folder):
    terminal, other_end = pty.openpty()
    process = subprocess.Popen([PROGRAM, *map(str, FILMS), "-j", "2"], cwd=folder, stderr=other_end)
    os.close(other_end)
    shown = b""
    with pytest.raises(OSError):
        while True:
            shown += os.read(terminal, 4096)
    os.close(terminal)
    assert process.wait() == 0
    bars = re.findall(rb"\] (\d+)/(\d+) frames", shown)
    assert {int(total) for _, total in bars} == {2 * FRAMES} and bars[-1][0] == bars[-1][1]


@pytest.mark.unsanitized
@pytest.mark.parametrize("stop, code", [(signal.SIGKILL, -9), (signal.SIGTERM, 143)])
def test_workers_end_with_their_parent_and_the_job_resumes(folder, film, stop, code):
    with Watched(*RENDER, "--jobs", 3, cwd=folder) as job:
        job.until("chunk", 2)
        workers = children(job.process)
        job.process.send_signal(stop)
        assert job.finish()[0] == code and len(workers) == 3
    # Their standard error has closed, so they are on the point of going.
    while any(map(is_alive, workers)):
        time.sleep(0.01)
    assert 2 <= status(folder)["chunks_done"] < 9
    assert of_kind(events(*RENDER, "--jobs", 2, cwd=folder), "done")[0]["kept"] >= 4
    assert (folder / "film.mp4").read_bytes() == film


@pytest.mark.quick
def test_a_lost_worker_stops_a_film_with_its_cause(folder):
    with Watched(*RENDER, "--set", "video.frames=600", "--jobs", 2, cwd=folder) as job:
        job.until("chunk", 2)
        os.kill(children(job.process)[1], signal.SIGKILL)
        code, messages = job.finish()
    assert code == 1 and "ended by signal 9" in messages and "fewer --jobs" in messages
    assert status(folder)["chunks_done"] >= 2
    assert not [name for name in names(folder / "film.mp4.chunks") if name.endswith(".tmp")]


def test_a_lost_worker_costs_a_sweep_one_combination(folder):
    command = ("sweep", "scene.yaml", "--vary", "video.frames=400,40,4,5", "--chunk", 2,
               "-o", "{#}.y4m", "--jobs", 2)
    with Watched(*command, cwd=folder) as sweep:
        sweep.until("chunk", 2)
        os.kill(children(sweep.process)[0], signal.SIGKILL)
        assert sweep.finish()[0] == 1
    rows = json.loads((folder / "index.json").read_text())["combinations"]
    assert [row["state"] for row in rows] == ["failed", "done", "done", "done"]
    assert "signal 9" in rows[0]["error"]


@pytest.mark.unsanitized
def test_a_stopped_sweep_stops_its_workers_and_resumes(folder):
    command = (*FILMS, "--set", "video.frames=200", "--chunk", 2, "--jobs", 2)
    with Watched(*command, cwd=folder) as sweep:
        sweep.until("chunk", 3)
        sweep.process.send_signal(signal.SIGINT)
        code, messages = sweep.finish()
    assert code == 130 and messages.count("stopped by SIGINT") == 1
    assert sum(event["kept"] for event in of_kind(events(*command, cwd=folder), "done")) >= 6


@pytest.mark.parametrize("codec", ["h264", "hevc"])
def test_cores_confines_every_thread(folder, film, codec):
    with Watched(*RENDER, "--codec", codec, "--jobs", 2, "--cores", 1, cwd=folder) as job:
        job.until("chunk", 1)
        cores = set()
        for pid in (job.process.pid, *children(job.process)):
            for task in Path(f"/proc/{pid}/task").iterdir():
                try:
                    # The thread that writes Mesa's cache of shaders picks its own cores.
                    if "disk" not in (task / "comm").read_text():
                        cores |= os.sched_getaffinity(int(task.name))
                except OSError:
                    pass
        assert job.finish()[0] == 0
    assert len(cores) == 1


@pytest.mark.unsanitized
def test_auto_goes_by_the_cores_and_the_work(folder):
    def jobs(*words):
        return json.loads(run("render", "scene.yaml", "--dry-run", "--json", *words,
                              cwd=folder).stdout)["jobs"]

    long = ("--set", "video.frames=5000", "-o", "%04d.png")
    assert jobs() == 1 and jobs(*long, "--cores", 1) == 1
    assert jobs(*long, "--cores", 2) == min(2, len(os.sched_getaffinity(0)))


@pytest.mark.parametrize("words, cause", [
    (("--jobs", 0), "1 to 256"), (("--cores", "half"), "number of cores"),
    (("--device", "0,all"), "such as 0,1"), (("--device", "0,31", "-j", 2), "numbered 0 to"),
    (("--set", "color.shader=bad.glsl", "-j", 2), "bad.glsl:2")])
def test_bad_input_to_workers_is_refused_before_anything_is_written(folder, words, cause):
    (folder / "bad.glsl").write_text("\nnonsense here\n")
    for command in (RENDER, (*SWEEP, "-o", "out/{turn}.png")):
        assert cause in run(*command, *words, cwd=folder, status=2).stderr
    assert names(folder) == ["bad.glsl", "scene.yaml"]
