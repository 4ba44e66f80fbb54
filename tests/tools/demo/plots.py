# SPDX-License-Identifier: GPL-2.0-only
"""Timing pictures of the power pins and of the STN bus."""
import numpy as np
from PIL import Image, ImageDraw

from model import glass, power

LEFT, TOP, ROW, SWING, WIDTH, GAP = 80, 52, 40, 20, 380, 30
INK, TRACE, FAINT = "#202020", "#0050b0", "#e6e6e6"


class Sheet:
    """Named rows, and panes side by side."""

    def __init__(self, title, names, panes):
        self.image = Image.new("RGB", (LEFT + panes * (WIDTH + GAP),
                                       TOP + len(names) * ROW + 20), "white")
        self.draw = ImageDraw.Draw(self.image)
        self.bottom = TOP + len(names) * ROW - 8
        self.draw.text((8, 8), title, INK)
        for row, name in enumerate(names):
            self.draw.text((8, TOP + row * ROW + 8), name, INK)

    def x(self, pane, share):
        return LEFT + pane * (WIDTH + GAP) + round(share * WIDTH)

    def heading(self, pane, text):
        self.draw.text((self.x(pane, 0), TOP - 22), text, INK)

    def shade(self, pane, start, end):
        self.draw.rectangle((self.x(pane, start), TOP - 4, self.x(pane, end),
                             self.bottom), FAINT)

    def note(self, pane, row, share, text):
        self.draw.text((self.x(pane, share) + 5, TOP + row * ROW + 5), text,
                       INK)

    def trace(self, pane, row, levels):
        """levels lists (share of the pane, level from there on)."""
        points = []
        for (start, level), (end, _) in zip(levels, levels[1:] + [(1, 0)]):
            y = TOP + row * ROW + (0 if level else SWING)
            points += [(self.x(pane, start), y), (self.x(pane, end), y)]
        self.draw.line(points, TRACE, 2)


def power_sequence(path, panel, history):
    steps = power.steps(panel)
    sheet = Sheet(f"{panel.part}: power sequence at the emulated pins",
                  [step if step in ("signals", "backlight") else step.upper()
                   for step in steps], 2)
    for pane, up in enumerate((True, False)):
        times = {step: time for time, step, rising
                 in power.edges(panel, history) if rising == up}
        first, last = min(times.values()), max(times.values())
        sheet.heading(pane, "On" if up else "Off")
        for row, step in enumerate(steps):
            share = 0.05 + 0.75 * (times[step] - first) / (last - first)
            sheet.trace(pane, row, [(0, not up), (share, up)])
            sheet.note(pane, row, share,
                       f"{1000 * (times[step] - first):.1f} ms")
    sheet.image.save(path)


def bus(path, panel, samples, timing, wiring):
    lanes = dict(list(wiring.named(panel).items())[:5])
    sheet = Sheet(f"{panel.part}: the emulated port's lanes; grey is the "
                  "port's blanking", list(lanes), 2)
    load = glass.Bus(samples, wiring).load_down
    views = (("The end of row 1, a step to each pixel", load[0] - 28, 44),
             ("The end of a frame, and the first two rows", -2 * (load[1] - load[0]),
              4 * (load[1] - load[0])))
    for pane, (heading, start, length) in enumerate(views):
        sheet.heading(pane, f"{heading} "
                      f"({float(timing.ns(int(length))) / 1000:.1f} us)")
        clocks = np.arange(start, start + length) % len(samples)
        blank = ((clocks % timing.htotal >= timing.hactive)
                 | (clocks // timing.htotal >= timing.vactive))
        for index in np.flatnonzero(blank):
            sheet.shade(pane, index / length, (index + 1) / length)
        for row, lane in enumerate(lanes.values()):
            sheet.trace(pane, row, [(index / length, word >> lane & 1) for
                                    index, word in enumerate(samples[clocks])])
    sheet.image.save(path)
