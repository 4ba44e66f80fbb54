# SPDX-License-Identifier: GPL-2.0-only
"""Reads a real board's merged tree as pins on its header."""
import collections

import libfdt

BBB_LCD_DATA = ("P8.45 P8.46 P8.43 P8.44 P8.41 P8.42 P8.39 P8.40 P8.37 P8.38 "
                "P8.36 P8.34 P8.35 P8.33 P8.31 P8.32").split()
BBB_PADS = {0xa0 + 4 * n: pin for n, pin in enumerate(
    BBB_LCD_DATA + ["P8.27", "P8.29", "P8.28", "P8.30"])} | {
    0x30: "P8.12", 0x34: "P8.11", 0x38: "P8.16", 0x3c: "P8.15",
    0x40: "P9.15", 0x44: "P9.23", 0x48: "P9.14", 0x4c: "P9.16"}
SYNCS = ("CK", "ENAB", "Vsync", "Hsync")
TFT_LANES = {f"{colour}{bit}": 8 * channel + 2 + bit
             for channel, colour in enumerate("BGR") for bit in range(6)}


class Tree:
    def __init__(self, path):
        self.fdt = libfdt.Fdt(path.read_bytes())

    def get(self, node, name):
        if isinstance(node, str):
            node = self.fdt.path_offset(node)
        found = self.fdt.getprop(node, name, libfdt.QUIET_NOTFOUND)
        return None if isinstance(found, int) else bytes(found)

    def cells(self, node, name):
        data = self.get(node, name) or b""
        return [int.from_bytes(data[at:at + 4], "big")
                for at in range(0, len(data), 4)]

    def strings(self, node, name):
        return (self.get(node, name) or b"").decode().split("\0")[:-1]

    def node(self, phandle):
        return self.fdt.node_offset_by_phandle(phandle)

    def enabled(self, node=0):
        if self.strings(node, "status") in ([], ["okay"]) and \
                self.fdt.get_name(node) != "__symbols__":
            yield node
            child = self.fdt.first_subnode(node, libfdt.QUIET_NOTFOUND)
            while child >= 0:
                yield from self.enabled(child)
                child = self.fdt.next_subnode(child, libfdt.QUIET_NOTFOUND)

    def names(self, node):
        at = self.fdt.first_property_offset(node, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            yield self.fdt.get_property_by_offset(at).name
            at = self.fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)


class Board(Tree):
    """A subclass knows its SoC's pin groups, GPIOs, PWMs and lanes."""

    def state(self, node, index=0):
        """Each pin of a pin state, with its function."""
        return {pin: function
                for phandle in self.cells(node, f"pinctrl-{index}")
                for pin, function in self.group(self.node(phandle))}

    def gpios(self, node, name):
        cells = self.cells(node, name)
        return [pin for phandle, line in zip(cells[::3], cells[1::3])
                if phandle and (pin := self.gpio(self.node(phandle), line))]

    def claims(self):
        """Who drives each pin; muxing one as a GPIO leaves it to its user."""
        users = collections.defaultdict(list)
        for node in self.enabled():
            name = self.fdt.get_name(node)
            # The Pi 4's I2C mux cannot probe without its controller.
            if any(self.strings(self.node(parent), "status") == ["disabled"]
                   for parent in self.cells(node, "i2c-parent")):
                continue
            for pin, function in (self.state(node) |
                                  self.state(node, 1)).items():
                if function != self.GPIO or name == "panel":
                    users[pin].append(name)
            for key in self.names(node):
                if key.endswith(("gpio", "gpios")) and "nr" not in key \
                        and not self.get(node, "gpio-hog"):
                    for pin in self.gpios(node, key):
                        users[pin].append(f"{name} {key}")
        return users

    def pwm(self, node):
        phandle, channel = self.cells(node, "pwms")[:2]
        pin, function = self.PWMS[channel]
        assert self.state(self.node(phandle))[pin] == function
        return pin

    def wires(self, panel):
        """Each of the panel's and the inverter's inputs, and its pin."""
        if panel.stn:
            lanes = dict(zip(["CP", "LOAD", "FRM"] + panel.data_lines, [
                lane for name in ("cp-lane", "load-lane", "frm-lane",
                                  "data-lanes")
                for lane in self.cells("/stn-controller", f"kyo,{name}")]))
            wires = {name: self.lane(lane) for name, lane in lanes.items()}
        else:
            wires = dict(zip(SYNCS, self.SYNC_PINS)) | self.tft_data()
        active = self.state("/panel", 1)
        assert active.keys() == set(wires.values()) == self.state(
            "/panel").keys()

        for name, node, key in (
                ("VDD", "/regulator-panel-vdd", "gpio"),
                ("DISP", "/panel", "enable-gpios"),
                ("R/L", "/panel", "kyo,rl-gpios"),
                ("U/D", "/panel", "kyo,ud-gpios"),
                ("V/Q", "/panel", "kyo,vq-gpios"),
                ("Inverter enable", "/backlight", "enable-gpios"),
                ("Inverter enable", "/backlight", "gpios")):
            wires.update((name, pin) for pin in self.gpios(node, key))
        for name, node in (("VCONT", "/panel"),
                           ("Inverter dimming", "/backlight")):
            if self.get(node, "pwms"):
                wires[name] = self.pwm(node)
        return wires


