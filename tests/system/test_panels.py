# SPDX-License-Identifier: GPL-2.0-only
"""Each panel: its mode, its picture and its power order."""
import json
import re

import pytest

import checks
from board import wiring
from board.kernels import MAIN
from board.machine import PANEL
from model import power, timing
from model.datasheets import KCB060, KCG057, KHB104, TCG057, TCG062, TFTS

# The levels of R/L, U/D and V/Q for a picture that is neither turned nor flipped.
UPRIGHT = {TCG057: [0, 1, 1], TCG062: [0, 0, 1]}


def scan_pins(m):
    return [m.pins.levels[pin] for pin in power.SCAN_PINS]


def orientation(m):
    """The value of the connector's "panel orientation" property, if it has one."""
    found = re.search(r"panel orientation:.*?value: (\d)", m.sh("modetest -M pl111 -c"), re.S)
    return found and int(found[1])


def start_modetest(machine, mode):
    driver = "kyocera-stn" if machine.carrier else "pl111"
    listing = machine.sh(f"modetest -M {driver} -c")
    connector = re.search(r"^(\d+)\s+\d+\s+connected", listing, re.M)[1]
    machine.sh("rm -f /tmp/keys; mkfifo /tmp/keys")
    return listing, machine.start(
        f"(echo; exec modetest -M {driver} -s {connector}:{mode} <>/tmp/keys)")


