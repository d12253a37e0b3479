"""The command line, progress, estimates, and the recipe in every output."""
import json
import os
import pty
import re
import shlex
import subprocess

import pytest

from jobs import FRAMES, RENDER, SCENE, decoded, events, make_scene, names
from support import PROGRAM, ROOT, run

COMMANDS = "render still preview sweep status join info new schema list devices help".split()


@pytest.fixture
def folder(tmp_path):
    return make_scene(tmp_path)


@pytest.mark.quick
def test_version_names_the_program_and_ffmpeg():
    assert re.match(r"escapement \d+\.\d+\.\d+\nFFmpeg .*libavcodec \d+", run("--version").stdout)


@pytest.mark.unsanitized
@pytest.mark.quick
def test_every_command_has_help_with_an_example_and_is_in_the_manual():
    assert re.findall(r"^  (\w+)  +[A-Z]", run("--help").stdout, re.MULTILINE) == COMMANDS
    manual = (ROOT / "docs" / "commands.md").read_text()
    for command in COMMANDS:
        text = run(command, "--help").stdout
        assert f"Example:\n  escapement {command}" in text
        assert f"escapement {command}" in manual
        assert [name for name in re.findall(r"--[a-z-]+", text) if name not in manual] == []


def test_the_man_page_formats_without_warnings():
    result = subprocess.run(["man", "--warnings", "-l", "-"], input=run("help", "--man").stdout,
                            capture_output=True, text=True, env={**os.environ, "LC_ALL": "C"})
    assert result.stderr == ""
    assert "--shard K/N" in result.stdout and "EXIT STATUS" in result.stdout


def test_bash_completes_commands_options_and_values():
    script = run("help", "--bash").stdout
    for typed, offered in [("st", "still status"), ("render --sh", "--shard"), ("still --sh", ""),
                           ("still x --quality b", "best"), ("help j", "join"), ("render x", "")]:
        ask = (f"COMP_WORDS=(escapement {typed}); COMP_CWORD={len(typed.split())}; _escapement; "
               "echo ${COMPREPLY[*]}")
        assert subprocess.check_output(["bash", "-c", script + ask], text=True).strip() == offered


@pytest.mark.parametrize("arguments, cause", [
    ("", "usage"),
    ("rendr scene.yaml", "did you mean 'render'"),
    ("render", "needs SCENE"),
    ("render scene.yaml extra", "unexpected argument 'extra'"),
    ("render scene.yaml --qualty best", "did you mean --quality"),
    ("render scene.yaml --frame 3", "render does not take --frame; did you mean --frames"),
    ("still scene.yaml -o a/a.png --shard 1/2", "still does not take --shard"),
    ("still scene.yaml", "-o"),
    ("still scene.yaml -o a/a.png --frame 25", "no frame 25"),
    ("render scene.yaml --crf", "needs a value"),
    ("render scene.yaml -o --force", "needs a value"),
    ("render scene.yaml --force=no", "takes no value"),
    ("render scene.yaml --crf 18,5", "'18,5'"),
    ("render scene.yaml --quality good", "draft, normal or best"),
    ("render scene.yaml --method fast", "cascade"),
    ("render scene.yaml --size 640", "640x360"),
    ("render scene.yaml --size 63x47 -o a/a.mp4", "63x47"),
    ("render scene.yaml --set turn", "NAME=VALUE"),
    ("render scene.yaml --set 'turn=1/(frame-20)' -o a/a.mp4", "frame 20"),
    ("render scene.yaml --frames 9-3", "'9-3'"),
    ("render scene.yaml --frames 0-99999999999", "--frames"),
    ("render scene.yaml --frames 20-25", "frames 0 to 24"),
    ("render scene.yaml --shard 0/2", "from 1 to N"),
    ("render scene.yaml --shard 3/2", "from 1 to N"),
    ("render scene.yaml --shard 1/2 -o -", "one go"),
    ("render scene.yaml --chunk 0", "--chunk"),
    ("render scene.yaml --chunk 0s", "--chunk"),
    ("render scene.yaml --chunk 2.5", "2.5s"),
    ("render scene.yaml --chunk 1.2.3s", "--chunk"),
    ("render scene.yaml --chunk infs", "--chunk"),
    ("render scene.yaml --chunk 2s -o -", "--chunk"),
    ("sweep scene.yaml --vary turn=1 --chunk 2s -o a.png", "--chunk"),
    ("render scene.yaml --renderer 0", "--renderer"),
    ("still scene.yaml --renderer 99 -o a.png", "newest in this release"),
    ("render scene.yaml --device fast", "gpu, software or all"),
    ("render scene.yaml --json", "--dry-run"),
    ("render scene.yaml -o a.png", "%05d"),
    ("render scene.yaml -o a%05d.mp4", "sequence"),
    ("render scene.yaml -o %d-%d.png", "one number"),
    (f"render scene.yaml -o {'a' * 250}.mp4", "too long"),
    ("status film.mp4", "no such output"),
    ("join film.mp4", "no such output"),
    ("join scene.yaml", "scene.yaml"),
], ids=lambda text: text[:50])
@pytest.mark.sanitized
@pytest.mark.quick
def test_a_wrong_call_is_refused_and_writes_nothing(folder, arguments, cause):
    result = run(*shlex.split(arguments), cwd=folder, status=2)
    assert cause in result.stderr
    assert result.stdout == "" and names(folder) == ["scene.yaml"]


