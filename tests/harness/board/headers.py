# SPDX-License-Identifier: GPL-2.0-only
"""Reads a real board's merged tree as pins on its header."""
import collections
import functools
import operator

from . import fdt, trees
from .host import run
from .kernels import MAIN, source

BBB_LCD_DATA = ("P8.45 P8.46 P8.43 P8.44 P8.41 P8.42 P8.39 P8.40 P8.37 P8.38 "
                "P8.36 P8.34 P8.35 P8.33 P8.31 P8.32").split()
BBB_PADS = {0xa0 + 4 * n: pin for n, pin in enumerate(
    BBB_LCD_DATA + ["P8.27", "P8.29", "P8.28", "P8.30"])} | {
    0x28: "P8.14", 0x2c: "P8.17", 0x30: "P8.12", 0x34: "P8.11", 0x38: "P8.16", 0x3c: "P8.15",
    0x40: "P9.15", 0x44: "P9.23", 0x48: "P9.14", 0x4c: "P9.16",
    0x20: "P8.19", 0x24: "P8.13", 0x8c: "P8.18", 0x1a4: "P9.27"}
SYNCS = ("CK", "ENAB", "Vsync", "Hsync")
TFT_LANES = {f"{colour}{bit}": 8 * channel + 2 + bit
             for channel, colour in enumerate("BGR") for bit in range(6)}


class Board:
    """A subclass knows its SoC's pin groups, GPIOs, PWMs and lanes."""

    def __init__(self, path):
        self.root = fdt.load(path)
        self.nodes = self.root.by_phandle()

    def state(self, node, index=0):
        """Each pin of a pin state, with its function."""
        return {pin: function for phandle in node.cells(f"pinctrl-{index}")
                for pin, function in self.group(self.nodes[phandle])}

    def gpios(self, node, name):
        cells = node.cells(name)
        return [pin for phandle, line in zip(cells[::3], cells[1::3])
                if phandle in self.nodes
                and (pin := self.gpio(self.nodes[phandle], line))]

    def claims(self):
        """Who drives each pin; muxing one as a GPIO leaves it to its user."""
        users = collections.defaultdict(list)
        for node in self.root.walk():
            # The Pi 4's I2C mux cannot probe without its controller.
            needed = [self.nodes[bus] for bus in node.cells("i2c-parent")]
            if not all(each.enabled for each in (node, *needed)):
                continue
            for pin, function in (self.state(node) |
                                  self.state(node, 1)).items():
                if function != self.GPIO or node.name == "panel" or node.name.endswith("_pinmux"):
                    users[pin].append(node.name)
            for key in node.properties:
                if key.endswith(("gpio", "gpios")) and "gpio-hog" not in node.properties:
                    for pin in self.gpios(node, key):
                        users[pin].append(f"{node.name} {key}")
        return users

    def pwm(self, node):
        phandle, channel = node.cells("pwms")[:2]
        assert self.nodes[phandle].enabled
        (pin, _), = self.PWMS[channel].items() & self.state(self.nodes[phandle]).items()
        return pin

    def wires(self, panel, generic=False):
        """Each of the panel's and the inverter's inputs, and its pin.

        A generic overlay may mux more pins than the panel needs.
        """
        glass, light = self.root["panel"], self.root["backlight"]
        if panel.stn:
            wires = {name: self.lane(lane) for name, lane
                     in trees.lanes(self.root).named(panel).items()}
        else:
            wires = dict(zip(SYNCS, self.SYNC_PINS)) | self.tft_data()
        assert self.state(glass).keys() == self.state(glass, 1).keys()
        spare = self.state(glass).keys() ^ wires.values()
        assert not spare or generic and spare <= self.state(glass).keys()
        if panel.vlcd:
            wires["VLCD"], = self.gpios(self.root["regulator-panel-vlcd"], "gpio")

        for name, node, key in (
                ("VDD", self.root["regulator-panel-vdd"], "gpio"),
                ("DISP", glass, "enable-gpios"),
                ("RESET", glass, "reset-gpios"),
                ("R/L", glass, "kyo,rl-gpios"),
                ("U/D", glass, "kyo,ud-gpios"),
                ("V/Q", glass, "kyo,vq-gpios"),
                ("Inverter enable", light, "enable-gpios"),
                ("Inverter enable", light, "gpios")):
            wires.update((name, pin) for pin in self.gpios(node, key))
        for name, node in (("VCONT", glass), ("Inverter dimming", light)):
            if node.cells("pwms"):
                wires[name] = self.pwm(node)
        return wires


