"""What the site shows with no Python: its opening run and every card, with their bands."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from bandits.engine.batch import simulate
from bandits.engine.results import Progress
from bandits.errors import InputError
from bandits.lessons.content import telling
from bandits.lessons.course import LESSON
from bandits.player.standalone import recording
from bandits.player.steps import MOST_FRAMES
from bandits.player.view import BAND_RUNS
from bandits.set_up import SetUp
from bandits.stage.header import band_of, band_set_up
from bandits.stage.options import BAND
from bandits.website import limits
from bandits.website.visit import Visit, band_key, recording_key

Screen = dict[str, Any]

_FRAMES_A_CARD = 2_100  # Python makes the others when they are asked for


def record(
    visit: Visit, save: Callable[[object], str], progress: Progress
) -> tuple[Screen, list[Screen], Screen]:
    """Give the visit its recordings, bands and texts. `save` puts data in a file, and names it.

    Returns the screens of the opening, of the cards in their order, and of Live.
    """
    opening, course = visit.opening, visit.course
    live = SetUp() if LESSON.of(opening) else opening
    cards = [course.open(SetUp(), *place) for place in course.places]
    by_run = defaultdict(list)
    for set_up in (opening, live, *cards):
        by_run[recording_key(visit.spec(set_up))].append(set_up)
    for done, (key, set_ups) in enumerate(by_run.items()):
        progress(done / len(by_run))
        try:
            run_view = replace(visit.spec(set_ups[0]), truth=True).build()
        except InputError as error:
            title = course.titles.get(LESSON.of(set_ups[0]))
            raise InputError(f"In the lesson {title}: {error}" if title else str(error)) from None
        first, *others = (set_up.step for set_up in set_ups)
        most = MOST_FRAMES if set_ups[0] is opening else _FRAMES_A_CARD
        visit.recordings[key] = save(recording(run_view, first, also=others, most=most))
        for set_up in set_ups:
            is_offered = set_up is live and limits.can_compute(set_up)
            if (BAND.of(set_up) or is_offered) and not visit.band(set_up):
                batch = simulate(**band_set_up(set_up).arguments(set_up.algorithm), runs=BAND_RUNS)
                visit.bands[band_key(set_up)] = band_of(batch)
    visit.tellings = {place: telling(card) for place, card in course.cards.items()}

    def screen(set_up: SetUp) -> Screen:
        visit.set_up = set_up
        return visit.screen()

    card_screens, live_screen = list(map(screen, cards)), screen(live)
    return screen(opening), card_screens, live_screen
