"""`unimodal-bandits [FILE]`: open the dashboard."""

import ipaddress
import os
import re
import signal
import socket
import tempfile
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from bandits.caching import cache_megabytes
from bandits.cli.source import add_source, read_source
from bandits.errors import InputError, brief, whole_number

DEFAULT_PORT = 8501
_PORTS_TO_TRY = 50


def add_arguments(parser: ArgumentParser) -> None:
    add_source(parser, required=False)
    parser.add_argument(
        "--port", type=int, help=f"by default {DEFAULT_PORT}, or the next one that is free"
    )
    parser.add_argument(
        "--host",
        default="localhost",
        help="the address to listen on; 0.0.0.0 serves everyone who can reach this machine",
    )
    parser.add_argument(
        "--base-path", metavar="PATH", help="serve under a prefix, such as /course/bandits"
    )
    parser.add_argument(
        "--allow-host",
        metavar="NAME",
        action="append",
        default=[],
        help="answer only to this name and to the machine's own; may be repeated",
    )
    parser.add_argument(
        "--policies", metavar="FILE.py", help="add the algorithms in this Python file to the pages"
    )
    parser.add_argument("--lessons", metavar="FOLDER", help="add the .toml lessons in it to Learn")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def main(arguments: Namespace) -> int:
    problem = read_source(arguments)
    settings = _settings(arguments)
    cache_megabytes()  # so that a faulty setting is refused here
    if arguments.lessons:
        _set_lessons(Path(arguments.lessons))
    if arguments.policies is not None:
        _set_policies(Path(arguments.policies))
    settings["server.port"] = _free_port(arguments.host, arguments.port)
    from bandits.ui.server import launch

    # Ctrl-C is the usual way to end, and a service manager's signal should tidy up as well.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), tempfile.TemporaryDirectory() as folder:
        if problem:
            problem.save(saved := Path(folder, "problem.json"))
            os.environ["UNIMODAL_BANDITS_PROBLEM"] = str(saved)
        launch.serve(settings)
    return 0


def _settings(arguments: Namespace) -> dict[str, object]:
    """The flags as Streamlit's settings. One that is not given leaves Streamlit's own in force."""
    from bandits.ui.server.addresses import is_loopback, own_names

    settings = {"server.address": arguments.host, "server.headless": arguments.no_browser}
    if arguments.base_path is not None:
        settings["server.baseUrlPath"] = _base_path(arguments.base_path)
    # Pages show the user's code, which a web site could read by pointing its name at 127.0.0.1.
    if arguments.allow_host or (arguments.policies and is_loopback(arguments.host)):
        names = [*map(_host_name, arguments.allow_host), arguments.host, *own_names()]
        settings["server.allowedHosts"] = [*dict.fromkeys(names)]
    return settings


def _base_path(text: str) -> str:
    path = text.strip("/")
    if path and not all(
        re.fullmatch(r"\.*[\w~@+-][\w.~@+-]*", p, re.ASCII) for p in path.split("/")
    ):
        raise InputError(
            f"--base-path {brief(text)} must be a path such as /course/bandits, "
            "made of letters, digits and - _ . ~ @ +"
        )
    return path


def _host_name(text: str) -> str:
    """The name as a browser puts it in the Host header."""
    with suppress(ValueError):
        return str(ipaddress.ip_address(text.strip("[]")))
    with suppress(UnicodeError):
        if re.fullmatch(r"\*|(\*\.)?[\w.-]+", text):
            return text.encode("idna").decode()
    raise InputError(
        f"--allow-host {brief(text)} must be a name such as hub.example.org or *.example.org, "
        "with no scheme, port or path."
    )


def _set_policies(file: Path) -> None:
    from bandits.algorithms import policy_file

    policy_file.load(file)  # so that a faulty file is refused here, and not on a page
    os.environ[policy_file.VARIABLE] = str(file.resolve())


def _set_lessons(folder: Path) -> None:
    from bandits.lessons.cards import FOLDER_VARIABLE

    if not any(folder.glob("*.toml")):
        raise InputError(f"--lessons must be a folder with .toml files, and {folder} is not.")
    os.environ[FOLDER_VARIABLE] = str(folder.resolve())


def _free_port(host: str, asked: int | None) -> int:
    first = DEFAULT_PORT if asked is None else whole_number("--port", asked, 1, 65_535)
    if not host or not _can_listen(host, 0):  # to a socket, no name means every address
        raise InputError(f"--host {brief(host)} is not an address of this machine.")
    # A browser may take localhost to mean ::1, and would open whatever listens there.
    hosts = [host, "::1"] if host == "localhost" and _can_listen("::1", 0) else [host]
    for port in range(first, first + (_PORTS_TO_TRY if asked is None else 1)):
        if all(_can_listen(each, port) for each in hosts) and not _is_answered(host, port):
            if port != first:
                print(f"Port {first} is in use, so this takes {port}.")
            return port
    raise InputError(f"Port {first} is in use or not allowed. Choose another with --port.")


def _can_listen(host: str, port: int) -> bool:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, UnicodeError, TypeError):
        return False
    return True


def _is_answered(host: str, port: int) -> bool:
    """macOS and Windows let one server have a port on all addresses, and another on loopback."""
    for address in ("127.0.0.1", "::1") if host in ("0.0.0.0", "::") else (host,):
        # Windows takes two seconds to refuse.
        with suppress(OSError), socket.create_connection((address, port), timeout=0.1):
            return True
    return False
