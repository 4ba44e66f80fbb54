# SPDX-License-Identifier: GPL-2.0-only
"""An STN panel as its pins see it: shift register, latch and row counter.

It takes the pixels that a port sent and the port's timing, checks the
switching table (section 11), and rebuilds the dots (section 10).
"""
from typing import NamedTuple

import numpy as np

# The window that the planner aims for, on the five.
MOST_HZ = 80


class Wiring(NamedTuple):
    cp: int
    load: int
    frm: int
    data: tuple
    alternate_bytes: bool = False
    m: int = None

    def named(self, panel):
        """Each input's name, and its lane."""
        lanes = zip(["CP", "LOAD", "FRM", "M"] + panel.data_lines, (*self[:3], self.m, *self.data))
        return {name: lane for name, lane in lanes if lane is not None}


class Violation(AssertionError):
    """The signals break the datasheet."""


def words(rgb):
    rgb = rgb.astype(np.uint32)
    return rgb[..., 0] << 16 | rgb[..., 1] << 8 | rgb[..., 2]


def rgb(frame):
    return np.stack([frame >> 16, frame >> 8, frame], axis=-1).astype(np.uint8)


def luminance(picture):
    """What a mono panel makes of a picture: BT.601, in 256ths."""
    return ((picture.astype(int) @ (77, 150, 29) + 128) >> 8)[..., None].repeat(3, -1)


def stream(frame, timing, hold):
    """One word for each clock of a frame. Blanking is zero, or held."""
    full = np.zeros((timing.vtotal, timing.htotal), np.uint32)
    full[:timing.vactive, :timing.hactive] = frame
    if hold:
        full[:timing.vactive, timing.hactive:] = frame[:, -1:]
        full[timing.vactive:] = frame[-1, -1]
    return full.ravel()


def _edges(level):
    change = np.flatnonzero(level != np.roll(level, 1))
    return change[level[change] != 0], change[level[change] == 0]


class Bus:
    """The edges of a frame that repeats for ever, in clocks."""

    def __init__(self, samples, wiring):
        self.samples = samples
        self.cp_up, self.cp_down = _edges(samples >> wiring.cp & 1)
        self.load_up, self.load_down = _edges(samples >> wiring.load & 1)
        self.frm = np.concatenate(_edges(samples >> wiring.frm & 1))
        data = samples & sum(1 << lane for lane in wiring.data)
        self.data = np.flatnonzero(data != np.roll(data, 1))

    def gaps(self, starts, ends):
        """From each start to the first end that is not before it."""
        ends = np.sort(ends)
        ends = np.append(ends, ends[0] + len(self.samples))
        return ends[np.searchsorted(ends, starts)] - starts

    def least(self, starts, ends):
        if not len(starts) or not len(ends):
            return len(self.samples)
        return int(self.gaps(starts, ends).min())

    def periods(self, edges):
        return np.diff(edges, append=edges[0] + len(self.samples))

    def times(self):
        """The least of each time that a switching table names."""
        return {
            "tCCL": self.periods(self.cp_down).min(),
            "tWCLH": self.least(self.cp_up, self.cp_down),
            "tWCLL": self.least(self.cp_down, self.cp_up),
            "tDS": self.least(self.data, self.cp_down),
            "tDH": self.least(self.cp_down, self.data),
            "tWLPH": self.least(self.load_up, self.load_down),
            "tWLPL": self.least(self.load_down, self.load_up),
            "tLCL": self.periods(self.load_down).min(),
            "tCDLD": self.least(self.cp_down, self.load_down),
            "tLDCR": self.least(self.load_down, self.cp_up),
            # The figure for these four is lost: take the nearest CP edge.
            "tSUr": self.least(self.cp_down, self.load_up),
            "tHr": self.least(self.cp_down, self.load_up),
            "tSUf": self.least(self.load_down, self.cp_up),
            "tHf": self.least(self.load_down, self.cp_up),
            "tFS": self.least(self.frm, self.load_down),
            "tFH": self.least(self.load_down, self.frm),
        }


def _require(met, why):
    if not met:
        raise Violation(why)


def _check_times(panel, bus, timing, vdd, tick, fields):
    limits = panel.switching[vdd]
    times = bus.times()
    for name in times.keys() & limits.keys():
        found = timing.least_ns(int(times[name]), tick)
        _require(found >= limits[name],
                 f"{name} is {float(found):.1f} ns, least {limits[name]}")
    cp_hz = timing.clock / times["tCCL"]
    _require(limits["fCPmin"] <= cp_hz <= limits["fCP"], f"fCP is {cp_hz}")
    least, most = panel.frame_hz
    _require(least <= fields * timing.hz <= (most if panel.tree else MOST_HZ),
             f"fFRM is {float(fields * timing.hz):.2f} Hz")
    if panel.constant_load:
        _require(len(set(bus.periods(bus.load_down))) == 1,
                 "the LOAD cycle is not constant")


