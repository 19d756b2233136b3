"""300 players tap once a second under a live projector: `python -m benchmarks.game [--quick]`."""

import argparse
import asyncio
import json
import random
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.parse import SplitResult, urlsplit

from bandits import preset
from benchmarks.browser import bare_rerun_seconds, chromium, open_page, server
from benchmarks.report import row
from tests.browser import playing

PLAYERS = 300
PROBLEM = preset("prices")
_SENT_TWICE = 0.1  # of taps, as when an answer is lost on the way


async def play(address: SplitResult, taps: int, rng: random.Random) -> tuple[list[float], bool]:
    """One phone's waits, and whether the server's count of its pulls is its own."""
    await asyncio.sleep(rng.random())
    reader, writer = await asyncio.open_connection(address.hostname, address.port)

    async def post(route: str, **fields: object) -> Any:
        body, code = json.dumps(fields), address.query.removeprefix("code=")
        head = f"POST /_game/{code}/{route} HTTP/1.1\r\nHost: {address.netloc}\r\n"
        writer.write(f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode())
        headers = (await reader.readuntil(b"\r\n\r\n")).lower()
        length = int(headers.partition(b"content-length:")[2].split()[0])
        return json.loads(await reader.readexactly(length))

    first = time.monotonic() + 2
    token = (await post("join"))["token"]
    waits, pulls = [], [0] * len(PROBLEM.names)
    for made in range(taps):
        await asyncio.sleep(first + made - time.monotonic())
        arm = rng.randrange(len(pulls))
        pulls[arm] += 1
        await post("play", token=token, arm=arm, made=made)
        waits.append(time.monotonic() - first - made)  # from when it was due, so a backlog counts
        if rng.random() < _SENT_TWICE:
            await post("play", token=token, arm=arm, made=made)
    counted = (await post("play", token=token))["pulls"]
    writer.close()
    return waits, counted == pulls


async def room(address: str, taps: int) -> list[tuple[list[float], bool]]:
    phones = (play(urlsplit(address), taps, random.Random(seed)) for seed in range(PLAYERS))
    return await asyncio.wait_for(asyncio.gather(*phones), taps + 60)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="10 taps each, not 30")
    taps = 10 if parser.parse_args().quick else 30
    with chromium() as browser:
        with server() as root:
            # One more pull than is made, so that a tap counted twice would show.
            page = open_page(browser, "about:blank")
            address = playing.host(page, root, PROBLEM, taps + 1)
            playing.start(page)
            with ThreadPoolExecutor() as pool:  # Playwright has this thread's event loop
                phones = pool.submit(asyncio.run, room(address, taps)).result()
            page.get_by_text(f"{PLAYERS * taps:,} in all").wait_for()
            start = time.monotonic()
            playing.reveal(page)
            page.locator("[data-figure=class-game][data-drawn]").wait_for(timeout=120_000)
            reveal = time.monotonic() - start
            page.close()
        bare = bare_rerun_seconds(browser)
    waits = [wait for own, _ in phones for wait in own]
    slow = statistics.quantiles(waits, n=20)[-1]
    miscounted = sum(not is_right for _, is_right in phones)
    print(f"{len(waits):,} taps; {miscounted} of {PLAYERS} players had one lost or counted twice")
    detail = f"{slow * 1000:.0f} ms / {bare * 1000:.0f} ms"
    is_met = row("Class game: 19 taps in 20 answered, in bare reruns", slow / bare, "≤", 2, detail)
    row(
        "Class game: Reveal to its figure, in bare reruns",
        reveal / bare,
        "≤",
        None,
        f"{reveal:.1f} s",
    )
    return int(miscounted > 0 or not is_met)


if __name__ == "__main__":
    sys.exit(main())
