"""Get a Chromium for the tests, unless the machine has one."""

import os
import shutil
import subprocess
import sys

from tests.browser.harness import find_chromium


def main():
    if find_chromium():
        return
    if shutil.which("apt-get") and os.geteuid() == 0:
        # Debian's package brings the system libraries too, which a bare machine lacks.
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        subprocess.run(["apt-get", "install", "-y", "-qq", "chromium"], check=False)
    if not find_chromium():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    main()
