"""Drive the machine's own WebKit and Firefox, which Playwright cannot: it needs patched builds.

    with webkit() as tab:
        tab.goto(address)
        tab.click("button", "Play")
        tab.wait("$('.stage').dataset.step > 2")

Scripts have `$(css, name)` and `$$(css, name)`. They look into every shadow tree, and find what is
visible and, if `name` is given, has that label or first text. One selector cannot span two trees.
"""

import base64
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path

from tests.browser.harness import free_port, is_listening

KEYS = {"Enter": "\ue007", "Escape": "\ue00c", "ArrowLeft": "\ue012", "ArrowRight": "\ue014"}

_HELPERS = """
const roots = (root) => [root, ...[...root.querySelectorAll("*")].flatMap(
  (element) => element.shadowRoot ? roots(element.shadowRoot) : [])];
const namesOf = (element) =>
  [element.ariaLabel, element.textContent.trim(), element.firstChild?.textContent];
const $$ = (css, name) => roots(document).flatMap((root) => [...root.querySelectorAll(css)]).filter(
  (element) => element.getClientRects().length &&
    (!name || namesOf(element).includes(name)));
const $ = (css, name) => $$(css, name)[0];
"""
# A download is kept in the page, since neither driver can fetch one from the disk.
_WATCH = """(() => {
  const seen = (window.seenByTest = { errors: [], downloads: [] });
  addEventListener("error", (event) => seen.errors.push(event.message));
  addEventListener("unhandledrejection", (event) => seen.errors.push(String(event.reason)));
  console.error = (...parts) => seen.errors.push(parts.join(" "));
  const click = HTMLAnchorElement.prototype.click;
  HTMLAnchorElement.prototype.click = function () {
    if (!this.download) return click.call(this);
    fetch(this.href).then((answer) => answer.blob()).then((blob) => {
      const reader = new FileReader();
      reader.onload = () => seen.downloads.push([this.download, reader.result.split(",").pop()]);
      reader.readAsDataURL(blob);
    });
  };
})()"""
# Each command's path in WebDriver, and its name in Firefox's Marionette.
_COMMANDS = {
    "url": "Navigate",
    "execute/sync": "ExecuteScript",
    "actions": "PerformActions",
    "window/rect": "SetWindowRect",
    "screenshot": "TakeScreenshot",
}


class DriverError(Exception):
    pass


