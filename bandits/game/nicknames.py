"""Names for players, so that nobody's own text reaches the projector."""

import random
from itertools import product

_ADJECTIVES = """
    Amber Bold Brave Bright Calm Clever Cosmic Curious Daring Eager Fearless Gentle Golden Happy
    Jolly Keen Lively Lucky Merry Mighty Nimble Noble Patient Quick Silver Steady Sunny Swift
"""
_ANIMALS = """
    Badger Bison Condor Crane Dolphin Falcon Finch Fox Gecko Hare Heron Ibis Koala Lemur Llama
    Lynx Marmot Narwhal Otter Owl Panda Penguin Puffin Raven Robin Tiger Wombat Zebra
"""
_ALL = [" ".join(pair) for pair in product(_ADJECTIVES.split(), _ANIMALS.split())]


def nicknames(count: int) -> list[str]:
    """That many, all different."""
    return random.SystemRandom().sample(_ALL, count)
