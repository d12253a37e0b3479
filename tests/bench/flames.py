"""Flames, against flam3 and the last release."""
import shutil
from pathlib import Path
from statistics import median

from measure import PROGRAM, SCRATCH, Cost, Scene, cost_of, last_release
from tables import table

ROUNDS = 3
STILL_SAMPLES, FILM_SAMPLES, FILM_FRAMES = 500, 50, 25

# The xforms of three flames. The last has the settings of an Electric Sheep.
FOUR = """
<xform weight="1" color="0" spherical="1" coefs="0.7 0.3 -0.3 0.7 0.4 0"/>
<xform weight="1" color="0.3" swirl="1" coefs="0.5 0 0 0.5 -0.5 0.2"/>
<xform weight="1" color="0.7" julia="1" coefs="0.9 -0.2 0.2 0.9 0 -0.4"/>
<xform weight="1" color="1" sinusoidal="1" coefs="1.1 0.4 0 0.8 0.2 0.3"/>"""
JULIAN = """
<xform weight="0.3" color="1" gaussian_blur="0.2" coefs="1 0 0 1 0 0"/>
<xform weight="2" color="0.3" julian="0.85" julian_power="2" julian_dist="-1"
       coefs="0.9 0 0 0.9 0.5 0"/>
<xform weight="0.6" color="0.8" julian="0.4" julian_power="9" julian_dist="-1"
       coefs="1 0 0 1 0 0.3"/>
<finalxform color_speed="0" julian="1" julian_power="3" julian_dist="2" coefs="1 0 0 1 0 0"/>"""
SHEEP = 'supersample="3" filter="1" estimator_radius="11" estimator_curve="0.6"'
FLAMES = {"four variations": (FOUR, ""), "julian, with a final": (JULIAN, ""),
          "the same, supersampled as sheep are": (JULIAN, SHEEP)}


def write_flame(xforms: str, settings: str, samples: int) -> Path:
    path = SCRATCH / "peer.flam3"
    path.write_text(f'<flame size="1280 720" scale="260" quality="{samples}" palette="5" '
                    f"{settings}>{xforms}</flame>")
    return path


def cold_still(source: Path) -> Cost:
    return cost_of(PROGRAM, "still", source, "-o", SCRATCH / "still.png",
                   env={"MESA_SHADER_CACHE_DISABLE": "true"})


def against_flam3(name: str) -> list[str]:
    source = write_flame(*FLAMES[name], STILL_SAMPLES)
    before = cold_still(source)
    theirs = cost_of("flam3-render", env={"in": str(source), "prefix": str(SCRATCH / "peer-")})
    ours = median(cost.seconds for cost in (before, cold_still(source), cold_still(source)))
    tenth = cold_still(write_flame(*FLAMES[name], STILL_SAMPLES // 10))
    return [name, f"{theirs.seconds:.1f} s", f"{ours:.2f} s", f"{theirs.seconds / ours:.1f}",
            f"{before.megabytes:.0f} MB", f"{tenth.megabytes:.0f} MB"]


def film(program: Path) -> Cost:
    return cost_of(program, "render", Scene("flame").path, "--size", "720p", "--set",
                   f"density.samples={FILM_SAMPLES}", "--frames", f"0-{FILM_FRAMES - 1}", "--force",
                   "-o", SCRATCH / "flame.mp4")


def flames() -> None:
    """Flames at 720p, start-up included: stills with no shader cache, and a film"""
    if shutil.which("flam3-render"):
        table(["Flame", "flam3", "Escapement", "Ratio", "Memory", "With a tenth of the samples"],
              map(against_flam3, FLAMES))
    else:
        print("flam3-render is not installed (Debian: flam3-utils).")
    if release := last_release():
        rounds = [(film(PROGRAM).seconds, film(release).seconds) for _ in range(ROUNDS)]
        ours, theirs = (median(column) for column in zip(*rounds))
        print(f"\n{FILM_FRAMES} frames at {FILM_SAMPLES} samples a pixel take {ours:.1f} s to MP4, "
              f"and {theirs:.1f} s in the last release: {theirs / ours:.2f} times as long.")
