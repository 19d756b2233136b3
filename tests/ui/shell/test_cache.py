"""The cache that visitors share."""

from bandits.ui.shell.cache import SharedCache


def test_what_was_used_longest_ago_goes_first():
    cache = SharedCache(100)
    cache.put("a", 1, 40)
    cache.put("b", 2, 40)
    cache.get("a")
    cache.put("c", 3, 40)
    assert [cache.get(key) for key in "abc"] == [1, None, 3]


def test_an_item_over_the_limit_is_kept_alone():
    cache = SharedCache(100)
    cache.put("a", 1, 40)
    assert cache.put("b", 2, 500) == 2
    assert [cache.get(key) for key in "ab"] == [None, 2]