class RaspberryPi(Board):
    GPIO = "gpio_out"
    SYNC_PINS = [f"GPIO {n}" for n in range(4)]
    PWMS = ({"GPIO 18": "alt5", "GPIO 12": "alt0"}, {"GPIO 19": "alt5", "GPIO 13": "alt0"})

    def group(self, node):
        for part in node.walk():
            for name in part.strings("pins"):
                yield f"GPIO {name[4:]}", *part.strings("function")
            for number in part.cells("brcm,pins"):
                yield f"GPIO {number}", None

    def gpio(self, chip, line):
        return chip.name == "gpio@7e200000" and f"GPIO {line}"

    def lane(self, lane):
        return f"GPIO {4 + lane}"

    def tft_data(self):
        stride = {"rgb666": 6, "rgb666-cpadhi": 8}[
            self.root["panel"].strings("kyo,bus-format")[0]]
        return {name: f"GPIO {4 + lane // 8 * stride + lane % 8 - 2}"
                for name, lane in TFT_LANES.items()}


class RaspberryPi5(RaspberryPi):
    GPIO = "gpio"
    PWMS = [{f"GPIO {line}": "pwm0"} for line in (12, 13, 18, 19)]

    def gpio(self, chip, line):
        return chip.name == "gpio@d0000" and f"GPIO {line}"


