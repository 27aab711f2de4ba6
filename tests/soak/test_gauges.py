"""The soak's verdict tells growth from filling up and from noise."""

import os

from gauges import judge, measure


def test_filling_up_and_spikes_are_no_growth():
    samples = [(min(5 + n, 30), 60 if n % 10 == 0 else 20, 4 + n % 5) for n in range(100)]
    assert judge(samples)[1] == []


def test_a_slow_leak_is_named():
    assert judge([(30 + n / 15, 20, 4) for n in range(100)])[1] == ["memory, MiB"]
    assert judge([(30, 20 + n // 10, 4 + n / 50) for n in range(100)])[1] == ["descriptors", "data, MiB"]


def test_the_measures_follow_the_process_and_the_folder(tmp_path):
    before = measure(os.getpid(), tmp_path)
    ballast = b"x" * (8 << 20)
    with (tmp_path / "file").open("wb", buffering=0) as file:
        file.write(ballast)
        memory, descriptors, data = measure(os.getpid(), tmp_path)
    assert memory > before[0] + 7 and (descriptors, data) == (before[1] + 1, 8)
