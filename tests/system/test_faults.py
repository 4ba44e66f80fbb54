# SPDX-License-Identifier: GPL-2.0-only
"""Every call to a provider fails in turn, going up and going down."""
import checks
from board import wiring
from board.machine import PANEL, PARTS
from model.datasheets import KCG057

STEP_OF = {"vdd": "VDD", "pins": "signals", "gate": "signals",
           "vcont": "VCONT", "disp": "DISP"}
UNDER_VOLTAGE, FAIL, OVER_TEMPERATURE = 0x01, 0x08, 0x10


def references(m):
    return m.sh("cat /sys/class/regulator/*/num_users /sys/module/*/refcnt")


def assert_used_up(m, wire, call):
    assert m.sh(f"cat {PARTS}/{wire}-{call}") == "0"


def fail_going_up(m, source, wires):
    calls = [(wire, "on") for wire in wires]
    calls += [("vcont", "set")] * ("test,wire" in source.text)
    # From its first use until it is unbound, the controller's device holds the module.
    m.stop(m.show())
    before = references(m)
    for wire, call in calls:
        if call == "set":
            m.sh(f"echo 2000000 > {PANEL}/vcont_microvolt")
        lit, powered, seen = checks.rises(m, "disp"), checks.rises(m, "vdd"), len(m.log)
        m.fail(wire, call)
        pid = m.show()
        assert_used_up(m, wire, call)
        # The first try went fully off again, and the second came by itself.
        assert checks.rises(m, "disp") == lit + 1
        assert checks.rises(m, "vdd") == powered + 1 + (wire != "vdd")
        assert f"cannot switch {STEP_OF[wire]} on" in m.log[seen:]
        m.stop(pid)
        assert references(m) == before


def fail_the_backlight(m):
    # pwm-backlight hides its PWM's errors: the panel runs, unlit.
    m.fail("backlight", "on")
    m.stop(m.start("kyocera-pattern"))
    assert_used_up(m, "backlight", "on")
    m.stop(m.show())


def fail_going_down(m, wires):
    before = references(m)
    for wire in wires:
        pid, seen = m.show(), len(m.log)
        m.fail(wire, "off")
        m.stop(pid)
        assert_used_up(m, wire, "off")
        assert m.on == set() and references(m) == before
        assert f"cannot switch {STEP_OF[wire]} off" in m.log[seen:]


@checks.cases("source,wires", [
    ("carrier", wiring.REGULATOR, list(STEP_OF), "6.1 7.2"),
    ("pwm", wiring.PWM, ["vcont"], ""), ("dac", wiring.DAC + wiring.DIRECT, ["vcont"], "7.2")])
def test_each_call_fails_once(boot, source, wires):
    """Only the calls for VCONT depend on its source, so the others fail on one board."""
    with boot(KCG057, wiring.ALL_FALLIBLE + source) as m:
        fail_going_up(m, source, wires)
        if "disp" in wires:
            fail_the_backlight(m)
        fail_going_down(m, wires)


def test_going_down_stuck(boot):
    """The controller stops the signals whatever the driver does."""
    left_on = {"vdd": {"vdd"}, "pins": {"vdd"}, "gate": {"vdd"},
               "vcont": {"vdd", "vcont"}, "disp": {"vdd", "disp"}}
    with boot(KCG057, wiring.ALL_FALLIBLE + wiring.REGULATOR,
              intervals=False, tolerate="(vcont|disp) without (signals|vcont)"
              "|backlight without") as m:
        for wire, steps in left_on.items():
            pid = m.show()
            m.fail(wire, "off", 9999)
            m.stop(pid)
            assert m.on == steps
            m.fail(wire, "off", 0)
            m.wait_dark()

        pid = m.show()
        m.fail("backlight", "off", 9999)
        m.stop(pid)
        assert m.on == {"backlight"}


@checks.also_on("6.1", "7.2")
def test_vdd_events(boot):
    event = "/sys/devices/platform/regulator-panel-vdd/event"
    with boot(KCG057, wiring.PARTS + wiring.TEST_VDD, intervals=False) as m:
        m.show()
        for times, code in enumerate((UNDER_VOLTAGE, FAIL), 2):
            with m.steady():
                m.sh(f"echo {OVER_TEMPERATURE} > {event}; sleep 0.2")
            m.sh(f"echo {code} > {event}")
            checks.wait_relit(m, times)
            assert checks.rises(m, "vdd") == times
