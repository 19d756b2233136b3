"""A script that kills a worker process, with all its children, once its own input is closed.

The parent's death closes that input too. The worker could not notice this for itself, since one
long call into C keeps all its other threads from running.
"""

import os
import signal
import sys
from contextlib import suppress


def kill_with_children(worker: int) -> None:
    if sys.platform == "win32":
        os.system(f"taskkill /F /T /PID {worker} >NUL 2>&1")
        return
    # Linux lists a process's children, even those that have left its group.
    family = [worker]
    for process in family:
        with suppress(OSError):
            os.kill(process, signal.SIGSTOP)  # so that it starts no more
            for thread in os.listdir(f"/proc/{process}/task"):
                with open(f"/proc/{process}/task/{thread}/children", encoding="utf-8") as children:
                    family += map(int, children.read().split())
    for process in (*family, -worker):
        with suppress(OSError):
            os.kill(process, signal.SIGKILL)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdin.read()
    kill_with_children(int(sys.argv[1]))
