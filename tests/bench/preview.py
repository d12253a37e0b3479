"""How soon the preview answers, and what it holds after many edits."""
import http.client
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median, quantiles
from typing import Any, Iterator
from urllib.parse import urlsplit

from chromium import start_chromium
from measure import PROGRAM, SCRATCH, Scene
from selenium.webdriver.common.keys import Keys
from tables import ms, table

SIZE, FRAME, MOVES = "640x360", 120, 40
ZIGZAG = Scene("zigzag", (f"video.size={SIZE}",))
VALUES = [round(1.2 + 0.5 * (i * 0.618 % 1), 3) for i in range(MOVES)]

# In the page: `drafted` becomes the time, by the system's clock, when a draft is next painted.
AWAIT_DRAFT = """
const picture = document.querySelector('#picture');
window.drafted = new Promise((resolve) => new MutationObserver((_, observer) => {
  if (picture.dataset.kind !== 'draft') return;
  observer.disconnect();
  resolve(performance.timeOrigin + performance.now());
}).observe(picture, {attributes: true}));
"""
MOVE = """
const slider = document.querySelector('[aria-label=D]');
const began = performance.timeOrigin + performance.now();
slider.value = arguments[0];
slider.dispatchEvent(new Event('input'));
return drafted.then((end) => (end - began) / 1000);
"""


@contextmanager
def serving(scene: Path) -> Iterator[tuple[str, int]]:
    """The address and the process."""
    with subprocess.Popen([PROGRAM, "preview", scene, "--size", SIZE, "--no-open"], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            assert process.stdout
            yield process.stdout.readline().strip(), process.pid
        finally:
            process.terminate()


def fetch(address: str, query: str) -> None:
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.netloc)
    connection.request("GET", parts.path + query)
    response = connection.getresponse()
    body = response.read()
    connection.close()
    if response.status != 200:
        raise RuntimeError(body)


def save(path: Path, text: str) -> None:
    path.with_suffix(".new").write_text(text)
    path.with_suffix(".new").replace(path)


def page_delays(browser: Any, path: Path) -> dict[str, list[float]]:
    def move(value: float, rest: float) -> float:
        time.sleep(rest)
        return float(browser.execute_script(AWAIT_DRAFT + MOVE, value))

    def edit(value: float) -> float:
        time.sleep(0.3 + value / 10)
        browser.execute_script(AWAIT_DRAFT)
        began = time.time()
        save(path, ZIGZAG.path.read_text().replace("1.75", str(value)))
        return float(browser.execute_script("return drafted")) / 1000 - began

    time.sleep(2)
    browser.find_element("id", "scrubber").send_keys(Keys.SHIFT, *[Keys.RIGHT] * (FRAME // 10))
    return {"A save, while the cache fills": [edit(value) for value in VALUES],
            "A slider, in a drag": [move(value, 0.02) for value in VALUES],
            "A slider, while the cache fills": [move(value, 0.4) for value in VALUES]}


def megabytes(pid: int) -> str:
    status = Path(f"/proc/{pid}/status").read_text()
    return f"{int(status.split('VmRSS:')[1].split()[0]) * 1024 / 1e6:.0f} MB"


def memory_over_edits(path: Path) -> None:
    """Each edit saves the scene, with a new shader too in every other."""
    text = ZIGZAG.path.read_text().replace("palette: classic", "shader: tint.glsl")
    shader = "vec4 shade(Pixel p) { return vec4(palette(p.value).rgb * 0.%d, 1.0); }\n"
    save(path, text)
    save(path.with_name("tint.glsl"), shader % 5)
    held = {}
    with serving(path) as (address, pid):
        for edit in range(1, 1001):
            save(path, text.replace("1.75", str(VALUES[edit % MOVES])))
            if edit % 2:
                save(path.with_name("tint.glsl"), shader % (time.time_ns() % 10 ** 7))
            for name in ("draft", "scene", "still"):
                fetch(address, f"{name}?frame={FRAME}")
            if edit in (10, 100, 250, 500, 750, 1000):
                held[edit] = megabytes(pid)
    table(["Edits", *held], [["Memory", *held.values()]])


def preview() -> None:
    """The preview of the zigzag at 640x360: from a change to the new draft"""
    path = SCRATCH / "zigzag.yaml"
    save(path, ZIGZAG.path.read_text())
    frame = median(ZIGZAG.render().seconds for _ in range(3)) / 375
    drawing = median(ZIGZAG.seconds("picture", 40) for _ in range(3))
    with serving(path) as (address, _), start_chromium() as browser:
        browser.get(address)
        delays = page_delays(browser, path)
    table(["Change", "Median", "Nine in ten within", "Rendered frames", "Drawn frames"], (
        [name, ms(median(times)), ms(quantiles(times, n=10)[-1]), f"{median(times) / frame:.1f}",
         f"{median(times) / drawing:.1f}"] for name, times in delays.items()))
    print(f"\nA frame of that film takes {ms(frame)} to render to MP4, or {ms(drawing)} to draw.\n")
    memory_over_edits(path)
