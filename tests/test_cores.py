import os

import pytest

from bandits import cores as module

V1 = {"cpu/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/", {"cpu.max": "200000 100000\n"}, 2),
        ("0::/", {"cpu.max": "250000 100000\n"}, 3),
        ("0::/", {"cpu.max": "7800 100000\n"}, 1),
        ("0::/", {"cpu.max": "max 100000\n"}, 16),
        ("0::/", {"cpu.max": "6400000 100000\n"}, 16),
        ("0::/a/b", {"a/cpu.max": "300000 100000", "a/b/cpu.max": "500000 100000"}, 3),
        ("3:cpu,cpuacct:/docker/abc", V1 | {"cpu/cpu.cfs_quota_us": "400000\n"}, 4),
        ("3:cpu:/\n0::/", V1 | {"cpu/cpu.cfs_quota_us": "-1\n"}, 16),
        ("3:cpuset:/", V1 | {"cpu/cpu.cfs_quota_us": "400000\n"}, 16),
        ("0::/", {"cpu.max": ""}, 16),
        (None, {}, 16),
    ],
)
def test_of_16_cores_a_container_has_its_quota(monkeypatch, tmp_path, membership, files, expected):
    for name, text in (files | ({"cgroup": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(module, "_MEMBERSHIP", tmp_path / "cgroup")
    monkeypatch.setattr(module, "_GROUPS", tmp_path)
    monkeypatch.setattr(module, "_quota", module._quota.__wrapped__)
    assert module.cores() == expected
