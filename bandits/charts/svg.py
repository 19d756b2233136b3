"""Read the SVG that a browser has drawn."""

import re
from xml.etree import ElementTree

from bandits.errors import InputError

NAMESPACE = "http://www.w3.org/2000/svg"
DAMAGED = "The picture did not arrive whole. Try the export again."

_SHAPES = {"svg", "g", "defs", "clipPath", "path", "rect", "line", "circle", "text", "tspan"}
_PAINTS = {"pattern", "linearGradient", "stop", "image"}

ElementTree.register_namespace("", NAMESPACE)


def parse(picture: str) -> ElementTree.Element:
    """The SVG's shapes and text. Whatever could run, or name a file or an address, is left out."""
    try:
        if "<!DOCTYPE" in picture:
            raise InputError(DAMAGED)
        root = ElementTree.fromstring(picture)
    except (ElementTree.ParseError, UnicodeError):
        raise InputError(DAMAGED) from None
    if root.tag != f"{{{NAMESPACE}}}svg":
        raise InputError(DAMAGED)
    allowed = {f"{{{NAMESPACE}}}{tag}" for tag in _SHAPES | _PAINTS}
    for element in root.iter():
        element[:] = [child for child in element if child.tag in allowed]
        for name, value in element.items():
            is_link = name.endswith("href") and not value.startswith("data:image/png;")
            if is_link or re.match("on|data-", name):
                del element.attrib[name]
    return root
