import os
from types import SimpleNamespace

import psutil
import pytest

from blotto_core.workers import machine

GB = 2**30
SERVICE = "0::/system.slice/blotto.service"
OLD_DOCKER = "4:memory:/docker/7f3a\n2:cpu,cpuacct:/docker/7f3a\n1:name=systemd:/docker/7f3a"


def old_docker(time, size):
    """It sees its own group as the root, though it is told the host's path."""
    return {
        "cpu,cpuacct/cpu.cfs_quota_us": time,
        "cpu,cpuacct/cpu.cfs_period_us": 100000,
        "memory/memory.limit_in_bytes": size,
    }


@pytest.mark.parametrize(
    ("memberships", "files", "cores", "gigabytes"),
    [
        (None, {}, 8, 16),
        ("0::/", {"cpu.max": "max 100000", "memory.max": "max"}, 8, 16),
        ("0::/", {"cpu.max": "250000 100000", "memory.max": 3 * GB}, 2, 3),
        ("0::/", {"cpu.max": "50000 100000", "memory.max": ""}, 1, 16),
        ("0::/", {"cpu.max": "1600000 50000", "memory.max": 64 * GB}, 8, 16),
        (
            SERVICE,
            {
                "system.slice/cpu.max": "300000 100000",
                "system.slice/memory.max": 8 * GB,
                "system.slice/blotto.service/cpu.max": "400000 100000",
                "system.slice/blotto.service/memory.high": 4 * GB,
                "system.slice/other.service/memory.max": GB,
            },
            3,
            4,
        ),
        (OLD_DOCKER, old_docker(100000, 2 * GB), 1, 2),
        (OLD_DOCKER, old_docker(-1, 2**63 - 4096), 8, 16),
    ],
)
def test_quotas_count_where_they_are_less_than_the_computer(
    monkeypatch, tmp_path, memberships, files, cores, gigabytes
):
    for name, content in {**files, "memberships": memberships}.items():
        if content is not None:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(f"{content}\n".encode())
    monkeypatch.setattr(machine, "_MEMBERSHIPS", tmp_path / "memberships")
    monkeypatch.setattr(machine, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=16 * GB))
    assert (machine.usable_cores(), machine.usable_memory()) == (cores, gigabytes * GB)
