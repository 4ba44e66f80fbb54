# SPDX-License-Identifier: GPL-2.0-only
"""The drivers refuse a wrong tree, say why, and leave the panel off."""
import re

import pytest

import checks
from board import wiring
from model.datasheets import KCB060, KCG057, KHB104, TCG057, TCG062
from model.timing import Timing

GOOD = Timing(25180000, 640, 56, 48, 56, 480, 11, 2, 32)
VGA = Timing(25175000, 640, 16, 96, 48, 480, 10, 2, 33)
SLOW_STN = Timing(4000000, 320, 8, 8, 8, 240, 1, 2, 1)
VDD, VDD_5 = "power-supply = <&kyo_vdd>", "power-supply = <&five>"
DISP, PWM = "enable-gpios = <&parts 0 0>", "pwms = <&parts 0 50000 0>"
STN = (VDD, DISP, PWM)
ZONE = 'kyo,thermal-zone = "glass-thermal"'
TABLE = "kyo,vcont-temperature-table"
SUPPLIES = wiring.Change("""&{/} {
five: five { compatible = "regulator-fixed"; regulator-name = "five";
    regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>; };
};""")
PANELS = [
    (TCG057, [], "power-supply (VDD) is required"),
    (TCG057, [VDD_5], "power-supply is 5000000 uV, allowed: 3000000 to 36"),
    (KHB104, STN, "power-supply is 3300000 uV, allowed: 4750000 to 5250000"),
    (TCG057, [VDD, DISP], "enable-gpios is for STN panels"),
    (TCG057, [VDD, "kyo,vdd-on-delay-ms = <51>"], "is 51, allowed: 1 to 45"),
    (TCG057, [VDD, "kyo,signals-on-delay-ms = <5>"], "is 5, allowed: 34 to"),
    (TCG057, [VDD, "kyo,signals-off-delay-ms = <1 2>"], "must be one number"),
    (TCG057, [VDD, "rotation = <45>"], "rotation is 45, allowed: 0, 90,"),
    (TCG057, [VDD, "flip-vertical"], "flip-vertical needs kyo,ud-gpios"),
    (TCG057, [VDD, 'kyo,bus-format = "rgb"'], 'is "rgb", allowed: rgb565,'),
    (TCG057, [VDD, wiring.timing(GOOD._replace(clock=28340000))],
     "clock-frequency is 28340000 Hz, allowed: 1000 to 28330000"),
    (TCG057, [VDD, wiring.timing(GOOD, "hsync-active = <1>")],
     "hsync-active is 1, allowed: 0"),
    (TCG057, [VDD, "panel-timing { hactive = <640>; }"], "lacks a property"),
    (TCG062, [VDD, wiring.timing(GOOD._replace(vactive=240))],
     "vback-porch is 285 lines, allowed: 515 to 560"),
    (KCG057, [*STN, wiring.timing(SLOW_STN)], "allowed: 70000 to 150000"),
    (KCG057, [VDD, PWM], "enable-gpios (DISP) is required"),
    (KCG057, [VDD, DISP], "VCONT has 0 sources"),
    (KCG057, [*STN, "vcont-supply = <&five>"], "VCONT has 2 sources"),
    (KCG057, [VDD, DISP, "vcont-supply = <&five>"],
     "vcont-supply is 5000000 uV, allowed: 1200000 to 2400000"),
    (KCG057, [VDD, DISP, "pwms = <&parts 0 2000000 0>"], "is 2000000 ns"),
    (KCG057, [VDD, DISP, "io-channels = <&parts 1>"], "voltage output"),
    (KCG057, [*STN, "kyo,vcont-microvolt = <2500000>"],
     "kyo,vcont-microvolt is 2500000, allowed: 1200000 to 2400000"),
    (KCG057, [*STN, "kyo,alternate-bytes"], "needs an odd/even bus"),
    (KCB060, [*STN, "flip-vertical"], "flip-vertical is for TFT panels"),
    (KHB104, [VDD_5, DISP, PWM, "kyo,disp-rest-ms = <499>"],
     "kyo,disp-rest-ms is 499, allowed: 500 to"),
    (KCB060, [*STN, f"{TABLE} = <0 2000000 9 2000000>"], "needs kyo,thermal"),
    (KCB060, [*STN, ZONE, f"{TABLE} = <0 2000000 9>"], "has 3 numbers"),
    (KCB060, [*STN, ZONE, f"{TABLE} = <9 2000000 9 2000000>"],
     "point 2 is at 9 millidegrees"),
    (KCB060, [*STN, ZONE, f"{TABLE} = <0 2000000 9 2900000>"],
     "point 2 is 2900000 uV, allowed: 800000 to 2800000"),
    (KCB060, [*STN, ZONE, "io-channels = <&parts 1>",
              'io-channel-names = "temperature"'], "name one sensor"),
]
LANES = {"cp-lane": "<23>", "load-lane": "<22>", "frm-lane": "<21>",
         "data-lanes": "<3 4 5 6 7 10 11 12>"}
