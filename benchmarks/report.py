"""One line of a benchmark's output."""

import operator

_MEETS = {"≤": operator.le, "≥": operator.ge}


def row(work: str, ratio: float, sign: str, target: float | None, detail: str = "") -> bool:
    """Print a ratio beside its target, as in `row("Slider", 2.1, "≤", 3, "105 ms / 50 ms")`."""
    is_met = target is None or _MEETS[sign](ratio, target)
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
    aim = "" if target is None else f"{sign} {target:,g}"
    verdict = "MISSED" if not is_met else "met" if aim else ""
    print(f"{work:<58}{shown:>7}×  {aim:<8} {verdict:<7}{detail}", flush=True)
    return bool(is_met)
