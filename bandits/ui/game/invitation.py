"""Where phones can join, as an address and a QR code."""

from functools import lru_cache
from typing import Any
from urllib.parse import urljoin, urlsplit

import segno

from bandits.ui.game.routes import JOIN_PAGE
from bandits.ui.server import addresses


def invitations(code: str, page_url: str) -> dict[str, Any]:
    """The addresses to offer, the likeliest first. `page_url` is what the teacher's tab shows.

    If that is not this machine's own address, it is known to work, with any proxy and prefix.
    """
    is_local = addresses.is_loopback(urlsplit(page_url).hostname)
    roots = [f"{url}/" for url in addresses.network_urls()] if is_local else []
    pages = [urljoin(root, JOIN_PAGE) for root in roots or [page_url]]
    links = [
        {"address": page.removeprefix("http://"), "url": url, "qr": _qr_rows(url)}
        for page in pages
        for url in [f"{page}?code={code}"]
    ]
    return {"links": links, "isLocalOnly": is_local and not roots}


@lru_cache(maxsize=16)
def _qr_rows(url: str) -> list[str]:
    """Rows of 0 and 1, where 1 is dark."""
    return ["".join(map(str, row)) for row in segno.make_qr(url, error="m").matrix]
