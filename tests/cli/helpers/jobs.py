"""Small jobs, and ways to watch, interrupt and inspect them."""
import fcntl
import json
import os
import subprocess

from support import PROGRAM, run

FRAMES = 25
SCENE = f"""\
title: Turning
video: {{size: 64x48, fps: 25, frames: {FRAMES}}}
params: {{turn: 0}}
system:
  maps:
    - {{scale: 0.4, fixed: [-1, 0]}}
    - {{scale: 0.4, fixed: [1, 0], rotate: turn + 90*t}}
escape: {{radius: 4, center: [0, 0], precision: 0.05}}
view: {{center: [0, 0], width: 3}}
"""
# Nine chunks, of which the last has one frame.
RENDER = ("render", "scene.yaml", "--chunk", 3, "-o", "film.mp4")


def make_scene(folder):
    (folder / "scene.yaml").write_text(SCENE)
    return folder


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def decoded(path):
    """A line for each frame, with its timestamps and the hash of its pixels."""
    result = subprocess.run(["ffmpeg", "-v", "error", "-copyts", "-i", path, "-fps_mode",
                             "passthrough", "-f", "framemd5", "-"],
                            capture_output=True, text=True, check=True)
    assert result.stderr == ""
    return [line for line in result.stdout.splitlines() if not line.startswith("#")]


def keyframes(path):
    flags = subprocess.check_output(["ffprobe", "-v", "error", "-show_entries", "packet=flags",
                                     "-of", "csv=p=0", path], text=True).split()
    return [i for i, flag in enumerate(flags) if "K" in flag]


def status(folder, output="film.mp4"):
    return json.loads(run("status", output, "--json", cwd=folder).stdout)


def events(*args, **options):
    """Runs a command, and returns its JSON progress."""
    result = run(*args, "--progress", "json", **options)
    return [json.loads(line) for line in result.stderr.splitlines()]


class Watched:
    """A running command whose messages pass through a pipe that holds just one, so that it can
    never get more than two ahead of the test, however the two are scheduled."""

    def __init__(self, *args, launcher=(), **options):
        self.pipe, end = os.pipe2(os.O_DIRECT | os.O_CLOEXEC)
        fcntl.fcntl(end, fcntl.F_SETPIPE_SZ, 4096)
        self.process = subprocess.Popen(
            [*launcher, PROGRAM, *map(str, args), "--progress", "json"], stderr=end,
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, **options)
        os.close(end)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.pipe)

    def until(self, event, count=1):
        """Reads on past that many of these events, and returns the last."""
        while count:
            message = json.loads(os.read(self.pipe, 4096))
            count -= message["event"] == event
        return message

    def finish(self):
        """The exit status and the remaining messages."""
        rest = b"".join(iter(lambda: os.read(self.pipe, 4096), b"")).decode()
        return self.process.wait(), rest


def kill_after(event, count, *args, cwd):
    with Watched(*args, cwd=cwd) as job:
        job.until(event, count)
