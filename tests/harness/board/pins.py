# SPDX-License-Identifier: GPL-2.0-only
"""The board's pins and registers, read from the emulator's trace."""
import collections
import re

from model.timing import Timing

LEDS = 0x10000008
CONFIG_DATA, CONFIG_CONTROL = 0x100000a0, 0x100000a4
PARTS, VIRT_PARTS = 0x1000c020, 0x9000020
PL111 = 0x10020000
TIM0, TIM1, TIM2, BASE, CONTROL = (PL111 + at for at in (0, 4, 8, 16, 24))
# Write, to the tile's oscillator 1.
SET_PIXEL_CLOCK = 0xc0110001
WIRES = ("vdd vcont pins backlight disp gate sensor crtc hdmi rl ud vq dimmer "
         "vlcd power-fail hdmi2 flip time-high time-low word-high word-low").split()
WRITE = re.compile(
    rb"@([\d.]+):memory_region_ops_write .{0,40} addr "
    rb"0x(100000(?:08|a0|a4)|1000c020|9000020|100200[01].) value 0x(\w+)")


class Pins:
    """history holds (time, levels) for every change, and words what parts-probe.c tells."""

    def __init__(self, path, panel, gates, guest_time=False):
        self.file = open(path, "rb")
        self.panel = panel
        self.gates = gates
        # A generic TFT has these on the pins of R/L and U/D.
        self.renamed = {} if panel.stn else {pin: step for pin, step, name in (
            ("rl", "disp", "enable-gpios"), ("ud", "reset", "reset-gpios")) if panel.has(name)}
        self.guest_time = guest_time
        self.us = self.word = 0
        self.rest = b""
        self.registers = collections.defaultdict(int)
        self.levels = collections.defaultdict(int)
        self.leds = {}
        self.start = None
        self.history = []
        self.flips = []
        self.words = []
        self.readings = 0

    def update(self):
        text, _, self.rest = (self.rest + self.file.read()).rpartition(b"\n")
        for time, address, value in WRITE.findall(text):
            self.start = self.start or float(time)
            self._write(float(time) - self.start, int(address, 16),
                        int(value, 16) & 0xffffffff)
        return self

    def _write_leds(self, value):
        names = ("vdd", "gate", "vcont", "disp", "backlight", "rl", "ud", "vq")
        leds = {name: value >> bit & 1 for bit, name in
                enumerate(names[:5] if self.panel.stn else names)}
        leds["vcont"] *= 1350000 + 150000 * (value >> 5 & 7)
        # Only changes: a test part may have taken an LED's place.
        self.levels.update({name: level for name, level in leds.items()
                            if level != self.leds.get(name, 0)})
        self.leds = leds

    def _write(self, time, address, value):
        levels = self.levels
        self.registers[address] = value
        if address == LEDS:
            self._write_leds(value)
        elif address == CONTROL:
            levels["crtc"], levels["data"] = value & 1, value >> 11 & 1
        elif address == BASE:
            self.flips.append((time, value, bool(levels["disp"])))
        elif address == CONFIG_CONTROL and value == SET_PIXEL_CLOCK:
            self.registers["clock"] = self.registers[CONFIG_DATA]
        elif address in (PARTS, VIRT_PARTS):
            wire = WIRES[value >> 24]
            if wire.startswith("time"):
                self.us = (self.us << 24 | value & 0xffffff) & (1 << 48) - 1
                return
            if self.guest_time:
                time = self.us / 1e6
            if wire.startswith("word"):
                self.word = (self.word << 16 | value & 0xffff) & 0xffffffff
                if wire == "word-low":
                    self.words.append((time, value >> 16 & 0xff, self.word))
                return
            if wire == "sensor":
                self.readings += 1
            elif wire == "flip":
                self.flips.append((time, (value & 0xffffff) << 12, bool(levels["disp"])))
            else:
                levels[self.renamed.get(wire, wire)] = value & 0xffffff
            if wire == "crtc":
                levels["data"] = levels["crtc"]

        # A PL111 starts its clock and syncs first, and its data later.
        through = all(levels[gate] for gate in self.gates)
        levels["signals"] = int(through and levels["crtc"] and levels["data"])
        levels["any signal"] = int(through and
                                   bool(self.gates or levels["crtc"]))
        now = collections.Counter({name: level for name, level
                                   in levels.items() if level})
        if now != (self.history[-1][1] if self.history else {}):
            self.history.append((time, now))

    @property
    def timing(self):
        """What the PL111's registers say, by its reference manual."""
        h, v = self.registers[TIM0], self.registers[TIM1]
        return Timing(self.registers["clock"], ((h >> 2 & 63) + 1) * 16,
                      (h >> 16 & 255) + 1, (h >> 8 & 255) + 1, (h >> 24) + 1,
                      (v & 1023) + 1, v >> 16 & 255, (v >> 10 & 63) + 1,
                      v >> 24)

    @property
    def inverted(self):
        """The PL111's outputs whose polarity bit is set."""
        return {name for bit, name in enumerate(
            ("vsync", "hsync", "clock", "enable"), 11)
            if self.registers[TIM2] >> bit & 1}
