"""Say in the terminal where the dashboard is, and open it."""

import webbrowser

import streamlit as st

from bandits.ui.server.addresses import network_urls, own_url


def announce() -> None:
    """Call it once the port is listening, on a thread: a browser can be slow to start."""
    print(f"The dashboard is at {own_url()}  (Ctrl-C stops it)", flush=True)
    if urls := network_urls():
        print(f"Anyone who can reach this machine can open it, at {' or '.join(urls)}", flush=True)
    if not st.get_option("server.headless"):  # Streamlit opens no browser for an st.App
        webbrowser.open(own_url())
