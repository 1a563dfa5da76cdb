"""`fieldcal sim` in a process of its own, and Chromium to look at its page."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from noto_cjk_sans_otc import FONT_PATH
from playwright.sync_api import sync_playwright

from fieldcal._records.loading import load_record

FIELDCAL = [sys.executable, "-c", "from fieldcal._cli import main; main()"]
_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_WITHOUT_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s in vain"
        time.sleep(0.03)
    return outcome


class Sim:
    def __init__(self, *arguments):
        self._announcements = tempfile.TemporaryDirectory()
        self.environment = os.environ | {"FIELDCAL_SIMULATORS": self._announcements.name}
        self.process = subprocess.Popen(
            [*FIELDCAL, "sim", "--no-browser", *map(str, arguments)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env=self.environment,
        )
        lines = [self.process.stdout.readline() for _ in range(2)]
        assert all(lines), self.process.stderr.read()
        announced = dict(line.strip().split(": ") for line in lines)
        self.port, self.url = announced["serial"], announced["panel"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        """Returns what it wrote to standard error."""
        if self.process.stderr.closed:
            return ""
        self.process.terminate()
        errors = self.process.communicate(timeout=30)[1]
        self._announcements.cleanup()
        return errors

    def fetch(self, path, data=None, headers=None):
        request = urllib.request.Request(self.url + path, data, headers or {})
        with _WITHOUT_PROXY.open(request, timeout=60) as response:
            return response.read()

    def view(self):
        return json.loads(self.fetch("view"))

    def do(self, action, **arguments):
        self.fetch(f"do/{action}", json.dumps(arguments).encode(), {"Content-Type": "application/json"})


def pulled_records(sim, folder):
    """As a user gets them, with no port named."""
    subprocess.run([*FIELDCAL, "pull", "--out", folder], env=sim.environment, check=True, timeout=60)
    return [load_record(path) for path in sorted(Path(folder).rglob("*-*.json"))]


def find_chromium():
    return next(filter(None, map(shutil.which, [os.environ.get("FIELDCAL_CHROMIUM", ""), *_BROWSERS])), None)


@contextmanager
def chromium():
    """With a Chinese font, which a build machine seldom has."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        fonts = Path(folder, "fonts.conf")
        fonts.write_text(
            '<fontconfig><include ignore_missing="yes">/etc/fonts/fonts.conf</include>'
            f"<dir>{Path(str(FONT_PATH)).parent}</dir></fontconfig>"
        )
        browser = playwright.chromium.launch(
            executable_path=find_chromium(),
            args=["--disable-gpu", "--disable-quic", "--no-proxy-server"],
            env=os.environ | {"FONTCONFIG_FILE": str(fonts)},
        )
        yield browser
        browser.close()
