# SPDX-License-Identifier: GPL-2.0-only
"""Other ways to wire the emulated board, as changes to its overlays."""
from dataclasses import dataclass

from model import generic


@dataclass(frozen=True)
class Change:
    text: str = ""

    def __add__(self, other):
        return Change(self.text + other.text)


def node(label, *lines, drop=()):
    gone = "".join(f"/delete-property/ {name};\n" for name in drop)
    return Change(f"&{label} {{\n{gone}" + "".join(
        f"{line};\n" for line in lines) + "};\n")


def panel(*lines, drop=()):
    return node("kyo_panel", *lines, drop=drop)


def stn(*lines, drop=()):
    return node("kyo_stn", *lines, drop=drop)


def described(model, drop=()):
    """In place of the overlay's own panel."""
    return panel(*generic.source(model.tree), drop=drop)


def volts(label, least, most=None):
    return node(label, f"regulator-min-microvolt = <{least}>",
                f"regulator-max-microvolt = <{most or least}>")


def timing(t, *lines):
    names = ("clock-frequency hactive hfront-porch hsync-len hback-porch "
             "vactive vfront-porch vsync-len vback-porch").split()
    return "panel-timing { " + "".join(
        f"{line}; " for line in [f"{name} = <{value}>" for name, value
                                 in zip(names, t)] + list(lines)) + "}"


def display_timings(t):
    return "display-timings { " + timing(t).replace("panel-timing", "timing0") + "; }"


NONE = Change()
# The emulator makes any clock; the real oscillator does not.
ANY_CLOCK = node("oscclk1", "freq-range = <1000000 80000000>")
# The PL111 stands in for an STN controller: right modes, no picture.
DIRECT = Change("""
/delete-node/ &kyo_stn;
/ { /delete-node/ __overrides__; };
&kyo_panel { port { kyo_input: endpoint {
    remote-endpoint = <&clcd_pads_ct>; }; }; };
""") + ANY_CLOCK
UNGATED = panel(drop=["kyo,bus-enable-gpios"])
PANEL_SIMPLE = UNGATED + panel(
    'compatible = "panel-dpi"', "enable-gpios = LED(3)", "width-mm = <115>", "height-mm = <86>",
    timing((25180000, 640, 56, 48, 56, 480, 11, 2, 32)))

THERMAL_ZONE = Change("""
&{/} { thermal-zones { glass-thermal {
    polling-delay = <0>;
    polling-delay-passive = <0>;
    thermal-sensors = <&parts>;
    trips { trip { temperature = <900000>; hysteresis = <0>; type = "passive"; }; };
}; }; };
""")
PARTS = Change("""
&{/} {
    parts: parts {
        compatible = "test,parts";
        gpio-controller;
        #gpio-cells = <2>;
        #pwm-cells = <3>;
        #io-channel-cells = <1>;
        #thermal-sensor-cells = <0>;
        parked: parked { };
        active: active { };
    };
};
""") + THERMAL_ZONE
# The rest need PARTS, and put its providers in place of the LEDs.
PIN_STATES = panel('pinctrl-names = "default", "active"',
                   "pinctrl-0 = <&parked>", "pinctrl-1 = <&active>")
TEST_VDD = node("kyo_vdd", 'compatible = "test,regulator"', "test,wire = <0>",
                drop=["gpio"])
TEST_GATE = panel("kyo,bus-enable-gpios = <&parts 1 0>")
TEST_DISP = panel("enable-gpios = <&parts 0 0>")
ATOMIC_GPIOS = node("parts", "test,atomic-gpios")
PWM_BACKLIGHT = node("kyo_backlight", 'compatible = "pwm-backlight"',
                     "pwms = <&parts 1 50000 0>",
                     "brightness-levels = <0 60 100>",
                     "default-brightness-level = <2>", drop=["gpios"])
REGULATOR = node("kyo_vcont", 'compatible = "test,regulator"',
                 "test,wire = <1>", drop=["enable-gpios", "gpios"]) + volts(
                     "kyo_vcont", 500000, 3300000)
PWM = panel("pwms = <&parts 0 50000 0>", drop=["vcont-supply"])
DAC = panel("io-channels = <&parts 0>", drop=["vcont-supply"])
ALL_FALLIBLE = (PARTS + TEST_VDD + TEST_GATE + PIN_STATES + TEST_DISP
                + PWM_BACKLIGHT)
# Likewise under a modelled controller.
DIRECT_ON_A_RIG = Change("""/delete-node/ &kyo_stn;
&kyo_panel { port { kyo_input: endpoint { remote-endpoint = <&soc_output>; }; }; };
""")
TWO_OUTPUT_SOC = PARTS + Change("""
&{/} { soc: soc { compatible = "test,soc"; port { soc_output: endpoint {
    remote-endpoint = <&kyo_input>; }; }; }; };
&{/clcd@10020000} { status = "disabled"; };
&kyo_input { remote-endpoint = <&soc_output>; };
""")
# On a modelled Pi: its composite output, which needs video=Composite-1:e to count as plugged in.
PI_TV = node("raster", "test,other-outputs = <1>") + node("tv", 'status = "okay"') + node(
    "tv_valve", 'status = "okay"')


def power_fail(line=6):
    """On a line that the rig has on that wire."""
    return panel(f"kyo,power-fail-gpios = <&parts {line} 1>")


def divider(hz, least=1, most=63):
    """Under a modelled controller: a clock that divides hz by whole numbers."""
    return node("raster", f"test,parent-hz = <{hz}>", f"test,divider = <{least} {most} 0>")
