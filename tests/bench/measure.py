"""Runs the program and its peers, and measures them."""
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
OUT = Path(os.environ.get("ESCAPEMENT_OUT", ROOT / "out"))
PROGRAM = OUT / "bin" / "escapement"
SCRATCH = OUT / "bench" / "scratch"
LAST_RELEASE = "4aec4aa"

Array = NDArray[np.float64]


class Refused(Exception):
    """The program would not take on the work."""


@dataclass
class Cost:
    seconds: float
    cpu: float
    megabytes: float
    files: int
    output: str
    messages: str


def count_files(pid: int) -> int:
    try:
        return len(os.listdir(f"/proc/{pid}/fd"))
    except OSError:
        return 0


def cost_of(*command: object, env: Optional[dict[str, str]] = None, watch: bool = False,
            keep_output: bool = True) -> Cost:
    """Runs a command. With `watch`, it also finds the most files that were open at once."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
        start, files = time.monotonic(), 0
        child = subprocess.Popen([str(word) for word in command], stdin=subprocess.DEVNULL,
                                 stdout=output if keep_output else subprocess.DEVNULL,
                                 stderr=messages, env={**os.environ, **(env or {})})
        while not (ended := os.wait4(child.pid, os.WNOHANG if watch else 0))[0]:
            files = max(files, count_files(child.pid))
            time.sleep(0.005)
        seconds = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(ended[1])
        output.seek(0)
        messages.seek(0)
        if child.returncode != 0:
            raise (Refused if child.returncode == 2 else RuntimeError)(messages.read())
        usage = ended[2]
        return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, files,
                    output.read(), messages.read())


def last_release() -> Optional[Path]:
    """Builds the last release, if this is a git checkout that has it."""
    folder = OUT / "bench" / LAST_RELEASE
    if not folder.exists():
        archive = subprocess.run(f"git archive {LAST_RELEASE}", shell=True, cwd=ROOT,
                                 capture_output=True, check=False)
        if archive.returncode != 0:
            return None
        folder.mkdir()
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    cost_of("make", f"-j{os.cpu_count()}", "-C", folder, "OUT=out")
    return folder / "out" / "bin" / "escapement"


@dataclass(frozen=True)
class Scene:
    """A shipped scene, with overrides."""
    name: str
    settings: tuple[str, ...] = ()

    def but(self, *settings: str) -> "Scene":
        return Scene(self.name, self.settings + settings)

    @property
    def path(self) -> Path:
        return ROOT / "scenes" / f"{self.name}.yaml"

    def run(self, command: str, *words: object, env: Optional[dict[str, str]] = None,
            watch: bool = False) -> Cost:
        settings = [word for setting in self.settings for word in ("--set", setting)]
        return cost_of(PROGRAM, command, self.path, *settings, *words, env=env, watch=watch)

    def render(self, *words: object, name: str = "film.mp4", watch: bool = False) -> Cost:
        return self.run("render", "-o", SCRATCH / name, "--force", "--progress", "json", *words,
                        watch=watch)

    def info(self, frame: int = 0) -> Any:
        return json.loads(self.run("info", "--json", "--frame", frame).output)

    def field(self, *words: object, limits: str = "") -> Array:
        path = SCRATCH / "field.npy"
        self.run("still", "-o", path, *words, env={"ESCAPEMENT_GPU_LIMITS": limits})
        return np.asarray(np.load(path), dtype=float)

    def seconds(self, part: str, frames: int, method: str = "auto",
                quality: str = "normal") -> float:
        """The mean time for one frame's field, picture or box; see timer.c."""
        return float(cost_of(OUT / "bench" / "timer", part, self.path, method, quality, frames,
                             *self.settings).output)


def classic(field: Array, depth: float) -> Array:
    n = 2 * np.pi * field / depth
    y, u, v = np.clip(np.log1p(n / 4), 0, 1), np.sin(n) / 8, -np.cos(n) / 8
    colours = np.stack([y + 1.4 * v, y - 0.395 * u - 0.581 * v, y + 2.03 * u], -1)
    return np.asarray(np.clip(colours, 0, 1))


def psnr(field: Array, exact: Array, depth: float) -> float:
    return float(-10 * np.log10(np.mean((classic(field, depth) - classic(exact, depth)) ** 2)))
