"""Works out what a command line asks for, and checks that it was made."""
import csv
import json
import re
import subprocess
from fractions import Fraction

import numpy as np
import yaml

from pictures import webp_frames
from png_file import read_png
from support import run

FLAGS = {"--force", "--json", "--dry-run", "--begin", "--recorded", "--partial", "--no-open",
         "--man", "--bash", "--help", "--version"}
SHORT = {"-o": "--output", "-j": "--jobs"}
# By FFmpeg's names
CODECS = {".mp4": "h264", ".mkv": "h264", ".webm": "vp9", ".mov": "prores", ".gif": "gif",
          ".webp": "webp", ".y4m": "rawvideo", ".png": "png", ".jpg": "mjpeg", ".jpeg": "mjpeg",
          ".exr": "exr"}
ENCODERS = {"libx264": "h264", "libx265": "hevc", "h265": "hevc", "libsvtav1": "av1",
            "libaom-av1": "av1", "libvpx": "vp8", "libvpx-vp9": "vp9", "prores_ks": "prores"}
PICTURES = {".png", ".jpg", ".jpeg", ".exr", ".npy"}
WITH_SOUND = {".mp4", ".mkv", ".webm", ".mov"}
NUMBER = re.compile(r"%\d*d")


class Call:
    """One run of the program, in `folder`, and what it printed."""

    def __init__(self, words, folder, printed):
        self.words, self.folder, self.printed = words, folder, printed
        self.command, self.operands, self.options = words[0], [], []
        rest = iter(words[1:])
        for word in rest:
            name, equals, value = word.partition("=")
            if not word.startswith("-"):
                self.operands.append(word)
            else:
                value = value if equals or name in FLAGS else next(rest)
                self.options.append((SHORT.get(name, name), value))

    def get(self, name, default=None):
        return dict(self.options).get(name, default)

    def has(self, *names):
        return any(self.get(name) is not None for name in names)


def probe(path):
    return json.loads(subprocess.check_output(
        ["ffprobe", "-v", "error", "-of", "json", "-show_streams", f"file:{path}"]))["streams"]


def frames_of(path):
    """The file's streams, and its frames. It must decode without complaint, and not be blank."""
    if path.suffix == ".npy":
        streams, frames = [], np.load(path)[None, ..., None]
    elif path.suffix == ".png":
        pixels = read_png(path)
        streams = [{"codec_name": "png", "pix_fmt": "rgba64be" if pixels.itemsize > 1 else "rgba"}]
        frames = pixels[None] >> 8 * (pixels.itemsize - 1)
    else:
        data = path.read_bytes()
        stills = [frame[2] for frame in webp_frames(data)] if path.suffix == ".webp" else []
        if stills:
            width, height = (int.from_bytes(data[at:at + 3], "little") + 1 for at in (24, 27))
            streams = [{"codec_name": "webp", "width": width, "height": height}]
        else:
            streams = probe(path)
        result = subprocess.run(
            ["ffmpeg", "-v", "error", "-i", "-" if stills else f"file:{path}", "-fps_mode",
             "passthrough", "-pix_fmt", "rgba", "-f", "rawvideo", "-"],
            input=b"".join(stills), capture_output=True)
        assert (result.returncode, result.stderr) == (0, b""), f"{path} does not decode"
        frames = np.frombuffer(result.stdout, "u1").reshape(
            -1, streams[0]["height"], streams[0]["width"], 4)
    least = 0 if path.suffix == ".npy" else 16
    assert np.ptp(frames, axis=(1, 2)).max() > least, f"{path} is blank"
    return streams, frames


def chosen_frames(text, count):
    chosen = set()
    for part in text.split(","):
        first, dash, last, step = re.fullmatch(r"(\d+)(-?)(\d*):?(\d*)", part).groups()
        last = last or (count - 1 if dash else first)
        chosen |= set(range(int(first), int(last) + 1, int(step or 1)))
    return sorted(chosen)


def has_sound(call):
    source = call.folder / call.operands[0]
    sound = source.suffix == ".yaml" and yaml.safe_load(source.read_text()).get("audio")
    for name, value in call.options:
        if name == "--set" and value.startswith("audio="):
            sound = yaml.safe_load(value.partition("=")[2])
    return bool(sound)


