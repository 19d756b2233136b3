"""Tells a user's own modules, which may be edited at any time, from installed ones."""

import os
import sys
import sysconfig
from functools import lru_cache
from pathlib import Path
from types import ModuleType

_NOT_THEIRS = (Path(__file__).parents[2], Path(sysconfig.get_path("stdlib")))


@lru_cache(maxsize=16_384)
def is_users_file(file: str) -> bool:
    path = Path(file)
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    is_source = path.is_absolute() and path.suffix == ".py"
    return is_source and not is_installed and not any(map(path.is_relative_to, _NOT_THEIRS))


def is_users_module(module: object) -> bool:
    file = vars(module).get("__file__") if type(module) is ModuleType else None
    return isinstance(file, str) and is_users_file(file)


def users_modules() -> list[ModuleType]:
    """Those that this process has imported."""
    return [module for module in list(sys.modules.values()) if is_users_module(module)]


def stamp(path: str) -> str:
    """It changes whenever the file is saved."""
    try:
        status = os.stat(path)
    except OSError:
        return path
    return f"{path}:{status.st_mtime_ns}:{status.st_size}"
