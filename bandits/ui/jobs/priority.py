"""Let a long computation give way to everything that somebody is waiting for."""

import ctypes
import os
import sys
from contextlib import suppress

# Not the very lowest: a thread that is starved while it holds the GIL stalls all the others.
_LINUX_NICENESS = 10
_WINDOWS_BELOW_NORMAL = -1
_MACOS_UTILITY = 0x11


def lower_priority() -> None:
    """Lower the calling thread's priority for good, where the system allows it."""
    with suppress(OSError, AttributeError):
        if sys.platform == "linux":  # only here does a thread have a niceness of its own
            os.nice(_LINUX_NICENESS)
        elif sys.platform == "win32":
            this_thread = ctypes.c_void_p(-2)
            ctypes.windll.kernel32.SetThreadPriority(this_thread, _WINDOWS_BELOW_NORMAL)
        elif sys.platform == "darwin":
            ctypes.CDLL(None).pthread_set_qos_class_self_np(_MACOS_UTILITY, 0)
