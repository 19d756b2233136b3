"""Start the server from the command line, as `streamlit run dashboard.py` would."""

import gc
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
    app.run(config=settings)
