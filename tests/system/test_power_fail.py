# SPDX-License-Identifier: GPL-2.0-only
"""A supervisor's warning takes the panel down at once, and it returns when the supply has."""
import pytest

import checks
from board import wiring
from board.machine import PANEL, PARTS
from model import power
from model.datasheets import KCG057, KHB104, TCG057

LIMIT = 0.005
BOARD = wiring.ATOMIC_GPIOS + wiring.power_fail()
FAIL, RETURN = (f"echo {level} > {PARTS}/power_fail" for level in (1, 0))
# DISP falls first, and the way down has no waits. Those of the way up and the rest are kept.
HURRIED = dict(tolerate=r"backlight without disp|False\), least 0\.02$")
SLOW_SENSOR = wiring.node("parts", "#thermal-sensor-cells = <0>") + wiring.THERMAL_ZONE + \
    wiring.panel('kyo,thermal-zone = "glass-thermal"', "kyo,temperature-poll-ms = <100>",
                 "kyo,vcont-temperature-table = <0 2200000>, <50000 1600000>")


def falls_after_the_warning(m):
    """The steps that fell after the last one, and the time until the last of them."""
    history = m.pins.history
    warned = [time for (_, before), (time, state) in zip(history, history[1:])
              if state["power-fail"] and not before["power-fail"]][-1]
    edges = [edge for edge in power.edges(m.panel, history) if edge[0] >= warned]
    assert not any(rising for *_, rising in edges) and m.on == set()
    return [step for _, step, _ in edges], max([time - warned for time, *_ in edges], default=0)


@checks.cases("panel,board", [
    ("stn", KHB104, BOARD, "7.2 7.2-rt"), ("tft", TCG057, BOARD, ""),
    ("sleeping-gpios", KCG057, wiring.power_fail(), "")], quick=["stn"])
def test_down_in_5_ms_and_back(boot, panel, board):
    with boot(panel, board, controller="mxsfb", **HURRIED) as m:
        m.show()
        if board is BOARD:
            m.expect_blink()
            m.sh(f"control-task write 40 {PARTS}/power_fail 1 & nap 0.02; "
                 "control-task busy 80000 80000 1")
        else:
            m.sh(FAIL)
        m.sh("nap 20")
        steps, seconds = falls_after_the_warning(m)
        assert steps == [*["disp"] * panel.stn, "backlight", *["vcont"] * panel.stn, "signals",
                         "vdd"]
        assert seconds < LIMIT and m.health()["state"] == "power-fail"

        # A dip that is shorter than KHB104's rest, which the fixture checks.
        m.sh(RETURN)
        checks.wait_relit(m, 2)
        m.sh(f"{FAIL}; nap 0.01; {RETURN}")
        checks.wait_relit(m, 3)
        checks.assert_sent_legally(m)


def test_nothing_lights_the_panel_under_the_warning(boot):
    with boot(KCG057, BOARD, controller="mxsfb", load=False) as m:
        m.load_providers()
        m.sh(FAIL)
        m.load()
        m.start(f"kms-poke {m.card} fill=0 set blank unblank say pause")
        checks.suspend(m)
        m.sh("nap 10")
        assert checks.rises(m, "vdd") == 0
        assert m.health() == {"state": "power-fail", "faults": "0", "backlight_seconds": "0"}
        m.sh(RETURN)
        m.wait_lit()


def test_a_warning_at_any_point_of_the_way_up(boot):
    with boot(KCG057, BOARD, controller="mxsfb", intervals=False, **HURRIED) as m:
        m.show()
        m.sh(FAIL)
        for ms in range(105, 230, 15):
            m.expect_blink()
            m.sh(f"{RETURN}; control-task write {ms} {PARTS}/power_fail 1; nap 0.5")
            assert falls_after_the_warning(m)[1] < LIMIT
        assert checks.rises(m, "vdd") > 5


@pytest.mark.parametrize("reader", [checks.slow(""), f"echo 1900000 > {PANEL}/vcont_microvolt &"],
                         ids=["poll", "sysfs"])
def test_no_emergency_waits_for_a_temperature(boot, reader):
    with boot(KCG057, BOARD + SLOW_SENSOR, controller="mxsfb", intervals=False, **HURRIED) as m:
        m.show()
        m.sh(f"echo 3000 > {PARTS}/sensor_ms; {reader} nap 0.5; {FAIL}; nap 4")
        assert falls_after_the_warning(m)[1] < LIMIT
        # Now the reading is the one on the way up.
        m.sh(f"{RETURN}; nap 1; {FAIL}; nap 8")
        assert falls_after_the_warning(m)[1] < LIMIT


@pytest.mark.parametrize("controller,panel,line", [
    ("rpi", KCG057, 24), ("bbb", TCG057, 28)])
@pytest.mark.slow
def test_the_overlays_parameter(boot, controller, panel, line):
    with boot(panel, controller=controller, parameters=[f"power-fail-gpio={line}"], cold=True,
              **HURRIED) as m:
        m.show()
        m.sh(f"{FAIL}; nap 0.1")
        assert falls_after_the_warning(m)[1] < LIMIT
