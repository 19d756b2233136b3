"""Use the time that a browser takes to start, so that the first page comes sooner."""

import inspect
import time
from importlib import import_module

from bandits.jit import Kernel
from bandits.player.steps import opening
from bandits.set_up import SetUp
from bandits.stage.runs import RunSpec
from bandits.ui.live import stage
from bandits.ui.server import scripts

# Streamlit imports Pillow for the page's icon, and NumPy its masked arrays for `unique`.
_MODULES = (
    "bandits.ui.shell.header",
    "bandits.ui.shell.sidebar",
    "bandits.ui.learn.course",
    "PIL.Image",
    "numpy.ma",
)
_SECONDS_FOR_A_VISITOR, _SECONDS_FOR_A_PAGE = 5.0, 1.0


def prepare_first_page() -> None:
    """Do the landing page's work ahead, then return once a page is out or none seems to come.

    Loading numba holds the GIL for a second, which that page should not wait for.
    """
    for name in _MODULES:
        import_module(name)
    opening(RunSpec(SetUp()).build(), 0)
    scripts.loader(stage.SCRIPT)
    inspect.stack()  # as Streamlit will: the first call looks up every module's file
    Kernel.called_uncompiled.clear()
    if Kernel.called_uncompiled.wait(_SECONDS_FOR_A_VISITOR):
        time.sleep(_SECONDS_FOR_A_PAGE)