def check_modetest(m):
    size = f"{m.panel.width}x{m.panel.height}"
    listing, pid = start_modetest(m, size)
    assert "{}x{}".format(*m.panel.size_mm) in listing
    assert re.search(rf"#0 {size} (75\.00|59\.95) .*preferred", listing)
    m.wait_lit()
    # The top of its colour bars: grey, yellow, cyan, green, and so on.
    top = m.picture()[:32].mean(axis=0)
    lit = [tuple(top[(2 * bar + 1) * m.panel.width // 14] > 96)
           for bar in range(7)]
    assert lit == [(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1),
                   (1, 0, 0), (0, 0, 1)]
    m.stop(pid)
    m.wait_dark()


def check_registers(m):
    found = m.pins.timing
    assert timing.broken(m.panel, found) == []
    assert m.pins.inverted == (set() if m.panel.stn else {"hsync", "vsync"})
    assert round(found.hz) == (75 if m.panel.stn else 60)


@pytest.mark.parametrize("kernel,panel", [
    (MAIN, TCG057), (MAIN, KCG057), (MAIN, KHB104), checks.slow(MAIN, TCG062),
    checks.slow(MAIN, KCB060), ("6.1", TCG062), ("6.1", KCB060), ("7.2", TCG057),
    pytest.param("7.2", KCG057, marks=pytest.mark.ci)])
def test_panel(boot, panel):
    with boot(panel) as m:
        assert m.on == set()
        pid = m.show()
        if not panel.stn:
            check_registers(m)
            assert scan_pins(m) == UPRIGHT[panel]
        checks.assert_shows_pattern(m)
        assert m.stop(pid) == 0
        assert m.on == set()
        if not panel.stn:
            assert not any(scan_pins(m)) and orientation(m) is None

        check_modetest(m)

        pid = m.start(f"kms-poke {m.card} fill=ffffff set blank say pause")
        assert m.on == set()
        m.stop(pid, "KILL")
        m.start(f"kms-poke {m.card} fill=ffffff set blank unblank say pause")
        m.wait_lit()
        assert checks.rises(m, "backlight") == 5

        m.halt("poweroff -f")
        assert m.on == set()


@pytest.mark.parametrize("panel", [KCG057, checks.slow(KCB060), checks.slow(KHB104)])
def test_stn_mode_under_a_stand_in_controller(boot, panel):
    with boot(panel, wiring.DIRECT) as m:
        pid = m.show()
        check_registers(m)
        m.stop(pid)
        check_modetest(m)


def test_tft_formats(boot):
    with boot(TCG057) as m:
        # The emulator leaves the low bits of RGB565 at zero.
        for name, mask in (("XBGR8888", (255, 255, 255)),
                           ("RGB565", (0xf8, 0xfc, 0xf8))):
            for pattern in ("card", "wiring"):
                pid = m.show(f"--format {name} {pattern}")
                checks.assert_shows(m, mask & checks.pattern(TCG057, "--format", name, pattern))
                m.stop(pid)


def test_autoloads_and_defers(boot):
    with boot(KCG057, wiring.PARTS + wiring.PWM, load=False, cold=True) as m:
        m.sh("modprobe pl111_drm; for node in stn-controller panel; do "
             "modprobe $(cat /sys/devices/platform/$node/modalias); done")
        assert re.search("^panel.*parts",
                         m.sh("cat /sys/kernel/debug/devices_deferred"), re.M)
        assert m.attempt("ls /dev/dri/card*")[0] and m.on == set()
        m.load_providers()
        m.wait_ready()
        m.show()


def test_panel_simple_fails_the_order_check(boot):
    with boot(TCG057, wiring.PANEL_SIMPLE, load=False, tolerate=" s: ") as m:
        m.load("panel-simple", "pl111_drm")
        m.stop(m.start("kyocera-pattern --device pl111"))
        assert "signals without vdd" in "\n".join(m.faults())


@checks.also_on("6.1")
def test_both_gates_on_an_stn(boot):
    """test_interruptions.py has the boards with one gate, and with none."""
    with boot(KCG057, wiring.PARTS + wiring.PWM_BACKLIGHT + wiring.PIN_STATES
              + wiring.DIRECT) as m:
        assert m.on == set()
        for _ in range(2):
            m.stop(m.show())
            assert m.on == set() and not m.pins.levels["pins"]
        assert checks.rises(m, "vdd") == 2


@checks.also_on("7.2")
def test_ungated_tft_says_so_once(boot):
    with boot(TCG057, wiring.UNGATED, tolerate=" without vdd",
              intervals=False) as m:
        for _ in range(2):
            pid = m.show()
            before = m.faults(intervals=False)
            m.stop(pid)
            m.wait_dark()
            # Only the way up is beyond the driver.
            assert m.faults(intervals=False) == before
        assert not [fault for fault in before if "backlight" in fault]
        assert m.log.count("the signals may start before VDD") == 1


def test_delays_from_the_tree(boot):
    waits = dict(zip(power.default_waits(KCG057), range(70, 230, 20)))
    change = wiring.panel(*(
        f"kyo,{step}-{'on' if rising else 'off'}-delay-ms = <{ms}>"
        for (step, rising), ms in waits.items()))
    with boot(KCG057, change,
              waits={key: ms / 1000 for key, ms in waits.items()}) as m:
        m.stop(m.show())
        assert m.on == set()


def test_rest_waits_only_for_what_is_left(boot):
    """With a rest of 10 s, a full second wait cannot pass for noise."""
    with boot(KHB104, wiring.panel("kyo,disp-rest-ms = <10000>")
              + wiring.DIRECT) as m:
        m.stop(m.show())
        m.sh("sleep 8")
        m.show()
        edges = list(power.edges(KHB104, m.pins.history))
        fell, rose = [time for time, step, _ in edges if step == "disp"][1:]
        asked = [time for time, step, _ in edges if step == "vcont"][-1]
        assert rose - fell >= 10 > rose - asked


@pytest.mark.parametrize("panel,extra,levels,turn", [
    checks.slow(TFTS[0], ["rotation = <180>"], (1, 0), 0),
    (TFTS[1], ["rotation = <180>", "flip-horizontal"], (0, 1), 0),
    (TFTS[1], ["rotation = <90>", "flip-vertical"], (0, 1), 3),
])
def test_scan_direction(boot, panel, extra, levels, turn):
    with boot(panel, wiring.panel(*extra)) as m:
        pid = m.show()
        assert scan_pins(m) == [*levels, 1]
        m.stop(pid)
        assert not any(scan_pins(m)) and orientation(m) == turn


@checks.also_on("7.2")
def test_seeing_inside(boot):
    with boot(KCG057) as m:
        tracing = "/sys/kernel/tracing"
        m.sh(f"mount -t tracefs none {tracing}; "
             f"echo 1 > {tracing}/events/panel_kyocera/kyocera_step/enable")
        pid = m.show()
        summary = m.sh("cat /sys/kernel/debug/kyocera-panel/summary")
        m.stop(pid)
        traced = re.findall(r"kyocera_step: panel (\w+) (on|off) error=0",
                            m.sh(f"cat {tracing}/trace"))
        assert [(step.lower(), way == "on") for step, way in traced] == [
            edge[1:] for edge in power.edges(KCG057, m.pins.history)]
        for line in ("state: backlight", "VCONT: 1800000 uV (1200000 to 24",
                     "Hz (2020000 to 5880000)"):
            assert line in summary
        assert m.sh(f"cat {PANEL}/vdd_microvolt") == "3300000"
        listed = json.loads(m.sh("kyocera-pattern --list --json"))["displays"]
        assert {(entry["panel"], entry["connected"]) for entry in listed} \
            == {(KCG057.part, True)}
