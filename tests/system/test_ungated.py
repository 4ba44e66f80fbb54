# SPDX-License-Identifier: GPL-2.0-only
"""Without a gate, VDD falls only once the signals have stopped, and they do not start again."""
import pytest

import checks
from board import wiring
from board.emulator import COUNT_INSTRUCTIONS
from board.pins import CONTROL, LEDS
from model.datasheets import KCG057, KHB104

# The PL111 runs, and every LED but the gate's is on. The kernel's 30 s then pass quickly.
LEFT_LIT = dict(
    load=False, boot_loader=[(LEDS, 1), (CONTROL, 0x82b), (LEDS, 0x9d)], intervals=False,
    options=COUNT_INSTRUCTIONS, arguments="fw_devlink=off clk_ignore_unused")
BOARD = (wiring.node("kyo_vdd", "regulator-boot-on") + wiring.DIRECT + wiring.UNGATED
         + wiring.node("kyo_vcont", "regulator-boot-on", "gpios-states = <0 0 1>"))
ABSENT = wiring.Change("""&{/} { absent: absent { compatible = "test,absent";
    gpio-controller; #gpio-cells = <2>; #pwm-cells = <3>; }; };
""")
DOWN = {"vdd", "signals"}
# What makes each step of the probe fail, and the steps that must then be left on.
STEPS = {
    "backlight": (wiring.panel("backlight = <&absent>"), DOWN | {"backlight"}),
    "disp": (wiring.panel("enable-gpios = <&absent 0 0>"), DOWN | {"vcont", "disp"}),
    "vcont": (wiring.panel("pwms = <&absent 0 50000 0>", drop=["vcont-supply"]), DOWN | {"vcont"}),
    "pins": (wiring.panel('pinctrl-names = "active"', "pinctrl-0 = <>"), DOWN),
    "property": (wiring.panel("kyo,disp-rest-ms = <1>"), DOWN),
    "sensor": (wiring.panel('kyo,thermal-zone = "absent"'), DOWN),
    "power-fail": (wiring.panel("kyo,power-fail-gpios = <&absent 0 0>"), DOWN),
    "controller": (wiring.Change('&{/clcd@10020000} { status = "disabled"; };'), DOWN),
}
QUICK = ("disp", "property")


@pytest.mark.parametrize("step", [
    pytest.param(step, marks=[pytest.mark.slow] * (step not in QUICK)) for step in STEPS])
def test_a_probe_that_fails_under_the_boot_loaders_signals(boot, step):
    change, left_on = STEPS[step]
    # The kernel switches off a VCONT that nobody could take over.
    expected = "backlight without" * (step == "backlight") or "disp without vcont"
    with boot(KHB104, BOARD + ABSENT + change, tolerate=expected, **LEFT_LIT) as m:
        m.load_providers()
        m.wait_lit()
        m.sh("modprobe panel-kyocera")
        assert m.attempt("ls /sys/devices/platform/panel/driver")[0]
        assert m.on == left_on
        m.sh("rmmod panel-kyocera; nap 40")
        assert m.on >= DOWN


def test_rmmod_and_power_off_before_any_mode_set(boot):
    with boot(KHB104, BOARD, **LEFT_LIT) as m:
        m.load_providers()
        m.sh("modprobe panel-kyocera; rmmod panel-kyocera; nap 40")
        assert m.on == DOWN
        m.load()
        assert m.sh("ls /sys/devices/platform/panel | grep -c keeper; :") == "0"
        m.sh("kyocera-pattern --list")
        m.halt("poweroff -f")
        assert m.on == DOWN


def test_vdd_goes_once_the_boot_loaders_signals_are_known_to_have(boot):
    with boot(KHB104, BOARD, **LEFT_LIT) as m:
        m.load().show()
        m.halt("poweroff -f")
        assert m.on == set()


@checks.also_on("7.2")
def test_an_unblank_after_the_backlights_driver_has_gone(boot):
    with boot(KCG057, wiring.UNGATED, cold=True, console=True) as m:
        m.wait_lit()
        m.sh("echo backlight > /sys/bus/platform/drivers/gpio-backlight/unbind")
        m.attempt(f"for level in 4 0; do echo $level > /sys/class/graphics/fb0/blank; done; "
                  f"kms-poke {m.card} mode=6295,320,328,336,344,240,241,243,244 fill=0 set; nap 1")
        assert m.on == set() and checks.rises(m, "vdd") == 1


@pytest.mark.parametrize("route", [wiring.NONE, wiring.DIRECT_ON_A_RIG], ids=["carrier", "direct"])
def test_a_client_that_sets_modes_during_a_reboot(boot, route):
    """The fixture's order check sees signals that start after VDD has gone."""
    ungated = wiring.panel(drop=["pinctrl-names", "pinctrl-0", "pinctrl-1"])
    with boot(KCG057, ungated + route, controller="ltdc", intervals=False) as m:
        m.start(f"kms-poke {m.card} fill=0 set say persist")
        m.wait_lit()
        m.halt("reboot -f")
        assert m.on == set()
