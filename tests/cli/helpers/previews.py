"""A running preview, and requests to it."""
import http.client
import json
import os
import signal
import subprocess
from urllib.parse import urlencode, urlsplit

from support import PROGRAM

SCENE = """\
title: <b>Pair</b> & "more"
video: {size: 192x108, fps: 20, frames: 40, loop: true}
params:
  ratio: 0.4
  turn: 90*t
system:
  maps:
    - {scale: ratio, fixed: [-1, 0]}
    - {scale: ratio, fixed: [1, 0], rotate: turn}
escape: {radius: 4, center: [0, 0], precision: 0.05}
view: {center: [0, 0], width: 3, rotate: 30}
"""


def save(path, text):
    """As many editors do: by renaming a new file."""
    path.with_suffix(".new").write_text(text)
    path.with_suffix(".new").replace(path)


class Preview:
    def __init__(self, folder, scene, *words, browser=None):
        self.folder = folder
        self.process = subprocess.Popen(
            [PROGRAM, "preview", scene, *words, *["--no-open"] * (browser is None)], cwd=folder,
            env={**os.environ, "BROWSER": str(browser)}, text=True, stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.address = self.process.stdout.readline().rstrip("\n")
        assert self.address, self.process.communicate()[1]
        self.port, self.root = urlsplit(self.address).port, urlsplit(self.address).path

    def __enter__(self):
        return self

    def __exit__(self, *_):
        """It must stop in good order, whatever is under way."""
        self.process.terminate()
        output, messages = self.process.communicate(timeout=60)
        assert (self.process.returncode, output) == (128 + signal.SIGTERM, ""), messages
        assert messages.endswith("stopped by SIGTERM\n"), messages

    def send(self, path, method="GET", **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request(method, path, headers=headers)
        return connection

    def request(self, path, **options):
        connection = self.send(path, **options)
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    def get(self, name, changes=(), status=200):
        response = self.request(f"{self.root}{name}?{urlencode(changes)}")
        assert response.status == status, response.body[:1000]
        is_json = response.headers["Content-Type"] == "application/json"
        return json.loads(response.body) if is_json else response.body