def _latch(panel, bus, wiring, fields):
    """The words that were shifted in for each field and row, and the time of each LOAD."""
    rows = panel.height // panel.scans
    per_row = panel.width * (1 if panel.mono else 3) * panel.scans // len(wiring.data)
    starts = np.flatnonzero(bus.samples[bus.load_down] >> wiring.frm & 1)
    _require(len(starts) == fields, f"FRM is high at {len(starts)} LOADs")

    total = len(bus.load_down)
    loads = total // fields
    _require(set(np.diff(starts, append=starts[0] + total)) == {loads}, "the fields differ")
    _require(loads >= rows + panel.idle_lines, f"{loads} LOADs in a frame")
    row_of = (np.searchsorted(bus.load_down, bus.cp_down) - starts[0]) % total
    counts = np.bincount(row_of, minlength=total).reshape(fields, loads)
    _require((counts[:, :rows] == per_row).all(),
             f"rows have {set(counts[:, :rows].flat)} CP pulses, not {per_row}")
    _require(not counts[:, rows:].any(), "CP runs after the last row")

    # A row is driven from its LOAD to the next: longer would be brighter.
    driven = np.roll(bus.periods(bus.load_down), -starts[0]).reshape(fields, loads)
    _require(len(set(driven[:, :rows].flat)) == 1, "the rows are driven for unequal times")

    order = np.argsort(row_of, kind="stable")
    return (bus.samples[bus.cp_down[order]].reshape(fields, rows, per_row),
            np.roll(bus.load_down, -starts[0]))


def _dots(panel, latched, wiring):
    def group(lanes):
        return (latched[..., None] >> np.array(lanes[::-1], np.uint32) & 1).astype(np.uint8)

    half = len(wiring.data) // 2
    if panel.bus in ("single", "pair"):
        dots = group(wiring.data)
    elif panel.bus == "dual":
        dots = np.concatenate([group(wiring.data[:half]), group(wiring.data[half:])])
    else:
        dots = np.stack([group(wiring.data[:half]), group(wiring.data[half:])],
                        axis=2 if wiring.alternate_bytes else 3)
    dots = dots.reshape(panel.height, panel.width, -1) ^ panel.bright_low
    return dots.repeat(3, 2) if panel.mono else dots


def _check_balance(panel, bus, wiring, fields, loads):
    """The DC on each dot, if this one frame were sent for ever.

    A dot has its row's voltage while that is selected, and its column's all the
    time; M gives both their sign.
    """
    sign = np.roll(2 * (bus.samples >> wiring.m & 1).astype(int) - 1, -loads[0])
    slots = np.add.reduceat(sign, (loads - loads[0]) % len(sign)).reshape(2, -1)
    rows = panel.height // panel.scans
    columns = 2.0 * np.reshape(fields, (2, panel.scans, rows, -1)) - 1
    bias = np.einsum("fr,fsrc->sc", slots[:, :rows], columns) + slots[:, rows:].sum()
    dc = np.abs(slots[:, :rows].sum(0)[:, None] + bias[:, None] / np.sqrt(rows)).max()
    _require(dc == 0, f"a dot has DC: {dc:.1f} clocks of drive in a frame")
    _require((slots[:, :rows].prod(0) < 0).all(), "M does not reverse each row")


def watch(panel, frame, timing, wiring, vdd=None, tick=0):
    """The dots, 0 or 1, that a frame of words lights; or a Violation.

    tick is the input of the fractional divider that makes the clock, if any.
    """
    pictures = []
    # With every line's last pixel low, both kinds of port send the same.
    for hold in (False, True)[:1 + bool(frame[:, -1].any())]:
        bus = Bus(stream(frame, timing, hold), wiring)
        _require(len(bus.cp_down) and len(bus.load_down), "no CP or no LOAD")
        fields = 1 if wiring.m is None else 2
        _check_times(panel, bus, timing, vdd or panel.vdd, tick, fields)
        latched, loads = _latch(panel, bus, wiring, fields)
        pictures += [_dots(panel, field, wiring) for field in latched]
        if fields == 2:
            _check_balance(panel, bus, wiring, pictures[-2:], loads)
    _require(all(np.array_equal(pictures[0], other) for other in pictures[1:]),
             "blanking or polarity changes the picture")
    return pictures[0]


def blend(phases):
    """What the eye sees over a dither cycle, 0 to 255."""
    return np.mean(phases, axis=0) * 255


def blocks(picture, size=16):
    """The mean of each whole block."""
    rows, columns = (length // size for length in picture.shape[:2])
    return picture[:rows * size, :columns * size].reshape(
        rows, size, columns, size, 3).mean(axis=(1, 3))
