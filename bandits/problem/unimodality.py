"""Why a problem is, or is not, unimodal."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

Neighbours = Sequence[Sequence[int]]


@dataclass(frozen=True)
class Diagnosis:
    """The arms that break unimodality, each under one cause."""

    tied_for_best: tuple[int, ...]
    false_peaks: tuple[int, ...]  # above all their neighbours, yet not the best
    plateaus: tuple[int, ...]  # level with a neighbour, and none is better
    cut_off: tuple[int, ...]  # no path leads from them to a best arm

    @property
    def is_unimodal(self) -> bool:
        return not (self.tied_for_best or self.false_peaks or self.plateaus or self.cut_off)

    def sentences(self, names: Sequence[str]) -> list[str]:
        """One plain sentence for each cause that is present."""
        causes = (
            (self.tied_for_best, "", "tie for the best mean"),
            (
                self.false_peaks,
                "is a false peak: no neighbour is better",
                "are false peaks: no neighbour is better",
            ),
            (
                self.plateaus,
                "is on a plateau: its best neighbour is only equal",
                "are on a plateau: their best neighbours are only equal",
            ),
            (self.cut_off, "is cut off from the best arm", "are cut off from the best arm"),
        )
        return [
            f"{list_arms([names[arm] for arm in arms])} {one if len(arms) == 1 else many}."
            for arms, one, many in causes
            if arms
        ]


def list_arms(names: Sequence[str], most: int = 4) -> str:
    """Name a few arms at the start of a sentence: "Arms 1, 2 and 3"."""
    if len(names) == 1:
        return f"Arm {names[0]}"
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return f"Arms {', '.join(names[:-1])} and {names[-1]}"


def diagnose(means: Sequence[float], neighbours: Neighbours) -> Diagnosis:
    top = max(means)
    best = [arm for arm, mean in enumerate(means) if mean == top]
    reached = distances(neighbours, best)
    false_peaks, plateaus, cut_off = [], [], []
    for arm, mean in enumerate(means):
        if arm not in reached:
            cut_off.append(arm)
        elif mean < top:
            highest = max(means[other] for other in neighbours[arm])
            if highest < mean:
                false_peaks.append(arm)
            elif highest == mean:
                plateaus.append(arm)
    tied = best if len(best) > 1 else []
    return Diagnosis(tuple(tied), tuple(false_peaks), tuple(plateaus), tuple(cut_off))


def distances(neighbours: Neighbours, sources: Iterable[int]) -> dict[int, int]:
    """Edges from the nearest source to each arm that can be reached, nearest arms first."""
    found = dict.fromkeys(sources, 0)
    queue = deque(found)
    while queue:
        arm = queue.popleft()
        for other in neighbours[arm]:
            if other not in found:
                found[other] = found[arm] + 1
                queue.append(other)
    return found
