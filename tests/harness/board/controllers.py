# SPDX-License-Identifier: GPL-2.0-only
"""The display controllers, and what their registers say that they send.

The PL111 is QEMU's. The others are RAM under the kernel's own drivers, with a
clock and a frame interrupt from ../parts/, on a tree from ../rigs/.
"""
import struct
from typing import NamedTuple

import numpy as np

from model.timing import Timing

from . import pins

MAILBOX = 0x400000 - 8


class Scan(NamedTuple):
    timing: Timing      # with the real clock
    address: int
    pitch: int
    format: str         # as it reaches the wire: xrgb, xbgr or 565
    bus: str = ""       # where the controller moves its pins by the format
    tick: int = 0       # the input of a fractional divider

    def words(self, memory, address=None):
        """The frame as words 0xRRGGBB."""
        t = self.timing
        words = self.on_the_wire(memory(address or self.address, self.pitch * t.vactive))
        return words.reshape(t.vactive, -1)[:, :t.hactive]

    def on_the_wire(self, data):
        """RGB565 leaves the low bits at zero."""
        raw = np.frombuffer(data, "<u2" if self.format == "565" else "<u4").astype(np.uint32)
        if self.format == "565":
            return (raw & 0xf800) << 8 | (raw & 0x7e0) << 5 | (raw & 0x1f) << 3
        if self.format == "xbgr":
            return (raw & 0xff) << 16 | raw & 0xff00 | raw >> 16 & 0xff
        return raw & 0xffffff


class Controller:
    def is_in(self, kernel):
        return kernel.has(self.modules[-1])


class PL111(Controller):
    name, overlays, rig = "pl111", "vexpress", None
    modules = ("pl111_drm",)
    device = "/sys/bus/amba/devices/10020000.clcd"

    def scan(self, machine):
        registers, t = machine.pins.registers, machine.pins.timing
        narrow = registers[pins.CONTROL] >> 1 & 7 != 5
        order = "xrgb" if registers[pins.CONTROL] >> 8 & 1 else "xbgr"
        return Scan(t, registers[pins.BASE], t.hactive * (2 if narrow else 4),
                    "565" if narrow else order)


class TwoOutputs(PL111):
    """parts/test-soc.c, which sends no pixels."""

    name, modules = "test-soc", ("test-soc",)

    def is_in(self, kernel):
        return kernel.series == "6.12"


class Modelled(Controller):
    """timing() and decode() get f(offset, shift, bits), which reads a register's field."""

    def __init__(self, name, modules, node, overlays="rig"):
        self.name = self.rig = name
        self.modules, self.overlays = modules, overlays
        self.device = f"/sys/bus/platform/devices/*{node}"

    def scan(self, machine):
        pages = {}

        def f(offset, shift=0, bits=32):
            page, at = divmod(offset, 4096)
            if page not in pages:
                pages[page] = machine.memory(machine.platform.registers + 4096 * page, 4100)
            word, = struct.unpack_from("<Q", pages[page], at)
            return word >> shift & (1 << bits) - 1

        return self.decode(f, self.timing(f, f(MAILBOX)))._replace(tick=f(MAILBOX + 4))


def _timing(clock, width, hfront, hsync, hback, height, vfront, vsync, vback):
    return Timing(round(clock), width, hfront, hsync, hback, height, vfront, vsync, vback)


def _from_starts(clock, horizontal, vertical):
    """Each is (active, total, sync, sync + back porch)."""
    return _timing(clock, *(part for active, total, sync, start in (horizontal, vertical)
                            for part in (active, total - active - start, sync, start - sync)))


class Tilcdc(Modelled):
    def timing(self, f, hz):
        return _timing(hz / f(0x04, 8, 8), 16 * (f(0x2c, 4, 6) + 64 * f(0x2c, 3, 1) + 1),
                       f(0x2c, 16, 8) + 1, f(0x2c, 10, 6) + 1, f(0x2c, 24, 8) + 1,
                       f(0x30, 0, 10) + 1024 * f(0x34, 26, 1) + 1,
                       f(0x30, 16, 8), f(0x30, 10, 6) + 1, f(0x30, 24, 8))

    def decode(self, f, t):
        # In 24 bits the AM335x sends the low byte where RGB565 has red.
        return Scan(t, f(0x44), (f(0x48) - f(0x44)) // t.vactive,
                    "xbgr" if f(0x28, 25, 1) else "565")


