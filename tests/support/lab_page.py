"""The laboratory's page as a user has it: in a process of its own, or form by form without a browser."""

import io
import subprocess
from contextlib import contextmanager

from jinja2 import BytecodeCache
from lxml import html
from werkzeug.datastructures import MultiDict

from fieldcal._lab.page.app import laboratory_app
from fieldcal._loopback import guard
from support.panel import FIELDCAL

PORT = 8000


class _Compiled(BytecodeCache):
    """So that each test's page does not compile the templates anew."""

    def __init__(self):
        self._codes = {}

    def load_bytecode(self, bucket):
        bucket.code = self._codes.get(bucket.key)

    def dump_bytecode(self, bucket):
        self._codes[bucket.key] = bucket.code


_COMPILED = _Compiled()


@contextmanager
def opened(*arguments, env=None):
    """Yields the address that `fieldcal lab open` prints."""
    command = [*FIELDCAL, "lab", "open", "--no-browser", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=env)
    try:
        line = process.stdout.readline()
        assert line.startswith("lab: http://127.0.0.1:"), line or process.stderr.read()
        yield line.removeprefix("lab: ").strip()
    finally:
        process.terminate()
        errors = process.communicate(timeout=30)[1]
    assert "Traceback" not in errors, errors


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Visitor:
    """Sends what a browser would. No socket is opened."""

    def __init__(self, folder):
        self.folder = folder
        app = laboratory_app(folder)
        app.jinja_env.bytecode_cache = _COMPILED
        guard(app, "laboratory", PORT)
        app.config.update(TESTING=True, SERVER_NAME=f"localhost:{PORT}")
        self.client = app.test_client()

    def get(self, address):
        return Shown(self, self.client.get(address, follow_redirects=True))

    def post(self, address, data):
        return Shown(self, self.client.post(address, data=data, follow_redirects=True))


class Shown:
    def __init__(self, visitor, response):
        self._visitor, self.status, self.data = visitor, response.status_code, response.data
        self.address = response.request.url
        if response.mimetype == "text/html":
            self.tree = html.fromstring(response.text, base_url=self.address)
            self.tree.make_links_absolute()
            self.text = " ".join(self.tree.find(".//main").text_content().split())

    @property
    def errors(self):
        """By the name of the field that each stands beside."""
        marked = self.tree.xpath("//*[@aria-invalid]")
        return {one.name: self.tree.get_element_by_id(one.get("aria-describedby")).text for one in marked}

    def value(self, name):
        return self.tree.xpath("//*[@name=$name]", name=name)[0].value

    def follow(self, text):
        (link, *_) = self.tree.xpath("//main//a[normalize-space()=$text]", text=text)
        return self._visitor.get(link.get("href"))

    def press(self, text, typed=None, within=""):
        """A pair among the typed values is a file's name and contents, and None clears a tick."""
        scope = f"//*[@id='{within}']" if within else ""
        (button, *_) = self.tree.xpath(scope + "//button[normalize-space()=$text]", text=text)
        form = next(button.iterancestors("form"), None)
        form = self.tree.get_element_by_id(button.get("form")) if form is None else form
        data = MultiDict(form.form_values())
        for name, value in (typed or {}).items():
            assert name in form.inputs, f"the form has no field {name}"
            values = value if isinstance(value, list) else [] if value is None else [value]
            data.setlist(
                name, [(io.BytesIO(one[1]), one[0]) if isinstance(one, tuple) else one for one in values]
            )
        if button.get("name"):
            data[button.get("name")] = button.get("value")
        action = button.get("formaction") or form.action or self.address
        return self._visitor.post(action.partition("#")[0], data)
