import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from bandits import InputError, Problem, generate, preset, trace
from bandits.game import registry, rules
from bandits.game.chart import results_chart
from bandits.game.registry import GameRegistry
from bandits.game.results import results_of
from bandits.game.rules import Game
from bandits.peak import with_moved_peak
from bandits.presets import PRESETS
from tests.charts.checks import check_chart

PLAYABLE = [name for name, each in PRESETS.items() if len(each.problem.names) <= rules.MAX_ARMS]


class Clock:
    def __init__(self, tick=0.0):
        self.now, self.tick = 0.0, tick

    def __call__(self):
        self.now += self.tick
        return self.now


def started(problem, horizon, clock=None):
    game = Game("123456", problem, horizon, move_peak=False, seed=5, clock=clock or Clock(1))
    game.start()
    return game


def made(game, token):
    return sum(game.player_state(token)["pulls"])


@pytest.mark.parametrize(
    "problem", [preset("paper"), preset("prices"), Problem([1, 3, 2], family="gaussian")]
)
def test_a_player_who_copies_an_algorithm_gets_its_rewards_and_its_regret(problem):
    game = started(problem, 30)
    for run, name in enumerate(["imed-ub", "greedy", "ucb"]):
        token, copied, rewards = game.join(), trace(problem, name, 30, 5, run), []
        for step, arm in enumerate(copied.arms.tolist()):
            game.pull(token, arm, step)
            rewards.append(game.player_state(token)["reward"])
        assert rewards == pytest.approx(copied.rewards)
    game.reveal()
    for result in game.results:
        assert result.regret == pytest.approx(
            result.rivals[["imed-ub", "greedy", "ucb"][result.run]]
        )


def test_a_tap_counts_once_and_only_while_the_game_is_on():
    game = Game("123456", preset("paper"), 2, clock=Clock(1))
    token, late = game.join(), game.join()
    game.pull(token, 0, 0)
    assert made(game, token) == 0
    game.start()
    for number, total in [(0, 1), (0, 1), (5, 1), (None, 1), (1, 2), (2, 2)]:
        game.pull(token, 3, number)
        assert made(game, token) == total
    game.reveal()
    game.start()
    game.pull(late, 0, 0)
    assert (game.phase, made(game, late), game.result_of(late)) == ("revealed", 0, None)
    with pytest.raises(InputError, match="over"):
        game.join()


def test_taps_sent_twice_from_many_threads_count_once():
    game = started(preset("paper"), 40)
    tokens = [game.join() for _ in range(6)]
    with ThreadPoolExecutor(12) as pool:
        list(pool.map(lambda t: [game.pull(t, n % 8, n) for n in range(40)], tokens * 2))
    assert game.room_state()["pulls"] == [30] * 8 + [0]


def test_taps_past_the_rate_wait_their_turn():
    clock = Clock()
    game = started(preset("paper"), 200, clock)
    token = game.join()
    for seconds, total in [(0, 20), (1, 30), (60, 50)]:
        clock.now += seconds
        for _ in range(40):
            game.pull(token, 0, made(game, token))
        assert made(game, token) == total


@pytest.mark.parametrize("arm", [-1, 9, 0.5, "1", None, True, [1]])
def test_an_arm_that_does_not_exist_changes_nothing(arm):
    game = started(preset("paper"), 5)
    token = game.join()
    with pytest.raises(InputError, match="The arm"):
        game.pull(token, arm, 0)
    assert made(game, token) == 0


def test_a_full_room_has_a_name_for_everyone_and_then_says_that_it_is_full():
    game = started(preset("paper"), 5)
    names = {game.player_state(game.join())["nickname"] for _ in range(rules.MAX_PLAYERS)}
    assert len(names) == 500
    with pytest.raises(InputError, match="This room is full"):
        game.join()


def test_a_game_past_the_limits_is_refused():
    with pytest.raises(InputError, match="up to 20 arms, and this problem has 21"):
        Game("1", generate("path", 21), 5)
    with pytest.raises(InputError, match="from 1 to 200"):
        Game("1", preset("paper"), 201)


@pytest.mark.parametrize("name", PLAYABLE)
def test_a_moved_peak_is_elsewhere_on_a_unimodal_hill(name):
    problem = preset(name)
    moved = [with_moved_peak(problem, random.Random(seed)) for seed in range(40)]
    peaks = {each.best_arm for each in moved}
    assert problem.best_arm not in peaks and len(peaks) >= 3
    for each in moved:
        assert each.is_unimodal and (each.names, each.edges) == (problem.names, problem.edges)
        if problem.payoffs is not None:
            assert each.payoffs.tolist() == problem.payoffs.tolist()
            assert (np.diff(each.chances) < 0).all()  # a higher price still sells less


