# SPDX-License-Identifier: GPL-2.0-only
"""A late frame interrupt is no fault, and a real one is still seen in time."""
import pytest

import checks
from board import wiring
from board.kernels import MAIN
from board.machine import PARTS
from model.datasheets import KCG057, KHB104, TCG057

REAL_TIME = "7.2-rt"
PENDING_LIMIT = 0.250
# ltdc's interrupt always has a thread, and on PREEMPT_RT every one has.
BOARDS = pytest.mark.parametrize("kernel,controller,panel", [
    (MAIN, "ltdc", KHB104), checks.slow(MAIN, "ltdc", TCG057), (REAL_TIME, "rpi", KHB104),
    (REAL_TIME, "bbb", TCG057)])


def busy(busy_ms, period_ms, count):
    return f"control-task busy {busy_ms * 1000} {period_ms * 1000} {count}"


def meanwhile(seconds, command):
    """Above the control task."""
    return f"control-task write {int(seconds * 1000)} {command} & nap 0.02;"


def driven_after_the_stop(m):
    stopped = checks.last_fall(m, "signals")
    return next(time for time, state in m.pins.history if time > stopped
                and not state["disp" if m.panel.stn else "any signal"]) - stopped


@BOARDS
def test_a_busy_board_is_no_blink(boot, controller, panel):
    with boot(panel, wiring.ATOMIC_GPIOS, controller=controller) as m:
        m.show()
        with m.steady():
            for command in (busy(6, 12, 60), busy(7, 15, 50), busy(60, 100, 2), busy(200, 300, 1),
                            f"echo 100 > {PARTS}/lines"):
                m.sh(f"{command}; nap 0.1")
        assert m.health()["faults"] == "0"


@pytest.mark.slow
def test_under_threadirqs(boot):
    """On 32-bit ARM the option itself warns, as the kernel reads its command line."""
    with boot(KHB104, wiring.ATOMIC_GPIOS, controller="mxsfb", arguments="threadirqs",
              tolerate=r"jump_label\.h:\d+ setup_forced_irqthreads") as m:
        m.show()
        assert "irq/" in m.sh("cat /proc/[0-9]*/comm | grep mxsfb")
        with m.steady():
            m.sh(f"{busy(6, 12, 100)}; {busy(60, 100, 1)}; echo 100 > {PARTS}/lines")


@pytest.mark.parametrize("panel,load", [
    (KCG057, busy(6, 12, 150)), checks.slow(TCG057, busy(7, 15, 120))], ids=["stn", "tft"])
def test_the_clock_is_measured_right_under_a_control_task(boot, panel, load):
    with boot(panel, controller="ltdc") as m:
        pid = m.sh(f"{load} & echo $!")
        m.show()
        m.stop(pid)
        checks.assert_sent_legally(m)
        assert round(m.scan().timing.hz) == (75 if panel.stn else 60)
        assert m.sh(f"cat {PARTS}/starts") == "1" and checks.rises(m, "backlight") == 1


@pytest.mark.parametrize("kernel,controller", [(MAIN, "ltdc"), (REAL_TIME, "rpi")])
def test_a_position_that_moves_outlasts_any_task(boot, controller):
    """A position that stops cuts the panel within three frames, despite a pending interrupt."""
    with boot(KCG057, wiring.ATOMIC_GPIOS, controller=controller, **checks.HURRIED) as m:
        m.show()
        frame = 1 / m.scan().timing.hz
        m.sh(f"echo 1 > {PARTS}/position")
        with m.steady():
            m.sh(busy(400, 400, 1))

        m.expect_blink()
        m.sh(f"{meanwhile(0.1, f'{PARTS}/stopped 1')} {busy(300, 300, 1)}")
        assert driven_after_the_stop(m) < 3 * frame


@pytest.mark.parametrize("kernel,controller,pending", [
    (MAIN, "ltdc", True), (REAL_TIME, "bbb", True), (REAL_TIME, "bbb", False)])
def test_a_stop_under_a_real_time_task(boot, controller, pending):
    """Without the position. An interrupt is pending if the task began a frame before the stop."""
    with boot(KCG057, wiring.ATOMIC_GPIOS, controller=controller, **checks.HURRIED) as m:
        m.show()
        frame = 1 / m.scan().timing.hz
        if pending:
            m.expect_blink()
            m.sh(f"{meanwhile(0.07, f'{PARTS}/stopped 1')} {busy(400, 400, 1)}")
        else:
            m.poke(f"hog=0,98 raise={PARTS}/stopped hog=300,98")
        assert driven_after_the_stop(m) < (PENDING_LIMIT if pending else 2 * frame)
        m.sh(f"echo 0 > {PARTS}/stopped")
        m.wait_lit()


def test_an_open_drain_disp_is_not_set_from_an_interrupt(boot):
    """The fixture would see the kernel's warning of a sleep in atomic context."""
    open_drain = wiring.ATOMIC_GPIOS + wiring.panel("enable-gpios = <&parts 2 6>")
    with boot(KCG057, open_drain, controller="ltdc", **checks.HURRIED) as m:
        m.show()
        frame = 1 / m.scan().timing.hz
        m.sh(f"echo 1 > {PARTS}/stopped")
        m.wait_dark()
        assert driven_after_the_stop(m) < 2 * frame
