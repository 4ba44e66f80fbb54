# SPDX-License-Identifier: GPL-2.0-only
"""No panel is lit on a mode or a clock that was not checked."""
import re

import pytest

import checks
from board import wiring
from board.machine import PARTS
from model import timing
from model.datasheets import KCG057, KHB104, TCG057

OWN = "27000,640,740,760,830,480,500,504,534"


def assert_legal_whenever_on(m, scan):
    """The gate opened once, and on what is there now."""
    assert checks.rises(m, "signals") == 1
    if m.carrier:
        checks.assert_shows_pattern(m)
    else:
        assert timing.broken(m.panel, scan.timing) == []


@pytest.mark.parametrize("panel,clock", [
    (TCG057, wiring.divider(62500000, most=2)),
    (KCG057, wiring.divider(2000000000, most=2)),
], ids=["tft", "stn"])
def test_too_fast_is_never_lit(boot, panel, clock):
    with boot(panel, clock, controller="mxsfb") as m:
        m.start("kyocera-pattern")
        m.until(lambda: "stays dark" in m.log, "the verdict")
        assert re.search(r"pixel clock is (31250000|1000000000) Hz, and .* allowed: .*"
                         "assigned-clock-rates", m.log)
        assert checks.rises(m, "vdd") == 0


@pytest.mark.parametrize("panel,clock,hz", [
    checks.slow(TCG057, wiring.divider(56600000), 28300000),
    (TCG057, wiring.divider(60000000), 20000000),
    (KHB104, wiring.divider(50000000), 16666666),
], ids=["longer-line", "slower-clock", "khb104"])
def test_a_coarse_clock_gets_its_own_plan(boot, panel, clock, hz):
    with boot(panel, clock, controller="mxsfb") as m:
        pid = m.show()
        assert_legal_whenever_on(m, m.scan())
        assert m.scan().timing.clock == hz
        assert m.log.count("may flicker") == (hz == 20000000)

        # What was learnt is kept: the next start is at the right clock, and no slower.
        m.stop(pid)
        starts = len(m.pins.history)
        m.show()
        times = {step: next(time for time, state in m.pins.history[starts:] if state[step])
                 for step in ("crtc", "vdd")}
        assert times["vdd"] - times["crtc"] < 4 / m.scan().timing.hz
        assert m.log.count("may flicker") == (hz == 20000000)


@pytest.mark.parametrize("panel,options,hz", [
    checks.slow(TCG057, dict(change=wiring.panel(wiring.timing(timing.Timing(
        25180000, 640, 56, 48, 56, 480, 11, 2, 32)))), 25180000),
    (KCG057, dict(change=wiring.stn("kyo,pixel-clock-hz = <9600000>")), 9600000),
], ids=["timing", "clock"])
def test_a_clock_that_the_tree_names_is_obeyed(boot, panel, options, hz):
    with boot(panel, controller="rpi", **options) as m:
        m.show()
        assert m.scan().timing.clock == pytest.approx(hz, rel=0.002)


def test_a_compositor_keeps_its_mode_over_a_slower_one(boot):
    """It names that mode in every commit, and allows no mode set."""
    with boot(TCG057, wiring.divider(60000000), controller="mxsfb") as m:
        m.start(f"kms-poke {m.card} fill=0 set sleep=2000 insist insist say pause")
        m.wait_lit()
        assert m.scan().timing.clock == 20000000 and checks.rises(m, "signals") == 1


def test_a_controller_that_divides_in_silence(boot):
    """tilcdc's own divider is not in the clock framework."""
    with boot(TCG057, wiring.divider(62500000, most=1), controller="bbb") as m:
        m.show()
        assert m.scan().timing.clock == 20833333
        assert_legal_whenever_on(m, m.scan())


def test_late_interrupts_leave_a_good_panel_lit(boot):
    with boot(TCG057, controller="mxsfb") as m:
        m.sh(f"echo 3 > {PARTS}/late")
        m.show()
        assert m.scan().timing.clock == 25180000 and "may flicker" not in m.log


def test_too_slow_is_lit_with_one_warning(boot):
    """The emulated PL111 makes 60 frames a second, whatever is asked."""
    with boot(KCG057) as m:
        m.stop(m.show())
        m.show()
        assert len(re.findall("may flicker: the frame rate is .* allowed: 70000", m.log)) == 1


@checks.also_on("6.1", "7.2")
def test_a_clients_own_mode(boot):
    with boot(TCG057) as m:
        for mode, cause in (
                ("40000,800,840,968,1056,600,601,605,628", "hactive is 800 pixels"),
                ("30700,640,696,744,800,480,491,493,525", "is 30700000 Hz, allowed: 1000 to 2833"),
                ("25175,640,656,752,800,480,490,492,525", "is 144 clocks, allowed: at most 104"),
                (f"{OWN},1", "allowed: 0xa (-hsync -vsync"),
                (f"{OWN} vscan=2", "vscan is 2, which makes 1068 lines")):
            m.poke(f"mode={mode} fill=0 set sleep=200")
            assert cause in m.log
        assert not any(state["vdd"] for _, state in m.pins.history)

        m.start(f"kms-poke {m.card} mode={OWN} fill=0 set say pause")
        m.wait_lit()
        assert m.pins.timing == (27000000, 640, 100, 20, 70, 480, 20, 4, 30)
        assert m.pins.inverted == {"hsync", "vsync"}


@checks.also_on("6.1")
def test_a_mode_from_the_command_line(boot):
    with boot(TCG057, console=True, arguments="video=640x480@75") as m:
        m.wait_lit()
        assert timing.broken(TCG057, m.pins.timing) == []
        assert "ignoring the mode in video=" in m.log
