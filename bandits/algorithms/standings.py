"""The released home of `find_leader`, which is in leader.py."""

from bandits.algorithms.leader import find_leader

__all__ = ["find_leader"]
