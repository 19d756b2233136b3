"""Start the real server, visit it from inside its process, and print what was found as JSON."""

import gc
import json
import os
import resource
import socket
import sys
import traceback
import webbrowser
from contextlib import suppress

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from bandits.caching import SharedCache
from bandits.cli import main
from bandits.engine.fast import warm

PORT = int(sys.argv[1])
found = {"outside": []}


def keep_on_loopback(event, details):
    """Stop any other connection or look-up before it is made."""
    is_network = event in ("socket.connect", "socket.sendto", "socket.getaddrinfo")
    if is_network and f"'127.0.0.1', {PORT}" not in repr(details):
        found["outside"].append(repr(details))
        raise OSError


def tab(origin=None):
    connection = socket.create_connection(("127.0.0.1", PORT))
    address = f"ws://127.0.0.1:{PORT}/_stcore/stream"
    return connect(address, sock=connection, origin=origin, max_size=None, open_timeout=90)


def elements(visitor):
    """Those of the landing page."""
    visitor.send(BackMsg(rerun_script={"query_string": ""}).SerializeToString())
    while (message := ForwardMsg.FromString(visitor.recv(90))).WhichOneof(
        "type"
    ) != "script_finished":
        yield message.delta.new_element


def instances(kind):
    gc.unfreeze()
    return [each for each in gc.get_objects() if type(each) is kind]


def accepted_end(visitor):
    for each in instances(socket.socket):
        with suppress(OSError):
            if each.getpeername() == visitor.local_address:
                return each


def inspect():
    from bandits.ui.jobs.jobs import POOL
    from bandits.ui.shell import header

    try:
        with tab("http://elsewhere.invalid"):
            found["foreign"] = 101
    except InvalidStatus as error:
        found["foreign"] = error.response.status_code
    with tab() as visitor:
        found["components"] = sum(each.HasField("bidi_component") for each in elements(visitor))
        found["heavy"] = sorted({"numba", "pandas"} & set(sys.modules))
        found["nodelay"] = accepted_end(visitor).getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
        header.lay_out = lambda: 1 / 0
        found["broken"] = "".join(map(str, elements(visitor)))
    found["files"] = resource.getrlimit(resource.RLIMIT_NOFILE)
    found["cached"] = POOL._cache.maxsize + sum(c._items.maxsize for c in instances(SharedCache))


def report(_address):
    try:
        inspect()
    except Exception:
        found["fault"] = traceback.format_exc()
    print(f"\n{json.dumps(found)}", flush=True)
    os._exit(0)


resource.setrlimit(resource.RLIMIT_NOFILE, (256, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
sys.addaudithook(keep_on_loopback)
warm.warm_up = lambda before: None
webbrowser.open = report  # called on a thread of its own, once the port listens
main(["--host=127.0.0.1", f"--port={PORT}"])
