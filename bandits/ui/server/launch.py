"""Start the server from the command line, as `streamlit run dashboard.py` would."""

import gc
import os
import runpy
import sys

from bandits.ui.paths import SITE


def serve(settings: dict[str, object]) -> None:
    """Serve with these Streamlit settings until Ctrl-C, which is then raised."""
    script = str(SITE / "dashboard.py")
    sys.argv = [script]  # Streamlit looks for its settings beside the program
    gc.disable()  # imports leave no garbage, and what they make need never be searched for any
    app = runpy.run_path(script)["app"]
    gc.freeze()
    gc.enable()
    app.run(config=_from_environment() | settings)


def _from_environment() -> dict[str, object]:
    """The settings that a hub or a proxy needs. `App.run` reads them from files alone."""
    settings = {
        "server.baseUrlPath": os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH"),
        "server.allowedHosts": os.environ.get("STREAMLIT_SERVER_ALLOWED_HOSTS", "").split(),
        "server.corsAllowedOrigins": (
            os.environ.get("STREAMLIT_SERVER_CORS_ALLOWED_ORIGINS", "").split()
        ),
        "browser.serverAddress": os.environ.get("STREAMLIT_BROWSER_SERVER_ADDRESS"),
    }
    return {name: value for name, value in settings.items() if value}
