# SPDX-License-Identifier: GPL-2.0-only
"""Whatever changes the signals under a lit panel, it is dark within three frames, and returns."""
import pytest

import checks
from board import wiring
from board.machine import PARTS
from board.probe import Probe
from model import generic
from model.datasheets import KCG057, TCG057

FAST_MODE = "65000,{0.hactive},1048,1184,1344,{0.vactive},771,777,806"


@checks.cases("controller,panel,faster", [
    ("rpi-stn", "rpi", KCG057, 200, "7.2"), ("bbb-stn", "bbb", KCG057, 110, ""),
    ("bbb-tft", "bbb", TCG057, 200, "7.2"), ("ltdc-tft", "ltdc", TCG057, 110, "stock-6.1")],
    quick=["rpi-stn", "ltdc-tft"])
def test_the_clock_changes(boot, controller, panel, faster):
    with boot(panel, controller=controller, intervals=False) as m:
        m.show()
        probe = Probe(m)
        for times, percent in enumerate((faster, 100), 2):
            m.sh(f"echo {percent} > {PARTS}/clock_percent")
            checks.wait_relit(m, times)
            checks.assert_sent_legally(m)
            assert m.scan().timing.hz > (70 if panel.stn else 55)
        assert "frames come too fast" in m.log
        assert probe.faults() == []


@pytest.mark.parametrize("least_hz,lit", [(65, 1), (70, 2)])
def test_a_small_drop_is_a_blink_only_under_the_least_frame_rate(boot, least_hz, lit):
    panel = generic.stn({**generic.MONO.tree, "kyo,frame-rate-hz": (least_hz, 72, 85)})
    with boot(panel, wiring.panel(f"kyo,frame-rate-hz = <{least_hz} 72 85>"), controller="bbb",
              intervals=False) as m:
        m.show("wiring")
        assert round(m.scan().timing.hz * 2) == 72
        m.sh(f"echo 96 > {PARTS}/clock_percent; nap 3")
        m.wait_lit()
        assert checks.rises(m, "backlight") == lit
        checks.assert_sent_legally(m, "wiring")


@pytest.mark.parametrize("panel", [checks.slow(KCG057), TCG057])
def test_a_clock_that_no_mode_suits_is_waited_out(boot, panel):
    with boot(panel, wiring.divider(25000000, most=1), controller="mxsfb", intervals=False) as m:
        m.show()
        m.sh(f"echo {4000 if panel.stn else 200} > {PARTS}/clock_percent")
        m.until(lambda: "stays dark" in m.log, "the verdict")
        m.sh("nap 3")
        assert m.on == set() and m.log.count("stays dark") == 1
        m.sh(f"echo 100 > {PARTS}/clock_percent")
        checks.wait_relit(m, 2)
        checks.assert_sent_legally(m)


def test_a_test_commit_that_sets_the_clock(boot):
    """ltdc sets it when it checks a mode. A TFT cannot refuse that, and a carrier's port can."""
    with boot(TCG057, controller="ltdc", intervals=False) as m:
        m.sh("mkfifo /tmp/go")
        m.start(f"kms-poke {m.card} fill=0 set say wait mode=65000,640,696,744,800,480,491,493,525 "
                "test-off pause <>/tmp/go")
        probe = Probe(m)
        m.expect_blink()
        m.sh("echo > /tmp/go")
        checks.wait_relit(m, 2)
        assert m.scan().timing.clock == 25180000 and probe.faults() == []

    with boot(KCG057, controller="ltdc") as m:
        m.show()
        t = m.scan().timing
        status, text = m.attempt(
            f"kms-poke {checks.soc_card(m)} mode={FAST_MODE.format(t)} test-off")
        assert status and "Invalid argument" in text
        checks.wait_relit(m, 1)
        assert m.scan().timing == t


@pytest.mark.parametrize("panel,change", [
    (KCG057, wiring.NONE), (KCG057, wiring.ATOMIC_GPIOS), (KCG057, wiring.DIRECT_ON_A_RIG),
    (TCG057, wiring.NONE)], ids=["thread", "timer", "direct", "tft"])
def test_the_frames_stop_under_a_real_time_task(boot, panel, change):
    """Only the timer outranks the highest priority."""
    priority = 99 if change is wiring.ATOMIC_GPIOS else 98
    with boot(panel, change, controller="ltdc", **checks.HURRIED) as m:
        m.show()
        frame = 1 / m.scan().timing.hz
        m.poke(f"hog=0,{priority} raise={PARTS}/stopped hog=100,{priority}")
        m.wait_dark()
        stopped = checks.last_fall(m, "signals")
        fell = next(time for time, state in m.pins.history
                    if time > stopped and not state["disp" if panel.stn else "any signal"])
        # The model tells of the stop when the frame that it was in should have ended.
        assert fell - stopped < 2 * frame
        assert "frames have stopped" in m.log

        faults = m.faults(intervals=False)
        m.sh(f"echo 0 > {PARTS}/stopped")
        checks.wait_relit(m, 2)
        assert m.faults(intervals=False) == faults


@pytest.mark.parametrize("panel", [KCG057, checks.slow(TCG057)])
def test_a_late_interrupt_is_no_blink(boot, panel):
    with boot(panel, wiring.ATOMIC_GPIOS, controller="mxsfb", cpus=2) as m:
        m.show()
        for us in (500, 6000, 12000, 20000):
            m.sh(f"echo {us} > {PARTS}/late_us; echo 1 > {PARTS}/late; nap 0.15")
        assert m.sh(f"cat {PARTS}/late") == "0"
        # The interrupt's CPU is held up for six frames, while the other runs.
        for cpu in (1, 2):
            m.sh(f"taskset {cpu} sh -c 'echo 100 > {PARTS}/deaf_ms'; nap 0.15")
        checks.wait_relit(m, 1)


@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_no_program_can_reach_the_carrier(boot):
    with boot(KCG057) as m:
        m.show()
        soc = checks.soc_card(m)
        assert m.sh(f"kms-poke {soc} steal") == "0 cleared"
        # The same words do find the client's own buffer, both ways.
        assert m.sh(f"kms-poke {soc} fill=0 steal") == "2 cleared"
        checks.assert_shows_pattern(m)


def test_another_outputs_client_is_no_blink(boot):
    """The SoC's console switches off all that it does not use, whenever a client has gone."""
    with boot(KCG057, wiring.PI_TV, controller="rpi", console=True,
              arguments="video=Composite-1:e") as m:
        m.show()
        lit = checks.rises(m, "disp")
        m.sh(f"true < {checks.soc_card(m)}; nap 0.5")
        assert m.pins.levels["hdmi"] and checks.rises(m, "disp") == lit and "disp" in m.on
        checks.assert_sent_legally(m)
