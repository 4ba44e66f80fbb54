# SPDX-License-Identifier: GPL-2.0-only
"""Buses with every time chosen freely, so that a test can break one limit and keep the others."""
from typing import NamedTuple

import numpy as np

from .analyser import EVER, Signals


def _pulses(rises, falls, first=()):
    return np.concatenate([first, np.column_stack([rises, falls]).ravel()])


def _bits(times, lines, seed):
    """Each data line turns over at a random half of these times."""
    rng = np.random.default_rng(seed)
    return {name: times[rng.random(len(times)) < 0.5] for name in lines}


class Stn(NamedTuple):
    """Times are in ns. The panel latches as CP falls and as LOAD falls."""
    rows: int
    cps: int
    row: float
    period: float
    high: float
    setup: float            # the data's hold time is the rest of CP's period
    gap: float              # from the last fall of CP to LOAD's rise
    load: float
    frm_setup: float
    frm_hold: float
    idle: int = 0
    frames: float = 2.2
    data: tuple = ("D0", "D1")

    def signals(self):
        """It begins three rows before a frame."""
        loads = self.rows + self.idle
        number = np.arange(int(self.frames * loads))
        start, y = 2000 + number * self.row, (number - 3) % loads
        falls = np.add.outer(start[y < self.rows], np.arange(self.cps) * self.period).ravel()
        rise = start + (self.cps - 1) * self.period + self.gap
        first = (rise + self.load)[y == 0]
        return Signals({
            "CP": _pulses(falls - self.high, falls), "LOAD": _pulses(rise, rise + self.load),
            "FRM": _pulses(first - self.frm_setup, first + self.frm_hold),
            **_bits(falls - self.setup, self.data, 1)}, start[-1] + 2 * self.row)


class Tft(NamedTuple):
    """Times are in ns, and lengths in clocks and lines. The panel samples as CK falls."""
    period: float = 1e9 / 27e6
    duty: float = 0.5
    htotal: int = 858
    hsync: int = 48
    hstart: int = 100
    width: int = 640
    vtotal: int = 525
    vsync: int = 2
    vstart: int = 34
    height: int = 480
    vsync_at: int = 0       # clocks after the start of Hsync
    # When Hsync, ENAB and the data change after CK's fall, as a share of its period.
    hsync_delay: float = 0.5
    enab_delay: float = 0.5
    data_delay: float = 0.5
    lines: int = 1100
    first: int = -5         # the first line's number in the frame
    clocked: bool = False   # whether it has CK and data

    def signals(self):
        number = np.arange(self.lines)
        start, y = 4 + number * self.htotal, (number + self.first) % self.vtotal
        shown = start[(y - self.vstart) % self.vtotal < self.height] + self.hstart
        vsync = start[y == 0] + self.vsync_at + self.hsync_delay
        clocks = {
            "Hsync": _pulses(start, start + self.hsync) + self.hsync_delay,
            "Vsync": _pulses(vsync, vsync + self.vsync * self.htotal),
            "ENAB": _pulses(shown, shown + self.width) + self.enab_delay}
        end = start[-1] + self.htotal
        if self.clocked:
            falls = np.arange(1.0, end)
            clocks |= {"CK": _pulses(falls - self.duty, falls),
                       **_bits(falls + self.data_delay, ("R0", "G5"), 1)}
        return Signals({name: np.concatenate([[EVER] * name.endswith("sync"), times * self.period])
                        for name, times in clocks.items()}, end * self.period)
