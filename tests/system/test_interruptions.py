# SPDX-License-Identifier: GPL-2.0-only
"""Whatever happens to a lit panel, the boot fixture's order check holds."""
import pytest

import checks
from board import wiring
from board.kernels import MAIN
from board.pins import CONTROL, LEDS, PARTS, WIRES
from model.datasheets import KCB060, KCG057, KHB104, TCG057

ROUTES = {
    "tft": (TCG057, wiring.NONE),
    "direct": (KHB104, wiring.DIRECT),
    "carrier": (KHB104, wiring.NONE),
    "direct-ungated": (KCG057, wiring.DIRECT + wiring.UNGATED),
    "carrier-ungated": (KCG057, wiring.UNGATED),
    "pin-states": (KCB060, wiring.PARTS + wiring.PIN_STATES + wiring.UNGATED),
    "soc-with-hooks": (KCG057, wiring.TWO_OUTPUT_SOC),
}
ELSEWHERE = {"tft": "6.1", "direct": "6.1 7.2", "carrier": "6.1",
             "direct-ungated": "6.1", "carrier-ungated": "6.1 7.2",
             "pin-states": "6.1 7.2", "soc-with-hooks": ""}


@checks.cases("route", [(route, route, ELSEWHERE[route]) for route in ROUTES],
              quick=["tft", "carrier", "direct-ungated", "carrier-ungated", "pin-states"])
def test_kill_suspend_and_reboot(boot, route):
    idle = {"vdd"} if "ungated" in route else set()
    with boot(*ROUTES[route]) as m:
        assert m.on == idle
        m.stop(m.show(), "KILL")
        m.wait_dark(but=idle)
        assert not m.pins.levels["pins"]
        checks.suspend(m)
        assert m.on == idle and checks.rises(m, "backlight") == 1

        m.show()
        checks.suspend(m)
        m.wait_lit()
        assert checks.rises(m, "backlight") == 3
        assert checks.rises(m, "vdd") == (1 if idle else 3)

        m.halt("reboot -f")
        assert m.on == set()


def test_a_pwm_for_vcont_lets_the_board_suspend(boot):
    """The test's PWM refuses while it is enabled, as an STM32's does."""
    with boot(KCG057, controller="ltdc") as m:
        m.stop(m.show())
        checks.suspend(m)
        m.sh("rmmod stm-drm kyocera-stn-dpi panel-kyocera")
        checks.suspend(m)


def test_real_sleep(boot):
    with boot(KCG057) as m:
        m.show()
        m.expect_blink()
        m.send("echo +3 > /sys/class/rtc/rtc0/wakealarm; "
               "echo freeze > /sys/power/state")
        assert m.reply("the alarm")[0] == 0
        m.wait_lit()
        assert checks.rises(m, "vdd") == 2
        checks.assert_shows_pattern(m)


# Up to 6.12, pl111 frees a panel's bridge too early, whoever's panel it is.
@pytest.mark.parametrize("kernel,route", [
    ("6.1", "carrier"), (MAIN, "carrier"), ("7.2", "carrier"),
    ("stock-6.12", "direct"), ("7.2", "direct")])
def test_unloading(boot, kernel, route):
    """The console keeps the panel lit, and the rest must outlast the module."""
    # pl111 would leave its connector poll running.
    with boot(*ROUTES[route], console=True,
              arguments="kmemleak=on drm_kms_helper.poll=0") as m:
        ours = ["kyocera-stn-dpi"] * m.carrier + ["panel-kyocera"]
        m.wait_lit()
        for module in ours:
            assert m.attempt(f"rmmod {module}")[0]
            assert m.attempt(f"ls /sys/bus/platform/drivers/{module}/unbind")[0]
        m.wait_lit()

        bind = m.unbind()
        m.wait_dark()
        m.sh(bind)
        m.wait_lit()

        for order in (["pl111_drm"] + ours, ours[::-1] + ["pl111_drm"]):
            m.sh("rmmod pl111_drm")
            for module in ours:
                m.until(lambda: not m.attempt(f"rmmod {module}")[0], "rmmod")
            assert m.on == set()
            for module in order:
                m.sh(f"insmod /lib/modules/0.0/{module}.ko")
            m.wait_lit()
        assert kernel.startswith("stock") or "kyo" not in m.leaks()


# Up to 6.12, DRM frees its own bridge for a panel along with the panel's device.
@pytest.mark.parametrize("kernel,route", [
    ("6.1", "carrier"), (MAIN, "carrier"), ("7.2", "carrier"),
    ("7.2", "direct")])
def test_a_supplier_is_unbound(boot, route):
    """The driver core then unbinds the panel too, and cannot be refused."""
    with boot(*ROUTES[route], cold=True) as m:
        pid = m.show()
        m.sh("echo backlight > /sys/bus/platform/drivers/gpio-backlight/unbind")
        assert m.attempt("ls /sys/devices/platform/panel/driver")[0]
        assert m.on == set()
        m.stop(pid)
        m.attempt("kyocera-pattern --list; kyocera-pattern --duration 0")
        assert checks.rises(m, "vdd") == 1


@pytest.mark.parametrize("gate", [
    wiring.NONE, checks.slow(wiring.PARTS + wiring.UNGATED + wiring.PIN_STATES + wiring.panel(
        'pinctrl-names = "default", "active", "init"', "pinctrl-2 = <>"))
], ids=["gpio", "pin-states"])
def test_left_lit_by_the_boot_loader(boot, gate):
    lit = [(LEDS, 1), (CONTROL, 0x82b),
           (PARTS, WIRES.index("pins") << 24 | 1), (LEDS, 0x9f)]
    stay = wiring.node("kyo_vdd", "regulator-boot-on") + wiring.node(
        "kyo_vcont", "regulator-boot-on", "gpios-states = <0 0 1>")
    with boot(KHB104, stay + gate + wiring.DIRECT, load=False,
              boot_loader=lit, tolerate=r"after \('\w+', True\)") as m:
        m.load_providers()
        m.wait_lit()
        m.sh("modprobe panel-kyocera")
        assert m.on == set()
        m.load("pl111_drm")
        m.show()


def test_panic_drops_disp(boot):
    with boot(KCB060, intervals=False,
              tolerate="backlight without disp|Kernel panic") as m:
        m.show()
        m.expect_blink()
        m.send("echo c > /proc/sysrq-trigger")
        m.wait_dark(but={"vdd", "signals", "vcont", "backlight"})


def test_user_space_cannot_light_a_dark_panel(boot):
    with boot(KCG057, wiring.PARTS + wiring.PWM_BACKLIGHT,
              console=True) as m:
        m.wait_lit()
        m.sh("echo 4 > /sys/class/graphics/fb0/blank")
        m.sh("cd /sys/class/backlight/*; echo 0 > bl_power; "
             "echo 1 > brightness; cd /")
        assert m.on == set()
        m.sh("echo 0 > /sys/class/graphics/fb0/blank")
        m.wait_lit()
        assert m.pins.levels["backlight"] == 0.6 * 3300000
