"""Start the server from the command line, as `streamlit run dashboard.py` would."""

from streamlit.web.cli import main as streamlit

from bandits.ui.paths import SITE


def serve(host: str, port: int, open_browser: bool) -> None:
    flags = [f"--server.address={host}", f"--server.port={port}"]
    if not open_browser:
        flags.append("--server.headless=true")
    streamlit(["run", str(SITE / "dashboard.py"), *flags], standalone_mode=False)
