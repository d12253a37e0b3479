"""The scripts for Slurm and GNU parallel, run against the real engines."""
import json
import os
import shlex
import shutil
import subprocess
import tempfile

import pytest

from jobs import decoded, make_scene, names
from support import PROGRAM, ROOT, run

pytestmark = pytest.mark.unsanitized

SLURM = ROOT / "scripts" / "escapement-slurm"
PARALLEL = ROOT / "scripts" / "escapement-parallel"
TITLE = "title=a $(touch one) `touch two`; it's {} {= system('touch three') =} %j"
FILM = "a film's {1} $HOME;.mp4"
JOB = ["scene.yaml", "--chunk", "0.12s", "--set", TITLE]
needs_parallel = pytest.mark.skipif(not shutil.which("parallel"),
                                    reason="GNU parallel is not installed")


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = make_scene(tmp_path_factory.mktemp("unbroken"))
    run("render", *JOB, cwd=folder)
    return decoded(folder / "scene.mp4")


def script(*command, cwd, status=0, **variables):
    environment = {**os.environ, "ESCAPEMENT": str(PROGRAM), "PARALLEL_HOME": str(cwd), **variables}
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True,
                            timeout=300)
    assert result.returncode == status, result.stdout + result.stderr
    return result


def check_film(folder, unbroken):
    assert decoded(folder / FILM) == unbroken
    assert json.loads(run("info", folder / FILM, "--json").stdout)["overrides"] == [TITLE]
    assert not {"one", "two", "three", f"{FILM}.chunks"} & set(names(folder))


@needs_parallel
def test_parallel_renders_and_joins_and_reports_failure(folder, unbroken):
    script(PARALLEL, *JOB, "--shards=3", "--devices", "0,software", "-o", FILM, cwd=folder)
    check_film(folder, unbroken)
    failed = script(PARALLEL, *JOB, "--shards", "2", "--crf=30", "-o", FILM, cwd=folder, status=1)
    assert "--force" in failed.stderr


def test_slurm_renders_and_joins_and_reports_failure(folder, unbroken):
    path = os.environ["PATH"] + ":/usr/sbin"
    if not all(shutil.which(name, path=path) for name in ("slurmctld", "slurmd", "munged")):
        pytest.skip("Slurm is not installed")
    namespaces = ["unshare", "--net", "--uts"]
    if os.geteuid() != 0 or subprocess.run([*namespaces, "true"]).returncode != 0:
        pytest.skip("a private Slurm needs root, and the right to make namespaces")
    # As a task that was pre-empted and requeued would find it, part of the work is done.
    run("render", *JOB, "--shard", "1/6", "-o", FILM, cwd=folder)
    good = shlex.join([str(SLURM), *JOB, "--shards", "2", "--wait", "-o", FILM])
    # The scene is edited as soon as the tasks are in the queue.
    good += " | { read -r _; echo broken > scene.yaml; cat; }"
    bad = shlex.join([str(SLURM), "absent.yaml", "--shards", "1", "--wait", "-o", "bad.mp4"])
    # The path of a socket must be short.
    with tempfile.TemporaryDirectory(dir="/tmp") as state:
        script(*namespaces, ROOT / "tests" / "support" / "with-slurm", state, "bash", "-ec",
               f"set -o pipefail; {bad} & {good}; wait $! || echo $? > bad.status; "
               "squeue --noheader > queue",
               cwd=folder)
    check_film(folder, unbroken)
    assert any("resuming" in log.read_text() for log in folder.glob("slurm-*.out"))
    assert (folder / "bad.status").read_text() == "1\n"
    assert "PD" not in (folder / "queue").read_text()


@needs_parallel
def test_an_edit_does_not_reach_the_shards_that_wait(folder, unbroken):
    mock = mock_program(folder, f'{shlex.quote(str(PROGRAM))} "$@" && echo broken > scene.yaml')
    script(PARALLEL, *JOB, "--shards", "2", "-o", FILM, cwd=folder, ESCAPEMENT=str(mock))
    check_film(folder, unbroken)


def test_slurm_asks_for_a_gpu_for_the_array_alone(folder):
    listing = script(SLURM, "scene.yaml", "-o", "a.mp4", "--gpus", "a100:1", "--sbatch",
                     "--time=9:00", "--dry-run", cwd=folder).stdout
    array, join = map(shlex.split, listing.splitlines())
    assert {"--gres=gpu:a100:1", "--array=1-8", "--requeue", "--time=9:00"} <= set(array)
    assert "--time=9:00" in join and "--gres=gpu:a100:1" not in join


def mock_program(folder, script):
    mock = folder / "mock"
    mock.write_text(f"#!/bin/sh\n{script}\n")
    mock.chmod(0o755)
    return mock


@pytest.mark.parametrize("visible, allotted, device", [
    (4, "2", "2"), (4, "1,3", "1,3"), (4, "", "gpu"), (0, "1", "gpu"),
    # Control groups hide the rest of the node's GPUs.
    (1, "2", "0"), (2, "1,2", "0,1"), (2, "2,3", "0,1")])
def test_a_slurm_task_takes_the_gpus_and_cores_that_it_was_allotted(folder, visible, allotted,
                                                                    device):
    mock = mock_program(folder, f'[ "$1" = devices ] && seq -f "%g gpu X" 0 {visible - 1}\n'
                        'echo "$@"')
    result = script(SLURM, "--as-shard", "5", "yes", mock, "scene.yaml", cwd=folder,
                    SLURM_ARRAY_TASK_ID="3", SLURM_JOB_GPUS=allotted, SLURM_CPUS_ON_NODE="6")
    assert result.stdout == f"render --shard 3/5 --device {device} --cores 6 scene.yaml\n"


@needs_parallel
def test_parallel_gives_a_shard_the_device_that_is_free(folder):
    # The first shard holds its device until the last has started.
    mock = mock_program(folder, """[ "$2" = --shard ] || exit 0
        echo "$@" > "${3%/*}.log"
        [ "$3" != 1/4 ] || timeout 60 sh -c 'until [ -e 4.log ]; do sleep 0.05; done'""")
    script(PARALLEL, "scene.yaml", "-o", "a.mp4", "--shards", "4", "--devices", "5,7", cwd=folder,
           ESCAPEMENT=str(mock))
    cores = (len(os.sched_getaffinity(0)) + 1) // 2
    for shard, device in enumerate("5777", 1):
        assert f"--device {device} --cores {cores} " in (folder / f"{shard}.log").read_text()


@pytest.mark.parametrize("options, devices", [("--jobs 2", "0,2"), ("--shards 1", "0,1,2"),
                                              ("--jobs 2 --sshlogin :", "0,1,2")])
def test_parallel_leaves_no_device_idle(folder, options, devices):
    listing = script(PARALLEL, "scene.yaml", "-o", "a.mp4", "--devices", "0,1,2", *options.split(),
                     "--dry-run", cwd=folder, ESCAPEMENT=str(mock_program(folder, 'echo "$@"')))
    result = script("sh", "-c", listing.stdout.splitlines()[0], cwd=folder, PARALLEL_JOBSLOT="3")
    assert f"--device {devices} " in result.stdout


@pytest.mark.parametrize("name", [SLURM, PARALLEL], ids=["slurm", "parallel"])
def test_a_wrong_call_is_refused(folder, name):
    for arguments in ("", "scene.yaml", "scene.yaml -o", "scene.yaml -o a.mp4 --shards 0",
                      "scene.yaml -o a.mp4 --shard 1/2"):
        result = script(name, "--dry-run", *arguments.split(), cwd=folder, status=2)
        assert name.name in result.stderr