class Mxsfb(Modelled):
    def timing(self, f, hz):
        return _from_starts(hz, (f(0x30, 0, 16), f(0x90, 0, 18), f(0x90, 18, 14), f(0xa0, 16, 12)),
                            (f(0x30, 16, 16), f(0x80), f(0x70, 0, 18), f(0xa0, 0, 16)))

    def decode(self, f, t):
        wide = f(0x00, 8, 2) == 3
        return Scan(t, f(0x50), t.hactive * (4 if wide else 2), "xrgb" if wide else "565",
                    {0: "rgb565", 2: "rgb666", 3: "rgb888"}[f(0x00, 10, 2)])


class Ltdc(Modelled):
    def timing(self, f, hz):
        return _from_starts(hz, *((f(0x10, at, 12) - f(0x0c, at, 12), f(0x14, at, 12) + 1,
                                   f(0x08, at, 12) + 1, f(0x0c, at, 12) + 1) for at in (16, 0)))

    def decode(self, f, t):
        return Scan(t, f(0xac), f(0xb0, 16, 13), {0: "xrgb", 2: "565"}[f(0x94, 0, 3)])


class Vc4(Modelled):
    BUSES = {1: "rgb565", 2: "rgb565-cpadhi", 4: "rgb666", 5: "rgb666-cpadhi", 6: "rgb888"}

    def timing(self, f, hz):
        return _timing(hz, *(f(0x10000 + at + word, shift, 16) for at in (0x0c, 0x14)
                             for word, shift in ((4, 0), (4, 16), (0, 0), (0, 16))))

    def decode(self, f, t):
        plane = 0x2000 + 4 * f(0x20)
        assert f(plane, 4, 1), "the plane is scaled"
        layout = {(7, 3): "xrgb", (7, 2): "xbgr", (4, 2): "565"}[f(plane, 0, 4), f(plane, 13, 2)]
        return Scan(t, f(plane + 16), f(plane + 24, 0, 16), layout,
                    self.BUSES[f(0x11000, 11, 3)])


class Rp1(Modelled):
    """It has only Raspberry Pi's driver. Each bus is known by its output masks."""

    BUSES = {(0x3fc, 0x3fc, 0x3fc): "rgb888", (0x3f0, 0x3f0, 0x3f0): "rgb666-cpadhi",
             (0x3e0, 0x3f0, 0x3e0): "rgb565-cpadhi", (0x3fc, 0x3fc, 0): "rgb565"}

    def timing(self, f, hz):
        return _from_starts(hz, *(
            (f(0x18, at, 12) + 1, f(0x18, at, 12) + f(0x20, at, 12) + f(0x24, at, 12) + 3,
             f(0x1c, at, 12) + 1, f(0x20, at, 12) + 1) for at in (16, 0)))

    def decode(self, f, t):
        layout = "565" if f(0x34, 16, 2) == 1 else {23: "xrgb", 7: "xbgr"}[f(0x28, 0, 5)]
        return Scan(t, f(0x10), f(0x14), layout,
                    self.BUSES.get(tuple(f(0x30, at, 10) for at in (0, 10, 20)), "mangled"))


class Sun4i(Modelled):
    def timing(self, f, hz):
        return _from_starts(
            hz / f(0x44, 0, 7),
            (f(0x48, 16, 12) + 1, f(0x4c, 16, 13) + 1, f(0x54, 16, 11) + 1, f(0x4c, 0, 12) + 1),
            (f(0x48, 0, 12) + 1, f(0x50, 17, 12), f(0x54, 0, 11) + 1, f(0x50, 0, 12) + 1))

    def decode(self, f, t):
        return Scan(t, f(0x10850, 3) | f(0x10860, 0, 3) << 29, f(0x10840) // 8,
                    {9: "xrgb", 5: "565"}[f(0x108a0, 8, 4)], "dithered" * f(0x10, 31, 1))


