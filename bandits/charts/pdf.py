"""Turn a browser's SVG into a PDF of vectors and real text."""

import io
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from xml.etree import ElementTree

from bandits.charts import svg
from bandits.errors import InputError
from bandits.version import __version__

_POINTS_A_PIXEL = 72 / 96
_SCRIPTS = {"super": "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "sub": "₀₁₂₃₄₅₆₇₈₉₊₋"}
_MISSING_GLYPH = rb"(\000\000) Tj"
_NO_CONVERTER = (
    "PDF export needs the package vl-convert-python, which this server lacks. "
    "SVG and PNG work without it."
)
_NO_FONT = (
    "The server has no font for some of these letters, so the PDF shows boxes in their place. "
    "SVG and PNG use your own fonts."
)


class Pdf(NamedTuple):
    content: bytes
    message: str  # what the user should know about it


def svg_to_pdf(
    pictures: str | Sequence[str], *, title: str, subject: str, attachments: Mapping[str, bytes]
) -> Pdf:
    """A page for each SVG, of the size that its width and height give at 96 pixels an inch."""
    import pypdf

    try:
        import vl_convert
    except ImportError:
        raise InputError(_NO_CONVERTER) from None
    document, lacks_letters = pypdf.PdfWriter(), False
    for picture in [pictures] if isinstance(pictures, str) else pictures:
        try:
            converted = vl_convert.svg_to_pdf(_with_plain_scripts(svg.parse(picture)))
        except ValueError:
            raise InputError(svg.DAMAGED) from None
        # pdfTeX damages the colour profile of a page's "/Group".
        page = document.add_page(pypdf.PdfReader(io.BytesIO(converted)).pages[0], ["/Group"])
        drawing = page.get_contents()
        lacks_letters |= drawing is not None and _MISSING_GLYPH in drawing.get_data()
        page.scale_by(_POINTS_A_PIXEL)
        page.compress_content_streams()
    # pdfTeX warns of a later version, and adding a page raises it.
    document.pdf_header = "%PDF-1.5"
    document.add_metadata(
        {"/Title": title, "/Subject": subject, "/Creator": f"unimodal-bandits {__version__}"}
    )
    for name, attachment in attachments.items():
        document.add_attachment(name, attachment)
    content = io.BytesIO()
    document.write(content)
    return Pdf(content.getvalue(), _NO_FONT if lacks_letters else "")


def _with_plain_scripts(root: ElementTree.Element) -> str:
    """The SVG with 10⁴ as a raised 4. For want of that letter, a whole line would change font."""

    def shift_scripts(line: re.Match[str]) -> str:
        text = line[0]
        for shift, letters in _SCRIPTS.items():
            span = rf'<tspan font-size="70%" baseline-shift="{shift}">\g<0></tspan>'
            text = re.sub(f"[{letters}]+", span, text)
            text = text.translate(str.maketrans(letters, "0123456789+−"))
        return text

    return re.sub(">[^<]+<", shift_scripts, ElementTree.tostring(root, encoding="unicode"))
