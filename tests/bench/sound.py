"""What an hour of sound, and of repeats, costs."""
from pathlib import Path

from measure import ROOT, SCRATCH, Scene, cost_of
from tables import table


def track(seconds: int, extension: str) -> Path:
    """The shipped track, over and over."""
    path, once = SCRATCH / f"{seconds}{extension}", SCRATCH / f"once{extension}"
    ffmpeg = ("ffmpeg", "-v", "error", "-y")
    cost_of(*ffmpeg, "-i", ROOT / "scenes" / "drums.opus", "-sample_fmt",
            "s16" if extension == ".wav" else "fltp", once)
    cost_of(*ffmpeg, "-stream_loop", -1, "-i", once, "-t", seconds, "-c", "copy", path)
    return path


def sound() -> None:
    """The zigzag loop to MP4, repeated and with sound"""
    loop, hour = Scene("zigzag"), track(3600, ".wav")
    costs = {
        "Once": loop.render(),
        "`--repeat 1h`": loop.render("--repeat", "1h"),
        "With an hour of AAC, copied": loop.but(f"audio={track(3600, '.m4a')}").render(
            "--repeat", "audio"),
        "With an hour of WAV, encoded": loop.but(f"audio={hour}").render("--repeat", "audio")}
    table(["Film", "Time", "Against once", "Peak memory"], (
        [name, f"{cost.seconds:.1f} s", f"{cost.seconds / costs['Once'].seconds:.1f}",
         f"{cost.megabytes:.0f} MB"] for name, cost in costs.items()))
    minute, long = (Scene("drums", (f"audio={path}", "video.seconds=8")).run("info")
                    for path in (track(60, ".wav"), hour))
    print(f"\nAnalysing a minute for three parameters takes {minute.seconds:.1f} s and "
          f"{minute.megabytes:.0f} MB; an hour, {long.seconds:.1f} s and {long.megabytes:.0f} MB.")
