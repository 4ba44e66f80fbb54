# SPDX-License-Identifier: GPL-2.0-only
"""The driver's timing checker against the independent model."""
import collections
import random

import pytest

import native
from model import timing
from model.datasheets import PANELS, TCG057
from model.timing import Timing

CASES = [(panel, vdd) for panel in PANELS
         for vdd in panel.switching or [panel.vdd]]


def nudge(rng, t):
    """A random step, often small, so that the walk finds each limit."""
    for field in rng.sample(t._fields, rng.randint(1, 2)):
        unit = rng.choice((1, 1000, 100000)) if field == "clock" else 1
        step = unit * rng.choice((1, 1, 2, 7, 40, 300, 2**16, 2**31))
        value = getattr(t, field) + rng.choice((-step, step))
        t = t._replace(**{field: min(max(value, 0), 2**32 - 1)})
    if rng.random() < 0.3 and t.vsync <= 34:
        t = t._replace(vback=34 - t.vsync)
    return t


@pytest.mark.parametrize("panel,vdd", CASES)
def test_the_checker_agrees_with_the_model(panel, vdd):
    rng, seen = random.Random(panel.part), collections.Counter()
    most = native.bounds(panel)[1]
    at = most if panel.stn else Timing(25180000, 640, 56, 48, 56, panel.height,
                                       491 - panel.height, 2, 32)
    for _ in range(30000):
        tried = nudge(rng, at)
        broken = timing.broken(panel, tried, vdd)
        assert native.is_legal(panel, tried, vdd) == (not broken), \
            (tried, broken)
        seen.update(broken if len(broken) == 1 else ["legal"] * (not broken))
        at = at if broken else tried
    assert seen.keys() >= {"legal", "size"} | (
        {"fFRM", "FRM", "tWLPH"} if panel.stn else
        {"TH", "THp", "The", "TV", "TVp", "TVs"})


def test_textbook_vga_is_illegal():
    vga = Timing(25175000, 640, 16, 96, 48, 480, 10, 2, 33)
    assert timing.broken(TCG057, vga) == ["The", "TVs"]
    assert not native.is_legal(TCG057, vga, TCG057.vdd)


def test_the_offered_ranges():
    assert native.bounds(TCG057) == (
        Timing(25180000, 640, 26, 2, 44, 480, 1, 2, 0),
        Timing(28330000, 640, 214, 60, 102, 480, 46, 34, 32))
    for panel in PANELS[2:]:
        for end in native.bounds(panel):
            assert timing.broken(panel, end) == []