class Tab:
    def __init__(self, send):
        self._send = send

    def goto(self, address):
        self._send("url", {"url": address})
        self.evaluate(_WATCH)

    def evaluate(self, expression):
        """The value of a JavaScript expression, which may be a promise."""
        return self._send("execute/sync", {"script": f"{_HELPERS} return {expression}", "args": []})

    def wait(self, expression, seconds=40):
        """The expression's value once it is truthy. Until then it may throw."""
        deadline, last = time.monotonic() + seconds, None
        while time.monotonic() < deadline:
            try:
                if last := self.evaluate(f"((v) => v instanceof Node || v)({expression})"):
                    return last
            except DriverError as error:
                last = error
            time.sleep(0.1)
        raise TimeoutError(f"{expression} gave {last!r}. The page's errors: {self.errors()}")

    def centre(self, css, name=None):
        """Where an element is, once it is there, has been scrolled to and has stopped moving."""
        return self.wait(f"""(async (element) => {{
          element.scrollIntoView({{ block: "nearest", inline: "nearest", behavior: "instant" }});
          const before = element.getBoundingClientRect();
          await new Promise((resume) => setTimeout(resume, 150));
          for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
          const {{ x, y, width, height }} = element.getBoundingClientRect();
          return x === before.x && y === before.y && [x + width / 2, y + height / 2];
        }})($({json.dumps(css)}, {json.dumps(name)}))""")

    def click(self, css, name=None):
        self.drag(self.centre(css, name))

    def hover(self, x, y):
        self._act("pointer", [{"type": "pointerMove", "x": round(x), "y": round(y)}])

    def drag(self, start, *path):
        """Press the mouse at one point, move it through the others, and let go."""
        first, *rest = (
            {"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in (start, *path)
        )
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        self._act("pointer", [first, down, *rest, up])

    def press(self, *keys):
        """Each is a character or one of `KEYS`."""
        kinds = ("keyDown", "keyUp")
        self._act("key", [{"type": t, "value": KEYS.get(k, k)} for k in keys for t in kinds])

    def resize(self, width, height):
        """Size the viewport, as nearly as the browser's window allows."""
        frame = self.evaluate("[outerWidth - innerWidth, outerHeight - innerHeight]")
        self._send("window/rect", {"width": width + frame[0], "height": height + frame[1]})

    def screenshot(self, path):
        Path(path).write_bytes(base64.b64decode(self._send("screenshot", None)))

    def download(self):
        """The name and content of the next file that the page hands over."""
        name, content = self.wait("seenByTest.downloads.shift()")
        return name, base64.b64decode(content)

    def errors(self):
        """What was thrown or logged since `goto`, and the page's red boxes."""
        boxes = "[data-testid=stException], [data-testid=stAlertContentError]"
        return self.evaluate(
            f"[...seenByTest.errors, ...$$('{boxes}').map((box) => box.innerText)]"
        )

    def _act(self, device, actions):
        self._send("actions", {"actions": [{"type": device, "id": device, "actions": actions}]})


@contextmanager
def webkit(width=1366, height=768, dark=False):
    """A tab in WebKitGTK, on a virtual screen."""
    port = free_port()
    command = [
        "xvfb-run",
        "-a",
        "-s",
        "-screen 0 2000x1300x24",
        "WebKitWebDriver",
        f"--port={port}",
    ]
    settings = {"GTK_THEME": "Adwaita:dark" if dark else "Adwaita", "NO_AT_BRIDGE": "1"}
    settings["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1"  # there is no graphics card to composite on

    def request(path, body):
        connection = HTTPConnection("127.0.0.1", port, timeout=120)
        connection.request("GET" if body is None else "POST", path, body and json.dumps(body))
        answer = connection.getresponse()
        value = json.load(answer)["value"]
        connection.close()
        if answer.status != 200:
            raise DriverError(value)
        return value

    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home,
        _running(command, home, port, settings),
    ):
        session = request("/session", {"capabilities": {}})["sessionId"]
        tab = Tab(lambda path, body: request(f"/session/{session}/{path}", body))
        tab.resize(width, height)
        yield tab


@contextmanager
def firefox(width=1366, height=768, dark=False):
    """A tab in headless Firefox. Its built-in Marionette takes WebDriver's commands."""
    port = free_port()
    preferences = {
        "marionette.port": port,
        "network.dns.disabled": True,  # which leaves it nothing but loopback to talk to
        "layout.css.prefers-color-scheme.content-override": int(not dark),
    }
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        lines = (f"user_pref({json.dumps(pair)[1:-1]});\n" for pair in preferences.items())
        Path(home, "user.js").write_text("".join(lines))
        command = [find_firefox() or "firefox", "--headless", "--marionette", "--profile", home]
        with (
            _running(command, home, port, {}),
            socket.create_connection(("127.0.0.1", port), timeout=120) as connection,
            connection.makefile("rb") as stream,
        ):

            def receive():
                length = b""
                while (digit := stream.read(1)).isdigit():
                    length += digit
                return json.loads(stream.read(int(length)))

            def send(name, body):
                message = json.dumps([0, 0, f"WebDriver:{name}", body])
                connection.sendall(f"{len(message)}:{message}".encode())
                *_, error, result = receive()
                if error:
                    raise DriverError(error["message"])
                return (result or {}).get("value")

            receive()  # its greeting
            send("NewSession", {})
            tab = Tab(lambda path, body: send(_COMMANDS[path], body or {"full": False}))
            tab.resize(width, height)
            yield tab


def find_firefox():
    return shutil.which("firefox-esr") or shutil.which("firefox")


def missing_browsers():
    """Those of "webkit" and "firefox" that this machine lacks."""
    has_webkit = shutil.which("WebKitWebDriver") and shutil.which("xvfb-run")
    return [name for name, has in (("webkit", has_webkit), ("firefox", find_firefox())) if not has]


@contextmanager
def _running(command, home, port, settings):
    """Run a driver, from when its port listens. It and all that it starts end with the block."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    environment = os.environ | settings | {"HOME": home, "TMPDIR": home}
    with subprocess.Popen(command, env=environment, start_new_session=True, **quiet) as process:
        try:
            deadline = time.monotonic() + 90
            while not is_listening(port):
                assert process.poll() is None and time.monotonic() < deadline, command
                time.sleep(0.05)
            yield
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
