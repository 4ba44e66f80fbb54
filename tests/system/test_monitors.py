# SPDX-License-Identifier: GPL-2.0-only
"""Whatever happens on a Pi 4's HDMI outputs, the panel stays lit and the monitors work."""
import pytest

import checks
from board import monitors
from model.datasheets import KCG057, TCG057

BOARD = dict(controller="rpi-hdmi", console=True)


@checks.cases("count", [("one", 1, "stock-6.1"), ("two", 2, "")], quick=["two"])
def test_monitors_from_the_boot_on(boot, count):
    with boot(KCG057, arguments=monitors.at_boot(count), **BOARD) as m:
        m.show()
        monitors.wait(m, count)
        with m.steady():
            for level in (4, 0):
                monitors.blank(m, level)
                monitors.wait(m, 0 if level else count)
            for plugged in (False, True):
                for index in range(count):
                    monitors.plug(m, index, plugged)
                monitors.wait(m, count * plugged)
            m.sh("kyocera-pattern --connector HDMI-A-1 --flip --duration 0.2")
        checks.assert_sent_legally(m)

        checks.suspend(m)
        m.wait_lit()
        monitors.wait(m, count)
        checks.assert_sent_legally(m)
        m.halt("poweroff -f")
        assert m.on == set()


def test_a_monitor_that_comes_while_the_panel_is_blanked(boot):
    with boot(KCG057, **BOARD) as m:
        m.wait_lit()
        for index in (0, 1):
            m.sh(f"echo 4 > {monitors.PANELS_CONSOLE}/blank")
            assert m.on == set() and not m.pins.levels["crtc"]
            monitors.plug(m, index, True)
            monitors.blank(m, 0)
            monitors.wait(m, index + 1)
            since = len(m.pins.history)
            m.sh(f"echo 0 > {monitors.PANELS_CONSOLE}/blank")
            m.wait_lit()
            assert all(monitors.count(state) == index + 1
                       for _, state in m.pins.history[since:])
        m.show()
        checks.assert_sent_legally(m)


@pytest.mark.slow
def test_the_drivers_load_in_another_order(boot):
    with boot(KCG057, load=False, arguments=monitors.at_boot(2), **BOARD) as m:
        m.load("vc4", "kyocera-stn-dpi", "panel-kyocera")
        m.show()
        monitors.wait(m, 2)


@pytest.mark.slow
def test_a_tft_beside_a_monitor(boot):
    with boot(TCG057, arguments=monitors.at_boot(1), **BOARD) as m:
        m.wait_lit()
        monitors.wait(m, 1)
        assert m.scan().timing.clock == 27000000
        with m.steady():
            for plugged in (False, True):
                monitors.plug(m, 0, plugged)
                monitors.wait(m, int(plugged))
