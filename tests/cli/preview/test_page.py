"""The preview's page, used in headless Chromium as a person would use it."""
import base64
import os
import re
import subprocess

import numpy as np
import pytest
from chromium import start_chromium
from pictures import decode, psnr
from previews import SCENE, Preview, save
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.ui import Select, WebDriverWait
from support import PROGRAM, ROOT, SCENES

pytestmark = pytest.mark.unsanitized


class Page:
    def __init__(self, browser, folder):
        self.browser, self.folder, self.run = browser, folder, browser.execute_script

    def open(self, preview, width=1200):
        self.browser.set_window_size(width, 900)
        self.browser.get(preview.address)
        self.settle()

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def until(self, condition):
        WebDriverWait(self.browser, 60, 0.02).until(lambda _: condition())

    def settle(self, state="settled"):
        self.until(lambda: self["body"].get_attribute("data-state") == state)

    def actions(self):
        return ActionChains(self.browser, duration=20)

    def frame(self):
        return int(self["#picture"].get_attribute("data-frame"))

    def pixels(self):
        address = self.run("return document.querySelector('#picture').toDataURL()")
        (self.folder / "shown.png").write_bytes(base64.b64decode(address.split(",")[1]))
        return decode(self.folder / "shown.png", "rgb24", "u1")

    def copied(self, name):
        self.browser.execute_cdp_cmd("Browser.grantPermissions", {
            "permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]})
        self[f"#copy-{name}"].click()
        self.until(lambda: self[f"#copy-{name}"].text == "Copied")
        return self.run("return navigator.clipboard.readText()")

    def assert_command_renders_picture(self):
        self.settle()
        frame = self.frame()
        command = f"{self.copied('command')} --frames {frame}-{frame} -o 'made/%d.png' --force"
        subprocess.run(["sh", "-c", command], cwd=self.folder, check=True, capture_output=True,
                       env={**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"})
        assert np.array_equal(self.pixels(),
                              decode(self.folder / f"made/{frame}.png", "rgb24", "u1"))


@pytest.fixture(scope="module")
def browser():
    with start_chromium() as driver:
        yield driver


@pytest.fixture
def page(browser, tmp_path):
    (tmp_path / "it's mine.yaml").write_text(SCENE)
    yield Page(browser, tmp_path)
    browser.get("about:blank")
    assert [line for line in browser.get_log("browser") if line["source"] != "network"] == []


@pytest.fixture
def pair(page):
    with Preview(page.folder, "it's mine.yaml", "--set", "color.palette=ice") as preview:
        page.open(preview)
        yield preview


def test_scrub_drag_and_choose_and_the_command_renders_that(page, pair):
    assert page["h1"].text == '<b>Pair</b> & "more"'
    page.actions().click_and_hold(page["#scrubber"]).move_by_offset(
        page["#scrubber"].size["width"] * 10.5 // 39, 0).release().perform()
    page.until(lambda: page.frame() == 30)
    page.actions().send_keys(Keys.LEFT, Keys.LEFT).perform()
    page.until(lambda: page.frame() == 28)
    assert page["[aria-label='Value of turn']"].get_attribute("value") == "63"
    page.actions().drag_and_drop_by_offset(page["[aria-label=ratio]"], -15, 0).perform()
    page["[aria-label='Value of turn']"].send_keys(Keys.CONTROL, "a", Keys.NULL, "-12.5")
    Select(page["#field"]).select_by_visible_text("levels")
    Select(page["#palette"]).select_by_visible_text("ember")
    page.browser.refresh()
    page.settle()
    assert page["[aria-label='Value of turn']"].get_attribute("value") == "-12.5"
    page["#scrubber"].send_keys(Keys.END, *[Keys.LEFT] * 11)
    page.assert_command_renders_picture()
    assert re.fullmatch(r"params:\n  ratio: 0\.[23]\d*\n  turn: -12.5\n"
                        r"color:\n  field: levels\n  palette: ember\n", page.copied("yaml"))

    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                 {"behavior": "allow", "downloadPath": str(page.folder)})
    page["#download"].click()
    page.until((page.folder / "it's mine-28.png").exists)
    assert np.array_equal(page.pixels(), decode(page.folder / "it's mine-28.png", "rgb24", "u1"))
    page["#reset"].click()
    page.settle()
    assert page["#command"].text.count("--set") == 1
    assert (page.folder / "it's mine.yaml").read_text() == SCENE


def test_the_picture_follows_the_pointer(page, pair):
    def shown():
        page.settle()
        return page.pixels().reshape(108, 192, 3) / 255

    before, picture = shown(), page["#picture"]
    scale = picture.size["width"] / 192
    page.actions().drag_and_drop_by_offset(picture, round(40 * scale), round(20 * scale)).perform()
    panned = shown()
    assert psnr(panned[20:, 40:], before[:-20, :-40]) > 35 > psnr(panned, before)
    corner = ScrollOrigin.from_element(picture, round(-48 * scale), round(-27 * scale))
    page.actions().scroll_from_origin(corner, 0, 400).perform()
    page.until(lambda: "width: 6" in page["#yaml"].text)
    halved = panned[1:-1].reshape(53, 2, 96, 2, 3).mean((1, 3))
    assert psnr(shown()[14:67, 24:120], halved) > 30
    page.assert_command_renders_picture()


def test_edit_break_and_mend_the_file(page, pair):
    path, first = page.folder / "it's mine.yaml", page.pixels()
    save(path, SCENE.replace("ratio: 0.4", "ratio: 0.3"))
    page.until(lambda: page["[aria-label='Value of ratio']"].get_attribute("value") == "0.3")
    page.settle()
    good = page.pixels()
    assert not np.array_equal(first, good)
    path.write_text(SCENE.replace("90*t", "90*<i>t"))
    page.settle("fault")
    assert page["#fault-message"].text.startswith("it's mine.yaml:5:")
    assert page["#fault-line"].text == "5 │   turn: 90*<i>t"
    assert np.array_equal(page.pixels(), good)
    save(path, SCENE)
    page.settle()
    assert not page["#fault"].is_displayed() and np.array_equal(page.pixels(), first)
    save(path, "system: {julia: [0, 0.6]}\nvideo: {size: 64x36}\n")
    page.until(lambda: page["#field"].get_property("length") == 3)


def test_it_plays_in_a_loop_by_its_soundtrack(page):
    words = "--size", "96x54", "--set", "audio.start=7", "--set", "video.fps=10"
    with Preview(page.folder, SCENES / "drums.yaml", *words) as preview:
        page.open(preview)
        page.run("""
            const [picture, sound] = document.querySelectorAll('#picture, #sound');
            window.seen = [];
            new MutationObserver(() => seen.push(Number(picture.dataset.frame)))
                .observe(picture, {attributeFilter: ['data-frame']});
            const scrubber = document.querySelector('#scrubber');
            window.lags = [];
            new MutationObserver(() => lags.push(10 * sound.currentTime - scrubber.value))
                .observe(document.querySelector('#time'), {childList: true});""")
        page.actions().send_keys(" ").perform()
        page.until(lambda: len(set(seen := page.run("return seen"))) == 10 and seen != sorted(seen))
        assert page.run("return document.querySelector('#sound').played.end(0)") > 0.9
        assert 0 <= np.median(page.run("return lags")) < 1
        page.actions().send_keys(" ").perform()
        page.assert_command_renders_picture()


def test_entries_have_thumbnails_in_a_narrow_window(page):
    (page.folder / "two.ifs").write_text(
        "plain {\n.5 0 0 .5 0 0\n.5 0 0 .5 1 0\n.5 0 0 .5 0 1\n}\n"
        "<u>$HOME's {\n.5 .5 -.5 .5 0 0\n.5 .5 -.5 .5 1 0\n}\n")
    with Preview(page.folder, "two.ifs", "--size", "160x120") as preview:
        page.open(preview, width=420)
        assert page.run("return document.documentElement.scrollWidth <= innerWidth")
        entry = page[".entry:last-child"]
        page.run("arguments[0].scrollIntoView(false)", entry)
        page.until(lambda: page.run("""
            const context = arguments[0].firstChild.getContext('2d');
            return context.getImageData(80, 60, 1, 1).data[3] > 0""", entry))
        assert entry.text == "<u>$HOME's"
        before = page.pixels()
        entry.send_keys(Keys.ENTER)
        page.settle()
        page.run("scrollTo(0, 1e6)")
        page.assert_command_renders_picture()
        assert not np.array_equal(before, page.pixels())


def test_the_cache_keeps_to_its_bound_and_keeps_what_comes_next(page, pair):
    kept = page.run("""return import('./cache.js').then(({FrameCache}) => {
        const cache = new FrameCache(() => {});
        for (let frame = 0; frame < 1000; frame++)
            cache.add({blob: {size: 1 << 20}, facts: {frame}}, 900, 1000);
        return [...cache.shots.keys()];
    })""")
    assert sorted(kept) == [*range(156), *range(900, 1000)]


def test_chromium_knows_every_declaration_of_the_style_sheet(browser):
    sheet = (ROOT / "src/preview/page/style.css").read_text().replace(" !important", "")
    declarations = [line.strip() for block in re.findall(r"\{([^{}]*)\}", sheet)
                    for line in block.split(";") if line.strip()]
    assert len(declarations) > 100
    assert browser.execute_script("return arguments[0].filter(line => !CSS.supports(line))",
                                  declarations) == []
