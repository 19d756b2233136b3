"""What each term means. popup.js finds the terms in a page's text, so no page marks them up."""

from typing import NamedTuple


class Term(NamedTuple):
    name: str
    spellings: str  # a regular expression that Python and JavaScript read alike; case is ignored
    meaning: str
    is_marked: bool = True  # a word that is in almost every sentence gets no underline


# In the order in which a newcomer needs them.
TERMS = (
    Term(
        "Bandit",
        "bandits?",
        "A choice among a few options, made again and again, in which you see only the result of "
        "the one that you pick. It is named after slot machines, the “one-armed bandits”.",
    ),
    Term("Arm", "arms?", "One of the options to choose from, such as a price or a dose.", False),
    Term(
        "Pull",
        "pulls?",
        "One try of one arm. N counts an arm’s pulls, and t counts them all.",
        False,
    ),
    Term("Reward", "rewards?", "What one pull pays. It is random, and more is better."),
    Term(
        "Estimate",
        "estimates?",
        "The average of an arm’s rewards so far. It nears the arm’s mean as the pulls add up.",
    ),
    Term(
        "Leader", "leaders?", "The arm with the best estimate so far. It may not be the best arm."
    ),
    Term(
        "Mean",
        "means?",
        "An arm’s true average reward in the long run. The algorithm never sees it. The best arm "
        "has the highest. (The mean of many runs is simply their average.)",
    ),
    Term(
        "Payoff",
        "payoffs?",
        "The known amount that an arm pays when it succeeds, such as the price of a sale. The "
        "arm’s mean is its payoff times its unknown chance of success.",
    ),
    Term("Exploit", "exploit(?:s|ed|ing|ation)?", "To pull the leader, which looks best so far."),
    Term(
        "Explore",
        "explor(?:e[sd]?|ing|ations?)",
        "To pull an arm other than the leader, in case it is better than it looks.",
    ),
    Term(
        "Neighbour",
        "neighbours?",
        "An arm that a line of the graph joins to this one, such as the next price up or down.",
    ),
    Term("Graph", "graphs?", "The arms, with a line between each two that are neighbours."),
    Term(
        "Unimodal",
        "unimodal(?:ity)?",
        "Shaped like a single hill: one arm is the best, and every other arm has a better "
        "neighbour.",
    ),
    Term(
        "IMED-UB",
        "IMED-UB",
        "Indexed Minimum Empirical Divergence for Unimodal Bandits. This algorithm pulls the arm "
        "with the lowest index, N·KL + log N, among the leader and its neighbours.",
    ),
    Term("Gap", "gaps?", "How far an arm’s mean lies below the best arm’s: the cost of one pull."),
    Term(
        "Regret",
        "regrets?",
        "What was lost by not always pulling the best arm of the moment: the sum of the gaps of "
        "all pulls so far. Lower is better.",
    ),
    Term(
        "Index",
        "index|indices",
        "The score by which an algorithm picks the next arm. IMED-UB’s is N·KL + log N, and the "
        "lowest wins.",
    ),
    Term(
        "KL",
        "KL|Kullback–Leibler",
        "The Kullback–Leibler divergence: how much one pull does, on average, to tell two means "
        "apart. It is 0 if they are equal, and grows as they part. N pulls give N·KL of evidence.",
    ),
    Term(
        "log t",
        r"log\s[nt]",
        "The natural logarithm of a count of pulls. It grows ever more slowly: log 10 is 2.3, and "
        "log 10,000 is only 9.2.",
    ),
    Term(
        "Candidate",
        "candidates?",
        "An arm that may be pulled next. For IMED-UB, these are the leader and its neighbours.",
    ),
    Term(
        "IMED",
        "IMED",
        "IMED-UB without the graph. It has the same index, but every arm is a candidate.",
    ),
    Term("Greedy", "greedy", "The algorithm that always pulls the leader, and never explores."),
    Term("Bernoulli", "Bernoulli", "A reward of 1 or 0, like the toss of a bent coin."),
    Term("Horizon", "horizons?", "T, the number of pulls in one run."),
    Term(
        "Seed",
        "seeds?|same luck",
        "A number that fixes the luck. With one seed, every algorithm meets the same rewards from "
        "each arm, in the same order.",
    ),
    Term(
        "Window",
        "windows?|remembered",
        "How many of the run’s latest pulls an algorithm remembers. It forgets older rewards, so "
        "that it can follow means that change. An arm with no pull in the window keeps its last.",
    ),
    Term("Median", "medians?", "The middle run: half of the runs lie below it, and half above."),
    Term("Mean regret", "mean regret", "Regret, averaged over many runs."),
    Term(
        "c(ν)",
        r"c\(ν\)|lower bound",
        "The price of learning on the problem ν (“nu”). In the very long run, no algorithm that "
        "does well on every unimodal problem has a mean regret below c(ν) log t: the lower bound.",
    ),
    Term(
        "Lai–Robbins constant",
        "Lai–Robbins",
        "What c(ν) becomes for an algorithm that ignores the graph. It has a share for every arm "
        "but the best, where c(ν) has one for each of the best arm’s neighbours.",
    ),
    Term(
        "Finite-time estimate",
        "finite-time estimate",
        "A rough forecast of IMED-UB’s regret at a given horizon. It is not a theorem.",
    ),
    Term(
        "Posterior draw",
        "posterior(?: draws?)?",
        "A random guess at an arm’s mean, likelier where it fits the arm’s rewards so far.",
    ),
    Term(
        "Upper bound",
        "upper (?:confidence )?bounds?",
        "The highest mean that an arm could plausibly have, given its rewards so far.",
    ),
)


def for_browser() -> list[dict[str, str | bool]]:
    """The terms as `explainTerms` in popup.js takes them."""
    return [term._asdict() for term in TERMS]