@pytest.mark.parametrize("means", [[0.5], [0.5, 0.5], [0, 1]])
def test_the_smallest_problems_can_be_played(means):
    game = Game("1", Problem(means), 1)
    game.start()
    game.pull(game.join(), 0, 0)
    game.reveal()
    assert [(result.rank, result.regret) for result in game.results] == [(1, 0)]
    check_chart(results_chart(game.problem, game.seed, 1, game.results), game.problem, game.seed)


def test_a_missing_pull_ranks_as_one_at_random_and_ties_share_a_rank():
    shop = Problem.from_payoffs([2, 4, 8], [1, 0.75, 0.25], unit="€")  # means 2, 3, 2
    players = [("a", (3, 1, 0)), ("b", (1, 3, 0)), ("idle", (0, 0, 0))]
    players += [("quitter", (0, 1, 0)), ("c", (0, 3, 1))]
    results = results_of(shop, 7, players)
    assert [(r.nickname, r.run, r.rank, r.regret) for r in results] == [
        ("b", 1, 1, 1),
        ("c", 4, 1, 1),
        ("quitter", 3, 3, 0),  # ranked at 3 × 2/3
        ("a", 0, 4, 3),
    ]
    assert results[2].rivals == {"greedy": 1, "ucb": 1, "imed-ub": 1}  # one pull, of the first arm
    chart = results_chart(shop, 7, 4, results)
    check_chart(chart, shop, 7)
    assert [note["text"] for note in chart.figure["layout"]["annotations"]] == ["b", "c", "quitter"]


@pytest.mark.parametrize("name", PLAYABLE)
def test_no_number_of_pulls_of_the_worst_arm_beats_any_number_of_the_best(name):
    problem, rng = preset(name), random.Random(0)
    arms = np.eye(len(problem.names), dtype=int)
    best, worst = arms[problem.gaps.argmin()], arms[problem.gaps.argmax()]
    for good, bad in [(10, 11), *((rng.randint(1, 20), rng.randint(1, 20)) for _ in range(3))]:
        players = [("bad", tuple(bad * worst)), ("good", tuple(good * best))]
        ranks = [(r.nickname, r.rank) for r in results_of(problem, 0, players)]
        assert ranks == [("good", 1), ("bad", 2)]


def test_another_round_keeps_the_code_and_the_names_and_nothing_of_the_play():
    games = GameRegistry()
    first = games.open(preset("paper"), 5)
    gone, token = first.join(), first.join()
    first.start()
    first.pull(token, 0, 0)
    first.reveal()
    second = games.next_round(first, preset("prices"), 7, move_peak=False)
    assert games.find_for_teacher(first.code, first.key) is second
    assert second.room_state()["players"] == []  # whoever has left is not waited for
    newcomer = second.join()
    state = second.player_state(second.join(token))
    assert state["nickname"] == first.player_state(token)["nickname"]
    assert (state["round"], state["phase"], state["left"]) == (2, "waiting", 7)
    assert second.player_state(newcomer)["nickname"] not in dict(first.room_state()["players"])
    second.reveal()
    assert second.result_of(second.join(gone)) is None  # back in time for a third round


def test_all_games_together_take_2000_players():
    games = GameRegistry()
    *full, last = [games.open(Problem([0.5]), 5) for _ in range(5)]
    tokens = [games.join(game, None) for game in full for _ in range(500)]
    with pytest.raises(InputError, match="This server is full"):
        games.join(last, None)
    assert games.join(full[0], tokens[0]) == tokens[0]
    games.end(full[0])
    games.join(last, None)


def test_a_game_expires_unless_its_teacher_asks_for_it():
    clock = Clock()
    games = GameRegistry(clock)
    watched, left = games.open(preset("paper"), 5), games.open(preset("paper"), 5)
    for _ in range(2):
        games.find(left.code)
        clock.now += 0.6 * registry.EXPIRY_SECONDS
        assert games.find_for_teacher(watched.code, watched.key) is watched
    with pytest.raises(InputError, match="has ended"):
        games.find(left.code, games.id)


def test_a_full_server_keeps_its_games_and_refuses_another():
    games = GameRegistry()
    first, *_ = [games.open(preset("paper"), 5) for _ in range(registry.MAX_GAMES)]
    with pytest.raises(InputError, match="already holds 50 games"):
        games.open(preset("paper"), 5)
    games.end(games.find(first.code))
    games.open(preset("paper"), 5)


def test_a_wrong_code_a_wrong_key_and_a_restart_each_get_their_sentence():
    games = GameRegistry()
    game = games.open(preset("paper"), 5)
    with pytest.raises(InputError, match="No game has the code “12”"):
        games.find("12")
    for key in ("", game.join(), "é\ud800"):
        with pytest.raises(InputError, match="Only the tab that opened"):
            games.find_for_teacher(game.code, key)
    with pytest.raises(InputError, match="server was restarted"):
        GameRegistry().find(game.code, games.id)
