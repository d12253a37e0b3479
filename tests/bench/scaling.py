"""What further workers gain, and what they cannot."""
import json
import os
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from measure import PROGRAM, ROOT, SCRATCH
from tables import table

FOLDER = SCRATCH / "workers"
ZIGZAG = ROOT / "scenes" / "zigzag.yaml"
STILLS = 240
JOBS: dict[str, list[object]] = {
    "The zigzag loop to MP4": ["render", ZIGZAG, "-o", "film.mp4"],
    "The landscape to MP4": ["render", ZIGZAG.with_stem("landscape"), "-o", "film.mp4"],
    "The zigzag loop to PNG": ["render", ZIGZAG, "-o", "%03d.png"],
    f"A sweep of {STILLS} stills": ["sweep", ZIGZAG, "--vary", f"D=1.1:1.7:{STILLS}", "-o",
                                    "{#}.png"]}


@dataclass
class Run:
    seconds: float
    serial: float  # of those, what no worker shares in
    warm_up: float  # and what each spends, side by side, on its shaders and first frame


def own_cpu(pid: int) -> float:
    """The CPU time of a process that has ended, without its children's."""
    os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def run(*words: object) -> Run:
    """A film's serial part is all before it starts to draw, and after its last chunk.

    A sweep's is all that its main process does."""
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir()
    start = time.monotonic()
    with subprocess.Popen([PROGRAM, *map(str, words), "--progress", "json"], cwd=FOLDER,
                          stderr=subprocess.PIPE, env={**os.environ, "LP_NUM_THREADS": "0"}) as job:
        assert job.stderr
        times: dict[str, list[float]] = {}
        for line in job.stderr:
            times.setdefault(json.loads(line)["event"], []).append(time.monotonic() - start)
        cpu = own_cpu(job.pid)
        seconds = time.monotonic() - start
    if job.returncode != 0:
        raise RuntimeError(f"{words} failed")
    if "chunk" not in times:
        return Run(seconds, cpu, 0)
    return Run(seconds, times["start"][0] + seconds - times["chunk"][-1],
               times["progress"][0] - times["start"][0])


def workers() -> None:
    """One worker and two, with llvmpipe's own threads off"""
    # A sweep's worker takes no longer to warm up than a whole still does.
    still = min(run("still", ZIGZAG, "-o", "one.png").seconds for _ in range(3))

    def row(name: str, words: list[object]) -> list[str]:
        confined, one, two = (run(*words, "--jobs", jobs, "--cores", cores)
                              for jobs, cores in ((1, 1), (1, 2), (2, 2)))
        serial = two.serial / confined.seconds
        warm_up = (two.warm_up or still) / confined.seconds
        fixed = serial + warm_up
        return [name, f"{two.seconds:.1f} s", f"{one.seconds / two.seconds:.2f}",
                f"{confined.seconds / two.seconds:.2f}", f"{serial:.1%}", f"{warm_up:.1%}",
                *(f"{1 / (fixed + (1 - fixed) / cores):.0f}" for cores in (16, 64))]

    table(["Job", "Two workers", "Gain over one", "Over one on one core", "Serial part",
           "Warm-up", "Projected: 16 cores", "64 cores"], (row(*job) for job in JOBS.items()))
