# SPDX-License-Identifier: GPL-2.0-only
"""Whether a display mode is legal on a panel, in exact arithmetic."""
from fractions import Fraction
from typing import NamedTuple

from .datasheets import KHB104, TCG057


class Timing(NamedTuple):
    clock: int
    hactive: int
    hfront: int
    hsync: int
    hback: int
    vactive: int
    vfront: int
    vsync: int
    vback: int

    @property
    def htotal(self):
        return self.hactive + self.hfront + self.hsync + self.hback

    @property
    def vtotal(self):
        return self.vactive + self.vfront + self.vsync + self.vback

    @property
    def hz(self):
        return Fraction(self.clock, self.htotal * self.vtotal)

    def ns(self, clocks):
        return Fraction(clocks * 10**9, self.clock)

    def least_ns(self, clocks, tick=0):
        """Behind a fractional divider, a time is whole cycles of its input."""
        return Fraction(clocks * tick // self.clock * 10**9, tick) if tick else self.ns(clocks)


def _tft(panel, t, tick):
    latest = 104 if panel is TCG057 else t.htotal - 664
    return {
        "1/Tc": t.least_ns(1, tick) >= Fraction(10**9, 28330000),
        "TH": 770 <= t.htotal <= 900 and t.ns(t.htotal) >= 30000,
        "THp": 2 <= t.hsync <= 200,
        # From either edge of Hsync.
        "The": all(44 <= start <= latest
                   for start in (t.hback, t.hback + t.hsync)),
        "TV": 515 <= t.vtotal <= 560,
        "TVp": 2 <= t.vsync <= 34,
        "TVs": t.vsync + t.vback == 34,
    }


def _stn(panel, t, vdd):
    limits = panel.switching[vdd]
    cp_hz = Fraction(3 * t.clock, len(panel.data_lines))
    scans = 2 if panel.bus == "dual" else 1
    return {
        "fCP": limits["fCPmin"] <= cp_hz <= limits["fCP"],
        "tCCL": cp_hz <= 10**9 // limits["tCCL"],
        "fFRM": panel.frame_hz[0] <= t.hz <= panel.frame_hz[1],
        "tWLPH": t.ns(scans * t.hsync) >= limits["tWLPH"],
        "tWLPL": t.ns(scans * (t.htotal - t.hsync)) >= limits["tWLPL"],
        "tLCL": t.ns(scans * t.htotal) >= limits["tLCL"],
        "FRM": t.vsync >= 1,
        "301 lines": panel is not KHB104 or t.vtotal >= 2 * 301,
        "DRM": max(t.htotal, t.vtotal) < 65536,
    }


def broken(panel, t, vdd=None, tick=0):
    """The symbols of the limits that the timing breaks."""
    if (t.hactive, t.vactive) != (panel.width, panel.height):
        return ["size"]
    if t.clock < 1000:
        return ["DRM"]
    rules = _stn(panel, t, vdd or panel.vdd) if panel.stn else _tft(panel, t, tick)
    return [name for name, met in rules.items() if not met]
