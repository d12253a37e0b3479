"""The preview's server: whom it lets in, what it will do, and how it follows the files."""
import re
import shlex
import socket
import subprocess
import time

import numpy as np
import pytest
from jobs import names
from previews import SCENE, Preview, save
from support import SCENES, run

FIELDS = ["escape", "levels", "index", "distance", "density"]
SHADER = "vec4 shade(Pixel p) {\n    return vec4(%s, 0.0, 0.0, 1.0);\n}\n"


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("preview")
    (folder / "scene.yaml").write_text(SCENE)
    (folder / "secret.map").write_text("255 0 0\n0 0 255\n")
    with Preview(folder, "scene.yaml") as preview:
        yield preview
    assert names(folder) == ["scene.yaml", "secret.map"]


@pytest.mark.quick
def test_it_listens_on_loopback_alone_under_a_token(shared):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", shared.address)
    listening = subprocess.check_output(["ss", "-Hltn", f"sport = :{shared.port}"], text=True)
    assert [line.split()[3] for line in listening.splitlines()] == [f"127.0.0.1:{shared.port}"]
    assert b"<canvas" in shared.get("")
    assert shared.request(shared.root[:-1]).headers["Location"] == shared.root[1:]


@pytest.mark.sanitized
@pytest.mark.parametrize("path, options, status", [
    ("/", {}, 403), ("/scene", {}, 403), ("/" + "0" * 32 + "/", {}, 403),
    ("{short}/", {}, 403), ("{short}", {}, 403), ("{bare}0/", {}, 403),
    ("{root}", {"Host": "example.org"}, 403), ("{root}", {"Host": "localhost.example.org"}, 403),
    ("{root}", {"Host": "127.0.0.1:1.example.org"}, 403), ("{root}", {"Origin": "null"}, 403),
    ("{root}", {"Origin": "http://127.0.0.1:1"}, 403), ("/", {"method": "POST"}, 403),
    ("{root}", {"Host": "localhost:9000", "Origin": "http://localhost:9000"}, 200),
    ("{root}scene", {"method": "POST"}, 405), ("{root}", {"Content-Length": "999999999"}, 405),
    ("{root}secret.map", {}, 404), ("{root}../secret.map", {}, 404)])
@pytest.mark.quick
def test_who_is_let_in(shared, path, options, status):
    path = path.format(root=shared.root, bare=shared.root[:-1], short=shared.root[:-2])
    assert shared.request(path, **options).status == status


@pytest.mark.sanitized
@pytest.mark.parametrize("changes", [
    {"palette": "secret.map"}, {"color.palette": "secret.map"}, {"system.file": "secret.map"},
    {"params.ratio": "{data: secret.map, column: a}"}, {"x": "0], width: [1"}, {"field": "a"},
    {"params.ratio": "1e999"}, {"params.ratio": "1" * 40}, {"frame": "-1"}, {"entry": "a" * 2000},
    {f"params.p{i}": 1 for i in range(201)}])
@pytest.mark.quick
def test_a_request_can_name_no_file(shared, changes):
    assert shared.get("draft", changes, status=400)["message"]


@pytest.mark.quick
def test_what_is_no_parameter_is_passed_over(shared):
    found = shared.get("scene", {"params.audio": 5, "params.color.shader": 5, "params.ratio": 0.3})
    assert found["command"] == "escapement render scene.yaml --set ratio=0.3 -o scene.mp4"
    assert [param["curve"][-1] for param in found["params"]] == [0.3, 90 * 39 / 40]


@pytest.mark.parametrize("scene, fields", [
    ("zigzag", FIELDS), ("julia", FIELDS[:2]), ("relief", FIELDS[:-1]), ("flame", ["density"])])
def test_it_offers_the_fields_that_the_scene_has(tmp_path, scene, fields):
    with Preview(tmp_path, SCENES / f"{scene}.yaml", "--set", "video.frames=2") as preview:
        assert preview.get("scene")["fields"] == fields
        for field in FIELDS:
            preview.get("scene", {"field": field}, status=200 if field in fields else 422)


def test_requests_are_limited_in_size_and_rate(shared):
    assert shared.request(f"{shared.root}scene?id={'a' * 66000}").status in (414, 431)
    with socket.create_connection(("127.0.0.1", shared.port)) as client:
        request = f"GET {shared.root}none HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
        for _ in range(200):
            client.sendall(100 * request)
            replies = b""
            while replies.count(b"HTTP/1.1 ") < 100:
                replies += client.recv(1 << 20)
            if b"HTTP/1.1 429" in replies:
                break
    assert b"HTTP/1.1 429" in replies
    time.sleep(1)


