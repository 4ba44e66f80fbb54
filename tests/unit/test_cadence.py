# SPDX-License-Identifier: GPL-2.0-only
"""The watchdog's verdict on frame interrupts, however late they are."""
import itertools
import random

import pytest

import native
from model import cpu

MS = 10**6
FRAME = 13333333
LEAST = FRAME * 98 // 100


def watch(periods, least=LEAST, most=10**9, after=0, **load):
    frames = list(itertools.accumulate(map(int, periods)))
    return cpu.watch(native.Cadence(FRAME, least, most), frames, frames[-1] + after, **load)


def random_spells(rng, longest, end):
    """Runs of periodic spells, some of them in step with the frames, and of random ones."""
    time, spells = 0, []
    while time < end:
        period = rng.choice([rng.randrange(MS // 2, longest + MS),
                             int(FRAME * rng.uniform(0.9, 1.1) / rng.randint(1, 3))])
        busy, shaken = rng.randrange(min(period - MS // 10, longest)), rng.random() < 0.3
        for _ in range(rng.randrange(1, 80)):
            spells.append((time, time + (rng.randint(0, busy) if shaken else busy)))
            time += period
        time += rng.randrange(5 * FRAME)
    return cpu.Spells(spells)


@pytest.mark.parametrize("seed", range(12))
def test_no_pattern_of_lateness_is_a_fault(seed):
    """Also for signals at both of their limits, which get only the room for jitter."""
    rng, count = random.Random(seed), 8000
    load = {}
    if seed % 3 != 0:
        load["deaf"] = random_spells(rng, rng.choice([7, 30]) * MS, count * FRAME)
    if seed % 3 != 1:
        load["busy"] = random_spells(rng, 5 * MS if load else 200 * MS, count * FRAME)
    assert watch([FRAME] * count, FRAME, FRAME, **load) == (None, None)


@pytest.mark.parametrize("kind,busy,period", [
    ("busy", 6, 12), ("busy", 7, 15), ("busy", 11, 12), ("busy", 60, 1000), ("deaf", 6, 6.1)])
def test_a_control_task_and_a_serial_console(kind, busy, period):
    spells = cpu.periodic(busy * MS, int(period * MS), 20 * FRAME, 900 * FRAME)
    assert watch([FRAME] * 1000, **{kind: spells}) == (None, None)


@pytest.mark.parametrize("late", [MS // 2, 6 * MS, 12 * MS])
@pytest.mark.parametrize("count", [1, 2, 50])
def test_a_delay_that_the_timer_does_not_share(late, count):
    periods = [FRAME] * 10 + [FRAME + late] + [FRAME] * (count - 1) + [FRAME - late]
    assert watch(periods + [FRAME] * 10) == (None, None)


@pytest.mark.parametrize("busy", [None, cpu.Spells()], ids=["hard", "threaded"])
@pytest.mark.parametrize("percent", [103, 110, 200, 590])
@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.99])
def test_too_fast_is_seen_within_three_frames(percent, share, busy):
    """share is the part of a frame that was sent before the change."""
    fast, change = FRAME * 100 / percent, (10 + share) * FRAME
    verdict, time = watch([FRAME] * 10 + [share * FRAME + (1 - share) * fast] + [fast] * 20,
                          busy=busy)
    assert verdict == "fast" and 0 < time - change <= 3 * FRAME


def test_too_fast_is_seen_within_seven_frames_under_jitter():
    rng = random.Random(2)
    for change in range(1, 50):
        deaf = cpu.Spells((time, time + rng.randrange(300000))
                          for time in range(0, 70 * FRAME, 310000))
        verdict, time = watch([FRAME] * change + [FRAME * 100 // 106] * 20, deaf=deaf)
        assert verdict == "fast" and 0 < time - change * FRAME < 7 * FRAME


def test_too_fast_is_seen_even_if_every_interrupt_is_late():
    deaf = cpu.periodic(6 * MS, 6100000, 0, 100 * FRAME)
    verdict, time = watch([FRAME] * 10 + [FRAME / 2] * 100, deaf=deaf)
    assert verdict == "fast" and time < 14 * FRAME


@pytest.mark.parametrize("ns,verdict", [
    (LEAST + 1, None), (LEAST * 99 // 100, "fast"), (FRAME * 104 // 100, None),
    (FRAME * 106 // 100, "slow"), (2 * FRAME, "slow")])
def test_a_steady_rate_from_the_start(ns, verdict):
    assert watch([ns] * 100)[0] == verdict


@pytest.mark.parametrize("most,per_mille,verdict", [
    (1030, 1029, None), (1030, 1037, "slow"), (1000, 1009, None), (1000, 1017, "slow")])
def test_the_longest_legal_frame_counts_if_it_is_told_from_jitter(most, per_mille, verdict):
    assert watch([FRAME * per_mille // 1000] * 100, most=FRAME * most // 1000)[0] == verdict


@pytest.mark.parametrize("busy", [None, cpu.Spells([(10 * FRAME + MS, 10**10)])])
def test_a_stop_is_seen_within_three_frames(busy):
    verdict, time = watch([FRAME] * 10, after=10**9, busy=busy)
    assert verdict == "stopped" and 2.5 * FRAME < time - 10 * FRAME < 3 * FRAME


def test_a_pending_interrupt_is_waited_for_up_to_250_ms():
    verdict, time = watch([FRAME] * 10, after=10**9, busy=cpu.Spells([(9 * FRAME + MS, 10**10)]))
    assert verdict == "stopped" and 230 * MS < time - 9 * FRAME < 250 * MS
