import asyncio
import socket

from bandits.ui.server import server
from tests.ui.event_loop import run_async


async def accepted_nodelay():
    """Bound as Streamlit binds it, with no protocol named."""
    listener = socket.socket()
    listener.bind(("127.0.0.1", 0))
    accepted = asyncio.Queue()
    async with await asyncio.start_server(lambda _, w: accepted.put_nowait(w), sock=listener):
        with socket.create_connection(listener.getsockname()):
            writer = await accepted.get()
            connection = writer.get_extra_info("socket")
            nodelay = connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
            writer.close()
    return nodelay


def test_answers_do_not_wait_for_an_acknowledgement(monkeypatch):
    monkeypatch.setattr(asyncio.base_events, "_set_nodelay", asyncio.base_events._set_nodelay)
    server._disable_nagle()
    assert run_async(accepted_nodelay())
