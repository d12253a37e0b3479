"""What a job says when its files are changed under it."""
import shutil

import pytest
from jobs import FRAMES, RENDER, Watched, decoded, make_scene
from support import run


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


def test_a_removed_folder_keeps_no_frames(folder):
    with Watched(*RENDER, "-j", 1, cwd=folder) as job:
        job.until("chunk", 2)
        (folder / "film.mp4.chunks").rename(folder / "gone")
        shutil.rmtree(folder / "gone", ignore_errors=True)
        status, messages = job.finish()
    assert status == 1
    assert "was removed while it ran.\\n0 finished frames are kept" in messages


def test_an_output_that_appears_meanwhile_is_a_failure_and_is_spared(folder):
    with Watched(*RENDER, cwd=folder) as job:
        job.until("chunk")
        (folder / "film.mp4").write_text("another's")
        status, messages = job.finish()
    assert status == 1 and "--force" in messages and f"{FRAMES} finished frames" in messages
    assert (folder / "film.mp4").read_text() == "another's"
    run("join", "film.mp4", "--force", cwd=folder)
    assert len(decoded(folder / "film.mp4")) == FRAMES