@pytest.mark.quick
def test_a_still_is_the_file_that_the_command_would_write(shared, tmp_path):
    changes = {"params.ratio": 0.3, "x": 0.5, "y": -0.25, "width": 2, "field": "distance",
               "palette": "viridis"}
    found = shared.get("scene", changes)
    run("still", *shlex.split(found["command"])[2:], "--frame", 7, "-o", tmp_path / "a.png",
        cwd=shared.folder)
    assert shared.get("still", {**changes, "frame": 7}) == (tmp_path / "a.png").read_bytes()
    assert found["yaml"] == ("params:\n  ratio: 0.3\nview:\n  center: [0.5, -0.25]\n  width: 2\n"
                             "color:\n  field: distance\n  palette: viridis\n")


@pytest.mark.quick
def test_it_follows_a_file_that_the_scene_names_through_a_fault(tmp_path):
    (tmp_path / "scene.yaml").write_text(SCENE)
    with Preview(tmp_path, "scene.yaml") as preview:
        def edit(name, text):
            version = preview.get("version")
            waiting = preview.send(f"{preview.root}version?after={version}")
            save(tmp_path / name, text)
            assert int(waiting.getresponse().read()) > version
            waiting.close()

        edit("scene.yaml", SCENE + "color: {shader: red.glsl}\n")
        assert preview.get("draft", status=422)["text"] == "color: {shader: red.glsl}"
        edit("red.glsl", SHADER % "oops")
        fault = preview.get("draft", status=422)
        assert fault["message"].startswith("red.glsl:2:") and "oops" in fault["text"]
        edit("red.glsl", SHADER % "1.0")
        assert preview.get("draft").startswith(b"\xff\xd8")
        edit("scene.yaml", SCENE.replace("90*t", "1/(frame - 1)").replace("40", "4000"))
        assert "(at frame 1)" in preview.get("scene")["fault"]["message"]


def test_a_client_that_stalls_or_hangs_up_holds_up_no_other(tmp_path):
    """The first still would take hours."""
    (tmp_path / "scene.yaml").write_text(
        SCENE.replace("turn: 90*t", "turn: 0\n  samples: 1") + "density: {samples: samples}\n")
    with Preview(tmp_path, "scene.yaml", "--method", "chaos", "--size", "720p") as preview:
        stalled = [socket.create_connection(("127.0.0.1", preview.port)) for _ in range(50)]
        stalled[0].sendall(b"GET / HT")
        before = preview.get("still")
        for _ in range(2):
            endless = preview.send(f"{preview.root}still?params.samples=100000")
            time.sleep(0.3)
            endless.close()
            assert preview.get("still") == before
        stalled.append(preview.send(f"{preview.root}still?params.samples=100000"))
        stalled.append(preview.send(f"{preview.root}version?after={preview.get('version')}"))
    for client in stalled:
        client.close()


def test_the_sound_is_the_films_and_can_be_sought(tmp_path):
    words = "--set", "audio.start=7", "--size", "32x32"
    with Preview(tmp_path, SCENES / "drums.yaml", *words) as preview:
        whole = preview.get("sound")
        part = preview.request(f"{preview.root}sound", Range="bytes=50001-90000")
    assert (part.status, part.body) == (206, whole[50001:90001])
    ours, theirs = (np.frombuffer(subprocess.check_output(
        ["ffmpeg", "-v", "error", "-i", "-", "-f", "f32le", "-"], input=data), "f4")
        for data in (whole, (SCENES / "drums.opus").read_bytes()))
    assert ours == pytest.approx(theirs[7 * 48000 * 2:], abs=1e-4)


def test_it_opens_a_browser_at_its_address(tmp_path):
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho noise\necho "$1" > {tmp_path}/opened\n')
    browser.chmod(0o755)
    subprocess.run(["mkfifo", tmp_path / "opened"], check=True)
    with Preview(tmp_path, SCENES / "zigzag.yaml", browser=browser) as preview:
        opened = subprocess.check_output(["cat", tmp_path / "opened"], text=True, timeout=60)
        assert opened == preview.address + "\n"


@pytest.mark.sanitized
@pytest.mark.parametrize("words, status, message", [
    (["none.yaml"], 2, "none.yaml: cannot open"), (["/dev/null"], 2, "not a regular file"),
    (["scene.yaml", "--set", "ratio=x"], 2, "'x'"), (["scene.yaml", "--port", 70000], 2, "65535"),
    (["scene.yaml", "--size", "9000x9000"], 2, "too large to preview"),
    (["scene.yaml", "--port", None], 1, "Address already in use")])
def test_a_bad_start_is_refused(shared, words, status, message):
    words = [word or shared.port for word in words]
    result = run("preview", *words, "--no-open", cwd=shared.folder, status=status)
    assert message in result.stderr and result.stdout == ""