CONTROLLERS = [
    ({"cp-lane": None}, "kyo,cp-lane has 0 lanes"),
    ({"data-lanes": "<3 4 5>"}, "has 3 lanes, and KCG057QV1DB-G00 needs 8"),
    ({"frm-lane": "<24>"}, "kyo,frm-lane: lane is 24, allowed: 0 to 23"),
    ({"load-lane": "<12>"}, "lane 12 is used twice"),
    ({"bus-format": '"rgb565"', "cp-lane": "<9>"}, "lane 9 has no pin"),
    ({"dither-phases": "<4>"}, "kyo,dither-phases is 4, allowed: odd"),
    ({"pixel-clock-hz": "<1000000>"}, "gives no legal frame rate"),
    ({"min-hblank": "<500>"}, "leaves too little time for CP"),
]


def nodes(bodies):
    return wiring.Change("&{/} {" + "".join(
        f"bad{index} {{ {'; '.join(lines)}; }};\n"
        for index, lines in enumerate(bodies)) + "};")


def assert_refused(m, cases):
    for index, message in enumerate(case[-1] for case in cases):
        assert re.search(f" bad{index}: .*{re.escape(message)}", m.log)
    assert m.attempt("ls -d /sys/bus/platform/drivers/*/bad*")[0]
    assert not any(state["vdd"] or state["crtc"]
                   for _, state in m.pins.history)


@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_bad_panels(boot):
    bad = nodes([f'compatible = "kyo,{panel.name}"', *lines]
                for panel, lines, _ in PANELS)
    with boot(TCG057, wiring.panel(wiring.timing(VGA)) + wiring.PARTS
              + SUPPLIES + bad, load=False) as m:
        m.load_providers()
        m.sh("modprobe -a panel-kyocera pl111_drm")
        assert_refused(m, PANELS)
        assert "hsync-len + hback-porch is 144 clocks, allowed: at most 104" \
            in m.log
        assert m.attempt("kyocera-pattern")[0] == 3
        m.sh("rmmod panel-kyocera")


def test_bad_stn_controllers(boot):
    ports = ("ports { #address-cells = <1>; #size-cells = <0>; port@1 { reg = "
             "<1>; endpoint { remote-endpoint = <&kyo_panel_input>; }; }; }")
    bad = nodes(['compatible = "kyo,stn-dpi"',
                 *(f"kyo,{name} = {value}"
                   for name, value in (LANES | change).items() if value),
                 ports] for change, _ in CONTROLLERS)
    # Legal for the panel, but too many lines for a PL111.
    with boot(KCG057, wiring.stn("kyo,min-vblank = <3>", "kyo,min-hblank = <6>") + bad,
              load=False) as m:
        m.load_providers()
        m.sh("modprobe -a panel-kyocera kyocera-stn-dpi pl111_drm")
        m.until(lambda: "the panel stays dark" in m.log, "the port's verdict")
        assert "the port refuses every mode" in m.log
        assert m.attempt("kyocera-pattern")[0] == 3
        assert_refused(m, CONTROLLERS)


def test_a_legal_timing_is_used(boot):
    wanted = Timing(27000000, 640, 100, 20, 70, 480, 20, 4, 30)
    change = wiring.panel(wiring.timing(wanted, "pixelclk-active = <0>"))
    with boot(TCG057, change) as m:
        m.show()
        assert m.pins.timing == wanted and "clock" in m.pins.inverted


def display_timings(t):
    return "display-timings { " + wiring.timing(t).replace("panel-timing", "timing0") + "; }"


def test_a_tree_for_another_driver(boot):
    wanted = Timing(27000000, 640, 100, 20, 70, 480, 20, 4, 30)
    foreign = wiring.panel(
        "bus-format = <0x100a>", 'data-mapping = "rgb565"', "kyo,vdd-on-dealy-ms = <30>",
        "reset-gpios = LED(3)", display_timings(wanted), "panel-info { }") + wiring.node(
        "kyo_input", "bus-width = <24>", "pclk-sample = <0>")
    with boot(TCG057, foreign) as m:
        m.show()
        assert m.pins.timing == wanted
        for line in ('bus-format is ignored: write kyo,bus-format = "rgb888"',
                     'data-mapping is ignored: write kyo,bus-format = "rgb565"',
                     'bus-width is ignored: write kyo,bus-format = "rgb888"',
                     "kyo,vdd-on-dealy-ms in panel is unknown",
                     "reset-gpios in panel is not for this driver",
                     "pclk-sample in endpoint is not", "the node panel-info is not"):
            assert line in m.log
        assert "does not switch off" not in m.log


def test_what_probed_before_still_does(boot):
    change = wiring.panel(display_timings(VGA)) + wiring.node("kyo_vdd", "regulator-always-on")
    with boot(TCG057, change) as m:
        m.show()
        assert m.pins.timing == GOOD
        assert "display-timings: hsync-len + hback-porch is 144" in m.log
        assert "power-supply does not switch off" in m.log
