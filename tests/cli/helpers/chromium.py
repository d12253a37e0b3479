"""Headless Chromium, which can reach nothing but this machine."""
import os
import shutil

from selenium.webdriver import Chrome, ChromeOptions
from selenium.webdriver.chrome.service import Service

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--mute-audio",
         "--disable-dev-shm-usage", "--no-proxy-server",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


def start_chromium() -> Chrome:
    options = ChromeOptions()
    options.binary_location = shutil.which("chromium") or "chromium"
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    options.arguments.extend(FLAGS + ["--no-sandbox"] * (os.geteuid() == 0))
    service = Service(shutil.which("chromedriver") or "chromedriver")
    return Chrome(options=options, service=service)
