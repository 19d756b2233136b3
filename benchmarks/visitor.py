"""A dashboard on loopback, and visitors who speak to it as a browser does, but draw nothing.

Thirty browsers would take the cores from the server that they are meant to measure.
"""

import http.client
import json
import os
import re
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple, Self

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from tests.browser.harness import ROOT, free_port, wait_until_serving

LOOPBACK = "127.0.0.1"
TIMEOUT = 300  # seconds, for any one answer

_FINISHED = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


class Server:
    """The real command, with `--host`. Its memory and time are read from Linux's /proc."""

    def __init__(self, log: Path) -> None:
        self.log, self.port = log, free_port()
        self.address = f"http://{LOOPBACK}:{self.port}"

    def start(self) -> None:
        flags = ["--host", LOOPBACK, "--port", str(self.port), "--no-browser"]
        with self.log.open("a") as output:
            self._process = subprocess.Popen(
                [sys.executable, "-m", "bandits", *flags], cwd=ROOT, stdout=output, stderr=output
            )
        wait_until_serving(self.address, self._process, self.log)

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def megabytes(self, field: str = "VmRSS") -> float:
        """Resident memory now, or with "VmHWM" at its highest."""
        status = Path(f"/proc/{self._process.pid}/status").read_text()
        return int(re.findall(rf"{field}:\s*(\d+)", status)[0]) * 1024 / 1e6

    def busy_cores(self, seconds: float) -> float:
        """How many cores it keeps busy over the next few seconds."""

        def ticks() -> int:
            fields = Path(f"/proc/{self._process.pid}/stat").read_text().split(")")[-1].split()
            return int(fields[11]) + int(fields[12])

        before = ticks()
        time.sleep(seconds)
        return (ticks() - before) / os.sysconf("SC_CLK_TCK") / seconds


class Component(NamedTuple):
    id: str
    fragment: str
    data: Any


class Visitor:
    """One tab. Whatever the page shows as an error is raised."""

    def __init__(self, server: Server, page: str, query: str) -> None:
        self._port, self._page, self._query = server.port, page, query
        self._edits = 0
        self._open = ExitStack()
        self._socket = self._open.enter_context(
            connect(
                f"ws://{LOOPBACK}:{self._port}/_stcore/stream",
                sock=socket.create_connection((LOOPBACK, self._port)),
                max_size=None,
                max_queue=None,
                ping_interval=None,
                open_timeout=TIMEOUT,
            )
        )
        self.components: dict[str, Component] = {}  # by key
        self.names_seen: set[bytes] = set()  # of the form "pupil-7"
        self._ask(BackMsg())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.leave()

    def leave(self) -> None:
        self._open.close()

    @property
    def link(self) -> str:
        """What the address bar holds."""
        return str(self.components["address"].data["query"])

    @property
    def work(self) -> str:
        """How the page's runs stand: working, held or done."""
        return str(self.components[f"progress_{self._page}"].data["state"])

    def go_to(self, page: str) -> None:
        self._page = page
        self._ask(BackMsg())
        self.wait()

    def send(self, key: str, event: str, value: Any) -> None:
        """What a component's `setTriggerValue` sends."""
        component, message = self.components[key], BackMsg()
        message.rerun_script.fragment_id = component.fragment
        message.rerun_script.widget_states.widgets.add(id=component.id, json_value="{}")
        trigger = message.rerun_script.widget_states.widgets.add()
        trigger.id = f"$$STREAMLIT_INTERNAL_KEY_{component.id}__events"
        trigger.json_trigger_value = json.dumps([{"event": event, "value": value}])
        self._ask(message)

    def move(self, arm: int, mean: float) -> float:
        """Let a slider go. Returns the seconds until the page has been sent anew."""
        self._edits += 1
        began = time.perf_counter()
        self.send("sliders", "edits", [{"arm": arm, "value": mean, "id": self._edits}])
        self.wait()
        if self.components["sliders"].data["lastEdit"] != self._edits:
            raise RuntimeError("The server did not hear a slider.")
        return time.perf_counter() - began

    def press(self, button: str) -> None:
        """Send the progress bar's "start" or "stop", or the "refresh" that it sends by itself."""
        self.send(f"progress_{self._page}", button, time.time())
        self.wait()

    def refresh(self) -> None:
        time.sleep(self.components[f"progress_{self._page}"].data["pause"] / 1000)
        self.press("refresh")

    def follow(self) -> None:
        while self.work == "working":
            self.refresh()

    def play(self, steps: range) -> None:
        """Fetch frames, as the player does ahead of need."""
        (address,) = re.findall(rb"/_stage/[0-9a-f]+", self.components["stage"].data)
        connection = http.client.HTTPConnection(LOOPBACK, self._port, timeout=TIMEOUT)
        try:
            connection.request(
                "POST", f"{address.decode()}/frames", json.dumps({"steps": [*steps]})
            )
            answer = connection.getresponse()
            self._note_names(answer.read())
        finally:
            connection.close()
        if answer.status != 200:
            raise RuntimeError(f"A request for frames got status {answer.status}.")

    def wait(self) -> Self:
        """Read the page until its script has finished."""
        while True:
            content = self._socket.recv(TIMEOUT, decode=False)
            self._note_names(content)
            message = ForwardMsg.FromString(content)
            if message.HasField("script_finished") and message.script_finished in _FINISHED:
                return self
            element = message.delta.new_element
            if element.HasField("exception") or element.alert.format == Alert.ERROR:
                raise RuntimeError(f"{self._page} shows an error: {element}")
            if element.HasField("bidi_component"):
                shown = element.bidi_component
                data = shown.bytes or json.loads(shown.json or shown.mixed.json)
                key = shown.id.split("-", 2)[2]
                self.components[key] = Component(shown.id, message.delta.fragment_id, data)

    def _note_names(self, content: bytes) -> None:
        self.names_seen.update(re.findall(rb"pupil-\d+", content))

    def _ask(self, message: BackMsg) -> None:
        message.rerun_script.query_string = self._query
        message.rerun_script.page_name = "" if self._page == "live" else self._page
        self._socket.send(message.SerializeToString())
