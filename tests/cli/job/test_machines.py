"""Jobs on machines unlike this one, for which the libraries in tests/shims stand in."""
import functools
import json
import os
import shlex
import shutil
import subprocess

import pytest

from jobs import FRAMES, RENDER, Watched, decoded, events, make_scene, names, status
from support import ROOT, ZIGZAG, run

CHUNKS = "film.mp4.chunks"
FINISHED = ["film.mp4", "scene.yaml"]


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    """The environment that preloads a shim."""
    built = tmp_path_factory.mktemp("shims")

    @functools.cache
    def build(name):
        flags = subprocess.check_output(["pkg-config", "--cflags", "libavcodec"], text=True)
        subprocess.run(["cc", "-D_GNU_SOURCE", "-U_FORTIFY_SOURCE", "-shared", "-fPIC",
                        *flags.split(), "-o", built / name, ROOT / "tests" / "shims" / f"{name}.c"],
                       check=True)
        return str(built / name)

    return lambda *shims, **variables: {**os.environ, **variables,
                                        "LD_PRELOAD": " ".join(map(build, shims))}


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


@pytest.fixture(scope="module")
def originals(tmp_path_factory, machine):
    """Folders with every chunk done: by this encoder, and by another version."""
    made = [make_scene(tmp_path_factory.mktemp("ready")) for _ in range(2)]
    for place, env in zip(made, (None, machine("other_encoder"))):
        run(*RENDER, "--shard", "1/1", cwd=place, env=env)
    return made


@pytest.fixture(scope="module")
def unbroken(originals, tmp_path_factory):
    place = shutil.copytree(originals[0], tmp_path_factory.mktemp("whole") / "job")
    run("join", "film.mp4", cwd=place)
    return decoded(place / "film.mp4")


@pytest.fixture
def mixed(originals, folder):
    """As a release that kept no record would leave it: frames 0 to 5 are the other version's."""
    shutil.copytree(originals[0], folder, dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns("encoder-*"))
    for path in (originals[1] / CHUNKS).glob("00000[03]-*"):
        shutil.copy(path, folder / CHUNKS)
    return folder


def test_join_and_status_need_no_encoder(folder, machine):
    run(*RENDER, "--codec", "h264", "--shard", "1/1", cwd=folder)
    env = machine("other_encoder", ENCODERS_FAIL="1")
    assert "ready" in run("status", "film.mp4", cwd=folder, env=env).stdout
    run("join", "film.mp4", "--partial", cwd=folder, env=env)
    run("join", "film.mp4", cwd=folder, env=env)
    assert len(decoded(folder / "film.mp4")) == FRAMES


@pytest.mark.unsanitized
@pytest.mark.parametrize("variables", [{}, {"LOCKS_ARE_LOCAL": "1"}], ids=["none", "local"])
def test_without_locks_a_shard_removes_only_stale_files(folder, machine, unbroken, variables):
    env = machine("no_locks", **variables)
    (folder / CHUNKS).mkdir()
    live, stale = (folder / CHUNKS / f".escapement-{n}-0.tmp" for n in (1, 2))
    live.touch()
    stale.touch()
    os.utime(stale, (0, 0))
    with Watched(*RENDER, "--shard", "1/2", cwd=folder, env=env) as first:
        first.until("chunk")
        run(*RENDER, "--shard", "2/2", cwd=folder, env=env)
        assert first.finish()[0] == 0
    assert live.exists() and not stale.exists()
    run("join", "film.mp4", cwd=folder, env=env)
    assert decoded(folder / "film.mp4") == unbroken and names(folder) == FINISHED


@pytest.mark.unsanitized
def test_without_locks_force_discards_only_the_other_job(originals, folder, machine, unbroken):
    run(*RENDER, "--set", "turn=5", "--chunk", 5, "--shard", "1/5", cwd=folder)
    # A shard that was quicker has made one chunk of the new job, and is writing another.
    for path in (originals[0] / CHUNKS).glob("000003-*"):
        shutil.copy(path, folder / CHUNKS)
    live = folder / CHUNKS / ".escapement-1-0.tmp"
    live.touch()
    env = machine("no_locks")
    run(*RENDER, "--force", "--shard", "1/9", cwd=folder, env=env)
    assert live.exists() and not any((folder / CHUNKS).glob("000000-000004.*"))
    assert events(*RENDER, cwd=folder, env=env)[-1]["kept"] == 6
    assert decoded(folder / "film.mp4") == unbroken
    # A run that finds the film made must not clear away a forced one that may be under way.
    run(*RENDER, "--force", "--shard", "1/9", cwd=folder, env=env)
    assert "already made" in run(*RENDER, cwd=folder, env=env).stderr
    assert any((folder / CHUNKS).glob("*.chunk"))