class RaspberryPi(Board):
    GPIO = "gpio_out"
    SYNC_PINS = [f"GPIO {n}" for n in range(4)]
    PWMS = (("GPIO 18", "alt5"), ("GPIO 19", "alt5"))

    def group(self, node):
        return [(f"GPIO {name[4:]}", *self.strings(node, "function"))
                for name in self.strings(node, "pins")] + [
            (f"GPIO {n}", None) for n in self.cells(node, "brcm,pins")] + [
            pin for child in list(self.enabled(node))[1:]
            for pin in self.group(child)]

    def gpio(self, chip, line):
        return self.fdt.get_name(chip) == "gpio@7e200000" and f"GPIO {line}"

    def lane(self, lane):
        return f"GPIO {4 + lane}"

    def tft_data(self):
        stride = {"rgb666": 6, "rgb666-cpadhi": 8}[
            self.strings("/panel", "kyo,bus-format")[0]]
        return {name: f"GPIO {4 + lane // 8 * stride + lane % 8 - 2}"
                for name, lane in TFT_LANES.items()}


class BeagleBone(Board):
    GPIO = 7
    SYNC_PINS = ["P8.28", "P8.30", "P8.27", "P8.29"]
    PWMS = (("P9.14", 6), ("P9.16", 6))
    # LCD_DATA0 upwards, with blue-and-red-wiring = "straight".
    LANES = dict(zip([*range(3, 8), *range(10, 16), *range(19, 24), 2, 18, 1],
                     BBB_LCD_DATA + ["P8.15", "P8.16", "P8.11"]))

    def group(self, node):
        cells = self.cells(node, "pinctrl-single,pins")
        return [(BBB_PADS.get(pad, hex(pad)), (flags | mode) & 7)
                for pad, flags, mode in zip(*[iter(cells)] * 3)]

    def gpio(self, chip, line):
        bank = self.fdt.get_name(self.fdt.parent_offset(chip))
        return bank == "target-module@4c000" and line < 28 and BBB_PADS.get(
            4 * line, hex(4 * line))

    def lane(self, lane):
        return self.LANES[lane]

    def tft_data(self):
        lcdc = next(node for node in self.enabled()
                    if self.get(node, "blue-and-red-wiring"))
        if self.strings(lcdc, "blue-and-red-wiring") == ["crossed"]:
            return {name: self.lane((16 - lane // 8 * 8) + lane % 8)
                    for name, lane in TFT_LANES.items()}
        # Five bits of red and of blue: the lowest input repeats the highest.
        return {name: self.lane(lane + 5 * (name in ("R0", "B0")))
                for name, lane in TFT_LANES.items()}


BOARDS = {"rpi": RaspberryPi, "bbb": BeagleBone}
