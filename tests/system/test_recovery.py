# SPDX-License-Identifier: GPL-2.0-only
"""A panel that had to go dark comes back by itself, and says how it is."""
import json

import numpy as np
import pytest

import checks
from board import wiring
from board.machine import PANEL, PARTS
from board.probe import Probe
from model.datasheets import KCG057, TCG057

UNDER_VOLTAGE = "echo 1 > /sys/devices/platform/regulator-panel-vdd/event"
TEST_VDD = wiring.TEST_VDD + wiring.node("kyo_vdd", drop=["pinctrl-names", "pinctrl-0"])


def seconds_dark(m):
    return checks.last_rise(m, "backlight") - checks.last_fall(m, "backlight")


@checks.cases("controller,panel", [
    ("rpi-stn", "rpi", KCG057, "7.2"), ("rpi-tft", "rpi", TCG057, "7.2"),
    ("bbb-stn", "bbb", KCG057, ""), ("bbb-tft", "bbb", TCG057, "stock-6.1"),
    ("mxsfb-stn", "mxsfb", KCG057, ""), ("ltdc-tft", "ltdc", TCG057, "")],
    quick=["rpi-stn", "bbb-tft"])
def test_a_controller_that_hangs_is_restarted(boot, controller, panel):
    with boot(panel, controller=controller, **checks.HURRIED) as m:
        m.show()
        m.sh(f"echo 1 > {PARTS}/hung")
        checks.wait_relit(m, 2)
        assert seconds_dark(m) < 30
        checks.assert_sent_legally(m)


@pytest.mark.parametrize("controller,panel", [
    ("rpi", TCG057), ("rpi", KCG057), checks.slow("bbb", TCG057), checks.slow("mxsfb", TCG057)])
def test_a_client_with_a_flip_pending_carries_on(boot, controller, panel):
    with boot(panel, controller=controller, **checks.HURRIED) as m:
        m.expect_blink()
        m.start(f"kms-poke {m.card} fill=0 set sleep=2000 raise={PARTS}/hung flip-event event "
                "sleep=3000 flip-event event say pause")
        checks.wait_relit(m, 2)
        assert seconds_dark(m) < 60


def test_restarts_back_off(boot):
    with boot(KCG057, controller="mxsfb", **checks.HURRIED) as m:
        m.show()
        m.sh(f"echo 1 > {PARTS}/stopped; nap 60")
        starts = int(m.sh(f"cat {PARTS}/starts"))
        m.sh("nap 60")
        assert 60 / 10 <= int(m.sh(f"cat {PARTS}/starts")) - starts <= 60 / 7
        assert m.health()["state"] == "fault" and checks.rises(m, "vdd") == 1
        assert m.log.count("stays dark") == 1
        m.sh(f"echo 0 > {PARTS}/stopped; nap 10")
        assert m.health()["state"] == "lit" and checks.rises(m, "backlight") == 2


def test_a_regulators_faults_pass(boot):
    """An under-voltage that keeps coming back is tried less and less often."""
    with boot(TCG057, TEST_VDD, controller="mxsfb", intervals=False) as m:
        m.fail("vdd", "on", 3)
        m.show()
        pauses = []
        for times in range(2, 5):
            m.sh(UNDER_VOLTAGE)
            m.until(lambda: checks.rises(m, "backlight") == times, "the panel's return")
            pauses.append(seconds_dark(m))
        assert max(pauses) < 30

        # The guest's idle seconds pass quickly, so these follow each other inside it.
        m.sh("nap 11")
        first = len(m.pins.history)
        m.expect_blink(3)
        m.sh(f"for round in 1 2 3 4; do {UNDER_VOLTAGE}; nap 0.1; "
             f"until grep -q lit {PANEL}/state; do nap 0.1; done; done")
        lit = [time for time, state in m.pins.history[first:] if state["backlight"]]
        assert len(lit) == 4 and (np.diff(lit, 2) > 0.2).all()


@checks.cases("losses,cpus", [("a-burst", 60, 1, ""), ("every-frame", 10**6, 1, "7.2"),
                              ("two-cpus", 10**6, 2, "")], quick=["a-burst"])
def test_tilcdc_loses_sync(boot, losses, cpus):
    """Its driver resets the CRTC after 50 losses, which stops the signals for a moment."""
    with boot(KCG057, controller="bbb", cpus=cpus, tolerate="Sync lost|without signals",
              intervals=False) as m:
        m.show()
        probe = Probe(m)
        m.expect_blink(10)
        m.sh(f"echo {losses} > {PARTS}/sync_losses; nap 5; echo 0 > {PARTS}/sync_losses; nap 1")
        assert "Sync lost flood" in m.log and probe.faults() == []
        m.wait_lit()
        flips = len(m.pins.flips)
        m.until(lambda: len(m.pins.flips) > flips + 7, "more frames")


def test_health(boot):
    with boot(KCG057, wiring.power_fail(), controller="mxsfb", **checks.HURRIED) as m:
        assert m.health() == {"state": "off", "faults": "0", "backlight_seconds": "0"}
        m.start(f"control-task watch {PANEL}/state")
        heard = f"/tmp/job{m.jobs}"
        pid = m.show()
        m.sh(f"echo 1 > {PARTS}/hung")
        checks.wait_relit(m, 2)
        m.sh(f"echo 1 > {PARTS}/power_fail; nap 1; echo 0 > {PARTS}/power_fail")
        checks.wait_relit(m, 3)

        report = json.loads(m.attempt("kyocera-pattern --check --json")[1])
        assert (report["state"], report["faults"]) == ("lit", 2)
        assert 0 < report["backlight_seconds"] <= int(m.health()["backlight_seconds"])
        assert "/state:\n  lit\n" in m.sh("kyocera-report")

        m.stop(pid)
        m.sh("nap 5")
        assert m.sh(f"cat {heard}").split() == "off lit fault lit power-fail lit off".split()
        on = sum(after[0] - time for (time, state), after
                 in zip(m.pins.history, m.pins.history[1:]) if state["backlight"])
        assert m.health()["faults"] == "2"
        assert abs(int(m.health()["backlight_seconds"]) + 0.5 - on) < 0.51


def test_an_illegal_mode_is_a_fault_for_as_long_as_it_is_wanted(boot):
    with boot(TCG057, controller="mxsfb") as m:
        pid = m.start(f"kms-poke {m.card} mode=25175,640,656,752,800,480,490,492,525 fill=0 set "
                      "say pause")
        assert m.health() == {"state": "fault", "faults": "0", "backlight_seconds": "0"}
        m.stop(pid)
        m.until(lambda: m.health()["state"] == "off", "the state off")