@pytest.mark.parametrize("missed", [f"{CHUNKS}/000006-000008", CHUNKS], ids=["chunk", "folder"])
@pytest.mark.quick(cases=1)
def test_join_sees_what_nfs_remembers_as_missing(originals, folder, machine, unbroken, missed):
    shutil.copytree(originals[0], folder, dirs_exist_ok=True)
    run("join", "film.mp4", cwd=folder, env=machine("stale_lookups", MISSED=missed))
    assert decoded(folder / "film.mp4") == unbroken


@pytest.mark.parametrize("shims", [(), ("no_locks",)], ids=["locks", "none"])
@pytest.mark.quick(cases=1)
def test_another_encoder_is_refused_before_the_first_chunk_is_done(folder, machine, shims):
    with Watched(*RENDER, "--shard", "1/2", cwd=folder, env=machine(*shims)) as first:
        first.until("chunk")
    for path in (folder / CHUNKS).glob("0*"):
        path.unlink()
    message = run(*RENDER, "--shard", "2/2", "--force", cwd=folder, status=2,
                  env=machine(*shims, "other_encoder")).stderr
    assert "another version of the encoder" in message and "without --shard" in message
    assert not any((folder / CHUNKS).glob("*.chunk"))


def test_a_mixed_job_says_so_and_loses_only_its_odd_chunks(mixed, unbroken):
    state = status(mixed)
    assert (state["state"], state["frames_done"]) == ("stopped", FRAMES - 6)
    assert [chunk["state"] for chunk in state["chunks"][:3]] == ["mismatched"] * 2 + ["done"]
    assert "mismatched frames: 0-5" in run("join", "film.mp4", cwd=mixed, status=1).stderr
    assert events(*RENDER, cwd=mixed)[-1]["kept"] == FRAMES - 6
    assert decoded(mixed / "film.mp4") == unbroken and names(mixed) == FINISHED


def test_force_moves_a_job_to_this_encoder_and_shards_follow(mixed, machine):
    env = machine("other_encoder")
    assert "19 finished frames again" in run(*RENDER, cwd=mixed, env=env, status=2).stderr
    with Watched(*RENDER, "--force", cwd=mixed, env=env) as job:
        job.until("start")
    assert events(*RENDER, "--shard", "1/1", cwd=mixed, env=env)[-1]["kept"] >= 6
    # With nothing left to render, any machine may join it, and --force discards nothing.
    assert events(*RENDER, "--force", cwd=mixed)[-1]["kept"] == FRAMES
    assert len(decoded(mixed / "film.mp4")) == FRAMES


def test_a_job_of_the_first_release_refuses_another_encoder(tmp_path, machine):
    folder = shutil.copytree(ROOT / "tests" / "fixtures" / "job-1", tmp_path / "job")
    command = shlex.split((folder / "command").read_text())
    before = names(folder / CHUNKS)
    assert "--force" in run(*command, cwd=folder, env=machine("other_encoder"), status=2).stderr
    assert names(folder / CHUNKS) == before


@pytest.mark.unsanitized
def test_a_gpu_has_at_most_16_workers_whatever_the_cores(folder, machine):
    def estimate(**variables):
        env = machine("many_cores", LP_NUM_THREADS="1", **variables)
        return json.loads(run("render", "scene.yaml", "--set", "video.frames=5000", "--dry-run",
                              "--json", "-o", "%d.png", cwd=folder, env=env).stdout)

    in_software, on_gpu = estimate(), estimate(force_gl_renderer="Pretend")
    assert on_gpu["jobs"] == min(16, in_software["jobs"]) and on_gpu["seconds"] > 0


@pytest.mark.unsanitized
def test_hevc_is_the_same_on_any_number_of_cores(tmp_path, machine):
    command = ("render", ZIGZAG, "--size", "192x192", "--frames", "100-149", "--codec", "hevc",
               "-o")
    run(*command, tmp_path / "here.mp4")
    for name, variables in ("many.mp4", {}), ("container.mp4", {"NO_NUMA": "1"}):
        env = machine("many_cores", LP_NUM_THREADS="1", **variables)
        assert "x265" not in run(*command, tmp_path / name, "--jobs", 1, env=env).stderr
        assert (tmp_path / name).read_bytes() == (tmp_path / "here.mp4").read_bytes()


@pytest.mark.unsanitized
def test_renderer_1_keeps_the_header_that_x265_gives_in_a_container(tmp_path, machine):
    """The first release left x265 to choose, and without NUMA it takes no pool."""
    command = ("render", ZIGZAG, "--size", "192x192", "--frames", "0-0", "--codec", "hevc",
               "--renderer", 1, "--shard", "1/1", "-o")
    run(*command, "a.mp4", cwd=tmp_path, env=machine("many_cores", NO_NUMA="1", LP_NUM_THREADS="1"))
    run(*command, "b.mp4", "--encoder-option", "x265-params=pools=none", cwd=tmp_path)
    first, second = (path.read_bytes() for path in tmp_path.glob("*/*.chunk"))
    assert first == second
