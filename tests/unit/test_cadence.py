# SPDX-License-Identifier: GPL-2.0-only
"""The watchdog's verdict on the times of frame interrupts."""
import random

import numpy as np
import pytest

import native

FRAME = 13333333
LEAST = FRAME * 98 // 100


def periods(frames, late):
    return [int(ns) for ns in np.diff(np.cumsum([0, *frames]) + late)]


@pytest.mark.parametrize("seed", range(5))
def test_late_interrupts_are_no_fault(seed):
    """One or two in a row, each by up to nearly a frame, over 20 us of jitter."""
    rng, late = random.Random(seed), []
    while len(late) < 20000:
        late += [rng.randrange(20000) for _ in range(rng.randrange(2, 20))]
        late += [rng.randrange(FRAME * 9 // 10) for _ in range(rng.randint(1, 2))]
    assert native.cadence(FRAME, LEAST, periods([FRAME] * (len(late) - 1), late)) == 0


@pytest.mark.parametrize("percent", [103, 110, 200, 590])
@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.99])
def test_too_fast_is_seen_within_three_frames(percent, share):
    """share is the part of a frame that was sent before the change."""
    fast = FRAME * 100 / percent
    frames = [FRAME] * 10 + [share * FRAME + (1 - share) * fast] + [fast] * 10
    verdict = native.cadence(FRAME, LEAST, periods(frames, 0))
    assert verdict >= 10 and sum(frames[10:verdict + 1]) - share * FRAME <= 3 * FRAME


@pytest.mark.parametrize("ns,verdict", [
    (LEAST + 1, 0), (LEAST - 1, 2), (FRAME * 104 // 100, 0), (FRAME * 106 // 100, -31)])
def test_a_steady_rate_from_the_start(ns, verdict):
    assert native.cadence(FRAME, LEAST, [ns] * 100) == verdict


@pytest.mark.parametrize("most,per_mille,verdict", [
    (1030, 1029, 0), (1030, 1031, -31), (1000, 1009, 0), (1000, 1011, -31)])
def test_the_longest_legal_frame_counts_if_it_is_told_from_jitter(most, per_mille, verdict):
    frames = [FRAME * per_mille // 1000] * 100
    assert native.cadence(FRAME, LEAST, frames, FRAME * most // 1000) == verdict


def test_too_fast_is_seen_within_seven_frames_under_any_jitter():
    rng = random.Random(2)
    late = [rng.randrange(300000) for _ in range(61)]
    for change in range(50):
        frames = [FRAME] * change + [FRAME * 100 // 106] * (60 - change)
        assert change < native.cadence(FRAME, LEAST, periods(frames, late)) < change + 6


def test_signals_at_their_limit_get_room_for_jitter():
    rng = random.Random(1)
    late = [rng.randrange(100000) for _ in range(20001)]
    assert native.cadence(FRAME, FRAME, periods([FRAME] * 20000, late)) == 0