def check_length(call, streams, frames, count):
    repeat = call.get("--repeat", "1")
    if repeat.isdigit():
        assert frames == count * int(repeat), f"{frames} frames"
        return
    if repeat == "audio":
        seconds = float(streams[1]["duration"])
    else:
        seconds = sum(float(number) * {"h": 3600, "m": 60, "s": 1}[unit]
                      for number, unit in re.findall(r"([\d.]+)([hms])", repeat))
    assert abs(frames - seconds * Fraction(streams[0]["avg_frame_rate"])) <= 2, f"{frames} frames"


def check_file(call, path, size, count):
    assert path.is_file(), f"{path} is missing"
    streams, frames = frames_of(path)
    assert [frames.shape[2], frames.shape[1]] == size, f"{path} has another size"
    check_length(call, streams, len(frames), count)
    if streams:
        codec = call.get("--codec", CODECS[path.suffix])
        assert streams[0]["codec_name"] == ENCODERS.get(codec, codec), f"{path} has another codec"
    if call.get("--bits", "8") != "8" and path.suffix != ".exr":
        assert re.search(r"\d\d[bl]e$", streams[0]["pix_fmt"]), f"{path} has 8 bits"
    if path.suffix in WITH_SOUND:
        assert (len(streams) > 1) == has_sound(call), f"{path} has the wrong sound"


def check_output(call, name, values=()):
    """A picture, a film or a sequence. `values` are those of a sweep's combination."""
    words = [word for pair in call.options if pair[0] in ("--set", "--size", "--entry")
             for word in pair]
    for key, value in values:
        # A parameter does not change a film's size or length, and a table may have labels.
        if key == "entry" or key.startswith("video."):
            words += ["--entry", value] if key == "entry" else ["--set", f"{key}={value}"]
    facts = json.loads(run("info", call.operands[0], *words, "--json", cwd=call.folder).stdout)
    asked = re.fullmatch(r"(\d+)x(\d+)", call.get("--size", ""))
    size = [int(side) for side in asked.groups()] if asked else facts["size"]
    numbers = chosen_frames(call.get("--frames", "0-"), facts["frames"])
    path = call.folder / name
    if NUMBER.search(path.name):
        for number in numbers:
            check_file(call, path.with_name(path.name % number), size, 1)
    else:
        is_still = (call.command == "still" or path.suffix in PICTURES or
                    call.has("--frame") and path.suffix in (".gif", ".webp"))
        check_file(call, path, size, 1 if is_still else len(numbers))


def check_render(call):
    name = call.get("--output", re.sub(r".*/|\.\w+$", "", call.operands[0]) + ".mp4")
    if name == "-":
        name = "standard-output.y4m"
        (call.folder / name).write_bytes(call.printed)
    # A job may have been left for a later command to finish.
    if not (call.has("--shard", "--begin") and list(call.folder.glob(f"{name}*.chunks"))):
        check_output(call, name)


def check_sweep(call):
    plan = json.loads(run(*call.words, "--dry-run", "--json", cwd=call.folder).stdout)
    assert plan["combinations"]
    for combination in plan["combinations"] if call.has("--output") else []:
        check_output(call, combination["file"], combination["values"].items())
    for name in filter(None, (call.get("--sheet"), call.get("--index"))):
        assert (call.folder / name).is_file(), f"{name} is missing"
        check_readable(call.folder / name)


def check_readable(path):
    """What can be said of a file by its name alone."""
    if path.suffix == ".json":
        assert json.loads(path.read_text())
    elif path.suffix == ".csv":
        assert len(list(csv.reader(path.read_text().splitlines()))) > 1
    elif path.suffix in CODECS.keys() | PICTURES:
        frames_of(path)


def check(call):
    if call.has("--json") or call.command == "schema":
        assert json.loads(call.printed), "the JSON is empty"
    if call.has("--dry-run", "--help") or call.command not in ("render", "still", "sweep"):
        assert call.printed.strip(), "nothing was printed"
        if call.command == "new" and not call.has("--help"):
            assert "system" in yaml.safe_load(call.printed)
        if call.command == "join":
            frames_of(call.folder / call.printed.decode().strip())
    elif call.command == "sweep":
        check_sweep(call)
    else:
        check_render(call)