class Atmel(Modelled):
    def timing(self, f, hz):
        return _timing((hz << f(0, 2, 1)) / (f(0, 16, 8) + 2), f(0x10, 0, 11) + 1,
                       f(0x0c, 0, 10) + 1, f(0x04, 0, 10) + 1, f(0x0c, 16, 10) + 1,
                       f(0x10, 16, 11) + 1, f(0x08, 0, 10) + 1, f(0x04, 16, 10) + 1,
                       f(0x08, 16, 10))

    def decode(self, f, t):
        layout, size = {9: ("xrgb", 4), 3: ("565", 2)}[f(0x70, 4, 4)]
        return Scan(t, f(0x60), size * t.hactive + f(0x74), layout,
                    {1: "rgb565", 2: "rgb666", 3: "rgb888"}[f(0x14, 8, 2)])


class Tidss(Modelled):
    def timing(self, f, hz):
        return _timing(hz, f(0xb050, 0, 12) + 1, f(0xb054, 8, 12) + 1, f(0xb054, 0, 8) + 1,
                       f(0xb054, 20, 12) + 1, f(0xb050, 16, 12) + 1, f(0xb058, 8, 12),
                       f(0xb058, 0, 8) + 1, f(0xb058, 20, 12))

    def decode(self, f, t):
        layout, size = {0x27: ("xrgb", 4), 3: ("565", 2)}[f(0x2020, 1, 6)]
        return Scan(t, f(0x2028), size * t.hactive + f(0x221c) - 1, layout,
                    {1: "rgb565", 2: "rgb666", 3: "rgb888"}[f(0xb004, 8, 3)])


class Imx(Modelled):
    DI, CHANNEL, TEMPLATES = 0x240000, 0x300000 + 23 * 64, 0x380000

    def timing(self, f, hz):
        def counter(number):
            """Its period, offset, pulse and repeats."""
            at = self.DI + 4 * (number - 1)
            return (f(at + 0x0c, 19, 12) + 1, f(at + 0x0c, 3, 12), f(at + 0x30, 16, 9) // 2,
                    f(self.DI + 0x148 + 4 * ((number - 1) // 2), 16 * ((number - 1) % 2), 12))

        return _from_starts(16 * hz / f(self.DI + 4, 0, 12),
                            (counter(5)[3], counter(1)[0], counter(2)[2], counter(5)[1]),
                            (counter(4)[3], counter(3)[0], counter(3)[2], counter(4)[1]))

    def decode(self, f, t):
        def channel(word, bit, bits):
            return f(self.CHANNEL + 32 * word + 4 * (bit // 32), bit % 32, bits)

        bus_map = f(self.TEMPLATES + 8 * 3, 15, 5) - 1
        return Scan(t, channel(1, 29, 29) << 3, channel(1, 102, 14) + 1,
                    {0: "xrgb", 3: "565"}[channel(0, 107, 3)],
                    {0: "rgb888", 1: "rgb565", 3: "rgb666"}[bus_map])


ALL = {controller.name: controller for controller in (
    PL111(), TwoOutputs(),
    Vc4("rpi", ("vc4",), "gpu", "rpi"),
    Vc4("rpi-hdmi", ("vc4",), "gpu", "rpi"),
    Vc4("rpi3", ("vc4",), "gpu", "rpi"),
    Tilcdc("bbb", ("tilcdc",), "lcdc", "beaglebone"),
    Tilcdc("bbb-hdmi", ("tilcdc",), "lcdc", "bbb"),
    Mxsfb("mxsfb", ("mxsfb",), "lcdif"),
    Ltdc("ltdc", ("stm-drm",), "ltdc"),
    Sun4i("sun4i", ("sun4i-backend", "sun4i-tcon", "sun4i-drm"), "display-engine"),
    Atmel("atmel", ("atmel-hlcdc", "atmel-hlcdc-dc"), "hlcdc"),
    Tidss("tidss", ("tidss",), "dss"),
    Imx("imx", ("imx-ipu-v3", "parallel-display", "imxdrm"), "display-subsystem"),
    Rp1("rpi5", ("drm-rp1-dpi",), "dpi", "rpi5"),
)}
# One board for each; those with HDMI have tests of their own.
MODELLED = [name for name, controller in ALL.items() if controller.rig and "hdmi" not in name]
