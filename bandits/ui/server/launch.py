"""Start the server from the command line, as `streamlit run dashboard.py` would."""

import gc
import runpy
import sys

from bandits.ui.paths import SITE


def serve(host: str, port: int, open_browser: bool) -> None:
    """Serve until Ctrl-C, which is then raised."""
    script = str(SITE / "dashboard.py")
    sys.argv = [script]  # Streamlit looks for its settings beside the program
    settings = {"server.address": host, "server.port": port, "server.headless": not open_browser}
    gc.disable()  # imports leave no garbage, and what they make need never be searched for any
    app = runpy.run_path(script)["app"]
    gc.freeze()
    gc.enable()
    app.run(config=settings)
