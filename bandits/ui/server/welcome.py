"""Say in the terminal where the dashboard is, and open it."""

import socket
import webbrowser
from contextlib import suppress

import streamlit as st

_EVERY_ADDRESS = (None, "0.0.0.0", "::")


def welcome() -> None:
    """Call it once the port is listening, on a thread: a browser or a name look-up can be slow."""
    host, port = st.get_option("server.address"), st.get_option("server.port")
    address = _address("localhost" if host in _EVERY_ADDRESS else host, port)
    print(f"The dashboard is at {address}  (Ctrl-C stops it)", flush=True)
    if host in _EVERY_ADDRESS:
        addresses = " or ".join(_address(name, port) for name in _names_of_this_machine())
        print(f"Anyone who can reach this machine can open it, at {addresses}", flush=True)
    if not st.get_option("server.headless"):  # Streamlit opens no browser for an st.App
        webbrowser.open(address)


def _address(host: str, port: int) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}"


def _names_of_this_machine() -> list[str]:
    name, numbers = socket.gethostname(), []
    with suppress(OSError, UnicodeError):
        numbers = socket.gethostbyname_ex(name)[2]
    return [*(number for number in numbers if not number.startswith("127.")), name]
