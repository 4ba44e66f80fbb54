# SPDX-License-Identifier: GPL-2.0-only
"""The drivers refuse a wrong tree, say why, and leave the panel off.

kyocera-setup --check gets the same trees, and must come to the same settings or the same words.
"""
import collections
import re
import subprocess

import pytest

import checks
from board import product, wiring
from model import generic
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
SUPPLIES = wiring.Change("&{/} {" + "".join(
    f'{name}: {name} {{ compatible = "regulator-fixed"; regulator-name = "{name}"; '
    f"regulator-min-microvolt = <{uv}>; regulator-max-microvolt = <{uv}>; }};\n"
    for name, uv in {"two": 2000000, "three": 3300000, "five": 5000000,
                     "twelve": 12000000}.items()) + "};")
PANELS = [
    (TCG057, [], "power-supply (VDD) is required"),
    (TCG057, [VDD_5], "power-supply is 5000000 uV, allowed: 3000000 to 36"),
    (KHB104, STN, "power-supply is 3300000 uV, allowed: 4750000 to 5250000"),
    (TCG057, [VDD, DISP], "enable-gpios is for STN panels"),
    (TCG057, [VDD, "kyo,vdd-on-delay-ms = <51>"], "is 51, allowed: 1 to 45"),
    (TCG057, [VDD, "kyo,signals-on-delay-ms = <5>"], "is 5, allowed: 34 to"),
    (TCG057, [VDD, "kyo,signals-off-delay-ms = <1 2>"], "has 2 numbers, allowed: 1"),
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
    (KCG057, [VDD, DISP, "vcont-supply = <&two>", ZONE, f"{TABLE} = <0 2000000 9 2000000>"],
     "needs an adjustable VCONT"),
    (KCG057, ["power-supply = <&twelve>", DISP, PWM],
     "is 12000000 uV, allowed: 3000000 to 3600000 or 4750000 to 5250000"),
    (KCG057, [*STN, 'pinctrl-names = "active"', "pinctrl-0 = <&active>"], 'needs both "default"'),
    (generic.MONO, [VDD, DISP, "vlcd-supply = <&twelve>"], "kyo,stn-bus is required"),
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
# Only the provider's driver knows what its channel is.
NOT_IN_THE_TREE = (KCG057, [VDD, DISP, "io-channels = <&parts 1>"], "voltage output")
VDD_3, SCAN = "power-supply = <&three>", "kyo,{}-gpios = <&parts {} 0>".format
OTHER = Timing(27000500, 640, 100, 20, 70, 480, 20, 4, 30)
# Each with a line that its settings must have.
ACCEPTED = [
    (TCG057, [VDD_3, "rotation = <180>", SCAN("rl", 2)], "rotation: 180 degrees\n"),
    (TCG062, [VDD_3, "rotation = <180>", SCAN("rl", 3), SCAN("ud", 4), "flip-horizontal"],
     "R/L: 0, U/D: 1"),
    (TCG057, [VDD_3, "kyo,rl-gpio = <&parts 5 0>", "flip-horizontal", 'kyo,bus-format = "bgr888"'],
     "bgr888, 6 bits"),
    (TCG057, [VDD_3, wiring.timing(OTHER, "pixelclk-active = <0>", "syncclk-active = <1>")],
     "rising for data, falling for sync"),
    (TCG057, [VDD_3, wiring.display_timings(OTHER)], "clock-frequency: 27000000 Hz"),
    (TCG057, [VDD_3, wiring.display_timings(VGA)], "clock-frequency: 25180000 Hz"),
    (TCG057, [VDD_3, wiring.timing(GOOD._replace(clock=12000000))], "signals: 70 ms on"),
    (generic.TFT, [VDD_3, 'kyo,bus-format = "rgb888"', *list(generic.source(generic.TFT.tree))[1:]],
     "rgb888, 8 bits"),
    (KCG057, [VDD_5, "enable-gpios = <&parts 7 0>", "vcont-supply = <&two>"],
     "VCONT at the start: 2000000 uV (2000000 to 2000000)"),
    (KHB104, [VDD_5, "enable-gpios = <&parts 8 0>", "pwms = <&parts 2 50000 0>", ZONE,
              f"{TABLE} = <0 2200000 50000 1800000>", "kyo,disp-off-delay-ms = <7>"],
     "VCONT at the start: 2000000 uV (800000 to 2800000)"),
]
LANES = {"cp-lane": "<23>", "load-lane": "<22>", "frm-lane": "<21>",
         "data-lanes": "<3 4 5 6 7 10 11 12>"}
CONTROLLERS = [
    ({"cp-lane": None}, "kyo,cp-lane has 0 lanes"),
    ({"data-lanes": "<3 4 5>"}, "has 3 lanes, and KCG057QV1DB-G00 needs 8"),
    ({"frm-lane": "<24>"}, "kyo,frm-lane is 24, allowed: 0 to 23"),
    ({"bus-format": '"rgb24"'}, 'is "rgb24", allowed: rgb565,'),
    ({"gamma-percent": "<20>"}, "kyo,gamma-percent is 20, allowed: 30 to 400"),
    ({"load-lane": "<12>"}, "lane 12 is used twice"),
    ({"bus-format": '"rgb565"', "cp-lane": "<9>"}, "lane 9 has no pin"),
    ({"dither-phases": "<4>"}, "kyo,dither-phases is 4, allowed: odd"),
    ({"pixel-clock-hz": "<1000000>"}, "gives no legal frame rate"),
    ({"min-hblank": "<500>"}, "leaves too little time for CP"),
]


def nodes(bodies, name="bad"):
    return wiring.Change("&{/} {" + "".join(
        f"{name}{index} {{ {'; '.join(lines)}; }};\n"
        for index, lines in enumerate(bodies)) + "};")


def panel_nodes(cases, name, *more):
    return nodes(([f'compatible = "{panel.tree["compatible"]}"' if panel.tree else
                   f'compatible = "kyo,{panel.name}"', *lines, *more]
                  for panel, lines, _ in cases), name)


def check(m):
    """The settings that the program prints for each node, and its messages about each."""
    done = subprocess.run([product.host_setup(), "--check", m.tree], capture_output=True, text=True)
    said = collections.defaultdict(list)
    for name, message in re.findall(r"^kyocera-setup: (?:warning: )?/(\S+): (.*)", done.stderr,
                                    re.M):
        said[name].append(message)
    return done.returncode, dict(re.findall(r"^/(\S+):\n(.*?\n)\n", done.stdout, re.S | re.M)), said


def assert_refused(m, cases):
    status, accepted, said = check(m)
    for index, message in enumerate(case[-1] for case in cases):
        refusal = re.findall(f" bad{index}: error -\\w+: (.*?)\r?$", m.log, re.M)[-1]
        assert refusal == said[f"bad{index}"][-1]
        line, = (line for line in said[f"bad{index}"] if message in line)
        assert re.search(f" bad{index}: .*{re.escape(line)}", m.log)
    assert status == 1 and not any(name.startswith("bad") for name in accepted)
    assert m.attempt("ls -d /sys/bus/platform/drivers/*/bad*")[0]
    assert not any(state["vdd"] or state["crtc"]
                   for _, state in m.pins.history)


@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_bad_panels(boot):
    with boot(TCG057, wiring.panel(wiring.timing(VGA)) + wiring.PARTS + SUPPLIES
              + panel_nodes(PANELS, "bad") + panel_nodes([NOT_IN_THE_TREE], "dac"),
              load=False) as m:
        m.load_providers()
        m.sh("modprobe -a panel-kyocera pl111_drm")
        assert_refused(m, PANELS)
        assert re.search(f" dac0: .*{NOT_IN_THE_TREE[-1]}", m.log)
        assert "hsync-len + hback-porch is 144 clocks, allowed: at most 104" \
            in m.log
        assert m.attempt("kyocera-pattern")[0] == 3
        m.sh("rmmod panel-kyocera")


def test_the_probe_and_the_program_come_to_the_same_settings(boot):
    port = "port { endpoint { remote-endpoint = <&clcd_pads_ct>; }; }"
    change = wiring.PARTS + SUPPLIES + panel_nodes(ACCEPTED, "good", port) + wiring.stn(
        "kyo,dither-phases = <3>", "kyo,invert", "kyo,pixel-clock-hz = <24000999>")
    with boot(KCG057, change, load=False) as m:
        m.load_providers()
        m.sh("modprobe -a panel-kyocera kyocera-stn-dpi")
        # The probe accepts these nodes, though the program sees that they share one port.
        _, settings, _ = check(m)
        for index, (_, _, line) in enumerate(ACCEPTED):
            assert line in settings[f"good{index}"]
        stn = settings.pop("stn-controller")
        assert "kyo,pixel-clock-hz: 24000000\n" in stn and "kyo,invert: 1\n" in stn
        assert m.sh("cat /sys/kernel/debug/dri/[0-9]/stn").startswith(stn)
        for name, text in settings.items():
            assert m.sh(f"cat /sys/kernel/debug/kyocera-{name}/summary").startswith(text)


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


def test_a_tree_for_another_driver(boot):
    wanted = Timing(27000000, 640, 100, 20, 70, 480, 20, 4, 30)
    foreign = wiring.panel(
        "bus-format = <0x100a>", 'data-mapping = "rgb565"', "kyo,vdd-on-dealy-ms = <30>",
        "reset-gpios = LED(3)", wiring.display_timings(wanted), "panel-info { }") + wiring.node(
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
    change = wiring.panel(wiring.display_timings(VGA)) + wiring.node(
        "kyo_vdd", "regulator-always-on")
    with boot(TCG057, change) as m:
        m.show()
        assert m.pins.timing == GOOD
        assert "display-timings: hsync-len + hback-porch is 144" in m.log
        assert "power-supply does not switch off" in m.log
