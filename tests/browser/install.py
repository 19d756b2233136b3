"""Get the browsers that are named as arguments, unless the machine has them."""

import os
import shutil
import subprocess
import sys

from tests.browser.harness import find_chromium
from tests.browser.webdriver import missing_browsers

# Debian's packages bring the system libraries too, which a bare machine lacks.
_PACKAGES = {
    "chromium": ["chromium-headless-shell", "fonts-liberation"],
    "webkit": ["webkit2gtk-driver", "xvfb", "xauth"],
    "firefox": ["firefox-esr"],
}


def main(wanted):
    absent = [*([] if find_chromium() else ["chromium"]), *missing_browsers()]
    missing = [name for name in wanted if name in absent]
    if missing and shutil.which("apt-get") and (os.geteuid() == 0 or os.environ.get("CI")):
        sudo = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
        apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-y", "-qq"]
        subprocess.run([*apt, "update"], check=False)
        for name in missing:
            subprocess.run([*apt, "install", *_PACKAGES[name]], check=False)
    if "chromium" in wanted and not find_chromium():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