def test_messages_cannot_steer_the_terminal():
    assert "\x1b" not in run("render", "\x1b[2J.yaml", status=2).stderr


def test_a_plain_render_names_its_device_and_its_film_after_the_scene(folder):
    device = json.loads(run("devices", "--json").stdout)[0]
    result = run("render", "scene.yaml", "--device=0", cwd=folder)
    assert result.stdout == ""
    assert device["name"] in result.stderr and "\r" not in result.stderr
    assert f"{FRAMES}/{FRAMES} frames" in result.stderr
    assert len(decoded(folder / "scene.mp4")) == FRAMES


@pytest.mark.quick
def test_a_range_of_frames_is_that_part_of_the_film(folder):
    for name, options in (("all", ()), ("part", ("--frames", "7-9"))):
        stream = run("render", "scene.yaml", "-o", "-", *options, cwd=folder, text=False).stdout
        (folder / f"{name}.y4m").write_bytes(stream)
    whole, part = ([line.split(",")[-1] for line in decoded(folder / name)]
                   for name in ("all.y4m", "part.y4m"))
    assert part == whole[7:10]


@pytest.mark.quick
def test_json_progress_counts_frames_chunks_and_gpu_work(folder):
    seen = events("render", "scene.yaml", "--chunk", 999, "-o", "new/folder/a.mp4", cwd=folder)
    assert [(e["first"], e["last"]) for e in seen if e["event"] == "chunk"] == [(0, FRAMES - 1)]
    done = [e["done"] for e in seen if e["event"] == "progress"]
    assert done == sorted(done) and done[-1] == FRAMES
    last = seen[-1]
    assert last["event"] == "done" and last["total"] == FRAMES
    assert 0 < last["gpu_steady"]["draws"] < last["gpu"]["draws"]
    assert events("render", "absent.yaml", status=2)[-1]["event"] == "error"


def test_progress_is_a_bar_on_a_terminal_unless_there_is_to_be_none(folder):
    shown = {}
    for style in ("auto", "none"):
        screen, terminal = pty.openpty()
        subprocess.run([PROGRAM, "render", "scene.yaml", "--frames", "0-3", "--force", "--progress",
                        style], cwd=folder, stderr=terminal, check=True)
        os.write(terminal, b"$")
        shown[style] = ""
        while not shown[style].endswith("$"):
            shown[style] += os.read(screen, 4096).decode()
        os.close(screen)
        os.close(terminal)
    assert re.search(r"\[#+\] 4/4 frames, 100%, [\d.]+ fps, .* left\r", shown["auto"])
    assert "frames" not in shown["none"]