class BeagleBone(Board):
    GPIO = 7
    SYNC_PINS = ["P8.28", "P8.30", "P8.27", "P8.29"]
    PWMS = ({"P9.14": 6}, {"P9.16": 6})
    # LCD_DATA0 upwards, with blue-and-red-wiring = "straight".
    LANES = dict(zip([*range(3, 8), *range(10, 16), *range(19, 24), 2, 18, 1, 9, 17, 0, 8, 16],
                     BBB_LCD_DATA + "P8.15 P8.16 P8.11 P8.12 P8.17 P8.14 P8.13 P8.19".split()))
    # The boot straps that the board pulls up.
    PULLED_UP = {"P8.31", "P8.41", "P8.42", "P8.43", "P8.44"}
    # Each bank's lines, as runs: the first line, its pad and the length.
    BANKS = {"target-module@7000": ((8, 0xd0, 4), (22, 0x20, 2), (26, 0x28, 2)),
             "target-module@4c000": ((0, 0, 8), (12, 0x30, 16)),
             "target-module@ac000": ((1, 0x8c, 1), (6, 0xa0, 12), (22, 0xe0, 4)),
             "target-module@ae000": ((14, 0x190, 8),)}

    def group(self, node):
        """As pinctrl-single does, by the count of cells in the parent, or in its parent."""
        size = 1 + (node.parent.cells("#pinctrl-cells") or
                    node.parent.parent.cells("#pinctrl-cells"))[0]
        return [(BBB_PADS.get(pad, hex(pad)), functools.reduce(operator.or_, values) & 7)
                for pad, *values in zip(*[iter(node.cells("pinctrl-single,pins"))] * size)]

    def gpio(self, chip, line):
        for first, pad, count in self.BANKS.get(chip.parent.name, ()):
            if first <= line < first + count:
                pad += 4 * (line - first)
                return BBB_PADS.get(pad, hex(pad))

    def driven_low(self):
        """While they are GPIOs."""
        return {self.gpio(node.parent, line) for node in self.root.walk()
                if {"gpio-hog", "output-low"} <= node.properties.keys()
                for line in node.cells("gpios")[::2]}

    def lane(self, lane):
        return self.LANES[lane]

    def tft_data(self):
        if any(node.strings("blue-and-red-wiring") == ["crossed"]
               for node in self.root.walk()):
            return {name: self.lane((16 - lane // 8 * 8) + lane % 8)
                    for name, lane in TFT_LANES.items()}
        # Five bits of red and of blue: the lowest input repeats the highest.
        return {name: self.lane(lane + 5 * (name in ("R0", "B0")))
                for name, lane in TFT_LANES.items()}


BOARDS = {"rpi": RaspberryPi, "bbb": BeagleBone, "beaglebone": BeagleBone}
TREES = {"bcm2837-rpi-3-b": ["rpi"], "bcm2711-rpi-4-b": ["rpi"],
         "am335x-boneblack": ["beaglebone", "bbb"], "vexpress-v2p-ca9": ["vexpress"]}


def merge(folder, base, board, panel, bus=""):
    output = folder / f"{base.stem}-{board}-{panel.stem}{bus}.dtb"
    said = trees.merge(base, trees.overlay(board, panel, bus), output).splitlines()
    assert len(said) == (board == "bbb") and all("from P9.15" in line for line in said), said
    return output


def base(board):
    return trees.board(source(MAIN), next(name for name in TREES
                                          if board in TREES[name]))


def reference(folder, board, panel, bus=""):
    """The board's header with the overlay applied, on one kernel's tree."""
    return BOARDS[board](merge(folder, base(board), board, panel, bus))


def beagleboard(folder, cells):
    """A stand-in for BeagleBoard.org's am335x-boneblack-uboot-univ.dts.

    It has no HDMI, and cape-universal on our pins. Its own pin groups are left
    out, since they are mainline's and have three cells.
    """
    def helper(pad, pin):
        return f"""&am33xx_pinmux {{ {pin}: {pin} {{
                       pinctrl-single,pins = <{pad} {"0 " * (cells - 1)} 0x2f>; }}; }};
                   &ocp {{ {pin}_pinmux {{ pinctrl-0 = <&{pin}>; }}; }};"""

    kernel = source(MAIN)
    path = trees.compile_tree(
        '/dts-v1/;\n#include "am33xx.dtsi"\n#include "am335x-bone-common.dtsi"\n'
        '/ { compatible = "ti,am335x-bone-black", "ti,am335x-bone", "ti,am33xx"; };'
        f"&am33xx_pinmux {{ #pinctrl-cells = <{cells}>; }};"
        "&ocp { cape-universal { P9_23 { gpio = <&gpio1 17 0>; }; }; };" +
        "".join(helper(pad, pin.replace(".", "_")) for pad, pin in BBB_PADS.items()),
        folder / f"universal{cells}.dtb", kernel / "arch/arm/boot/dts/ti/omap",
        kernel / "scripts/dtc/include-prefixes")
    pinmux, = fdt.load(path)["__symbols__"].strings("am33xx_pinmux")
    for name in run("fdtget", "-l", path, pinmux).split():
        if name.endswith("-pins"):
            run("fdtput", path, f"{pinmux}/{name}", "pinctrl-single,pins")
    return path


def pi5(folder):
    """A stand-in for Raspberry Pi OS's tree, which Debian does not have.

    It has the labels of raspberrypi/linux's bcm2712-rpi.dtsi, some of which
    are those of the older boards.
    """
    return trees.compile_tree("""/dts-v1/; / {
        compatible = "raspberrypi,5-model-b", "brcm,bcm2712";
        soc@107c000000 { };
        axi { rp1 {
            gpio: rp1_gpio: gpio@d0000 { gpio-controller; #gpio-cells = <2>; };
            pwm: rp1_pwm0: pwm@98000 { #pwm-cells = <3>; status = "disabled"; };
            dpi: dpi@148000 { status = "disabled"; };
            i2c0: i2c@70000 { }; i2c1: i2c@74000 { };
            uart0: serial@30000 { }; uart1: serial@34000 { };
        }; }; };""", folder / "pi5.dtb")