def test_a_dry_run_estimates_the_size_and_writes_nothing(folder):
    command = ("render", "scene.yaml", "--size", "160x120", "--set", "video.frames=100", "-o",
               "new/a.mp4")
    estimate = json.loads(run(*command, "--dry-run", "--json", cwd=folder).stdout)
    assert names(folder) == ["scene.yaml"]
    assert (estimate["frames"], estimate["chunks"]) == (100, 1) and estimate["sampled"] <= 30
    assert estimate["seconds"] > 0 and estimate["memory_bytes"] > 1e7
    run(*command, cwd=folder)
    assert 0.5 < estimate["size_bytes"] / (folder / "new" / "a.mp4").stat().st_size < 2


@pytest.mark.parametrize("command", [(*RENDER[:2], "--crf", 25, "--frames", "2-6", "-o", "a.mp4"),
                                     ("still", "scene.yaml", "--frame", 4, "-o", "a.png")])
@pytest.mark.quick(cases=1)
def test_an_output_can_be_made_again_from_what_info_prints(folder, command):
    (folder / "scene.yaml").write_text(SCENE + "# é 名 \"q\" \\\ncolor: {palette: two.map}\n")
    (folder / "two.map").write_text("0 0 0\n255 128 0\n")
    run(*command, "--set", "turn=3*(1+1)", "--set", "title=it's $HOME", cwd=folder)
    output = folder / command[-1]
    assert "turn=3*(1+1)" in run("info", output).stdout and SCENE in run("info", output).stdout
    recipe = json.loads(run("info", output, "--json").stdout)
    assert recipe["scene"] == (folder / "scene.yaml").read_text()
    elsewhere = folder / "elsewhere"
    elsewhere.mkdir()
    for file in recipe["files"]:
        (elsewhere / file["name"]).write_text(file["text"])
    run(*shlex.split(recipe["command"])[1:], cwd=elsewhere)
    assert (elsewhere / f"again{output.suffix}").read_bytes() == output.read_bytes()


def test_a_shard_is_estimated_by_its_share(folder):
    result = run(*RENDER, "--shard", "1/2", "--dry-run", "--json", cwd=folder)
    assert [json.loads(result.stdout)[key] for key in ("frames", "chunks")] == [13, 5]


def test_closed_streams_and_a_stray_percent_sign_do_no_harm(folder):
    command = [PROGRAM, "render", "scene.yaml", "--progress", "json", "-o", "50%done.mp4"]
    subprocess.run(command, cwd=folder, preexec_fn=lambda: os.closerange(0, 3), check=True)
    assert len(decoded(folder / "50%done.mp4")) == FRAMES


def test_a_stray_percent_sign_makes_no_sequence_of_a_gif(folder):
    run("render", "scene.yaml", "-o", "50%done.gif", cwd=folder)
    assert len(decoded(folder / "50%done.gif")) == FRAMES


def test_a_letter_takes_its_value_directly(folder):
    run("render", "scene.yaml", "--frames", "0-1", "-j2", "-oa=b.mp4", cwd=folder)
    assert len(decoded(folder / "a=b.mp4")) == 2
    assert "--jobs '0'" in run(*RENDER, "-j0", cwd=folder, status=2).stderr
    assert "did you mean --output" in run(*RENDER, "-output=a.mp4", cwd=folder, status=2).stderr


@pytest.mark.parametrize("name", ["i.html", "i.XLSX", "i.png"])
def test_an_index_is_not_given_the_name_of_another_format(folder, name):
    words = "sweep", "scene.yaml", "--vary", "turn=1,2", "-o", "{#}.png", "--index", name
    assert "name a .json or a .csv" in run(*words, cwd=folder, status=2).stderr
