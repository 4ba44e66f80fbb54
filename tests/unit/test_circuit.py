# SPDX-License-Identifier: GPL-2.0-only
"""The manual's interface circuit for KCG057, simulated and judged against the datasheet."""
import numpy as np
import pytest

import checks
from manual import MANUAL, table
from model import circuit
from model.circuit import SIGNALS, Scenario
from model.datasheets import TUBE_LIFE

MS = 1e-3
# The wait between two steps. The driver's is longer, which is easier for the circuit.
WAIT = 4 * MS
FAST = {"disp": 0.02 * MS, "vcont": 0.05 * MS, "signals": 0.1 * MS, "vdd": 0.15 * MS}
SLOW = {"disp": 4.7 * MS, "vcont": 4.8 * MS, "signals": 4.9 * MS, "vdd": 5 * MS}
# The supply sags to just above the warning first, which leaves the least charge in C1.
LOST = [(0, 0), (2 * MS, 10.85), (31 * MS, 10.85), (31.01 * MS, 0)]
DIP = [(0, 0), (2 * MS, 12), (31 * MS, 12), (31.01 * MS, 0), (32 * MS, 0), (32.01 * MS, 12)]
VCONT_OFF = 0.05
# The inrush moves the panel's own VDD and VSS by this much at most, through the FFC's resistance.
SLACK = 0.05


def lit(pwm_until):
    """The PWM costs most of the time, so it ends once nothing can depend on it any more."""
    return {"vdd": [(22 * MS, 1)], "signals": [(26 * MS, 1)], "vcont": [(27 * MS, pwm_until)],
            "disp": [(29 * MS, 1)]}


def lose_power(folder, supply, reaction, **changes):
    spans = lit(32 * MS + reaction.get("vcont", 25 * MS))
    return circuit.simulate(folder, Scenario(70 * MS, spans, supply, reaction), **changes)


def states(waves):
    """For each step in order, when it is on at all, and when it is within its limits."""
    vdd, vcont = waves["VDD"], waves["VCONT"]
    signals = np.array([waves[name] for name in SIGNALS])
    # Without VDD, the datasheet's low level shrinks to nothing.
    low = np.maximum(0.2 * vdd, VCONT_OFF)
    return {"VDD": (vdd > VCONT_OFF, (vdd >= 3.0) & (vdd <= 3.6)),
            "signals": ((signals > low).any(axis=0), (signals >= 0.8 * vdd).all(axis=0)),
            "VCONT": (vcont > VCONT_OFF, (vcont >= 1.3) & (vcont <= 2.3)),
            "DISP": (waves["DISP"] > low, waves["DISP"] >= 0.8 * vdd)}


def faults(waves):
    """The limits of sections 4-1, 5 and 12 that are broken, each with its first time in ms."""
    steps = states(waves)
    order = list(steps)
    broken = {f"{later} without {earlier}": steps[later][0] & ~steps[earlier][1]
              for index, later in enumerate(order) for earlier in order[:index]}
    broken |= {f"{name} outside its supply": (waves[name] > waves["VDD"] + SLACK) |
               (waves[name] < -SLACK) for name in (*SIGNALS, "VCONT", "DISP")}
    return {name: waves["time"][when][0] / MS for name, when in broken.items() if when.any()}


def assert_lit_once_and_off(waves):
    assert faults(waves) == {}
    steps = states(waves)
    assert np.count_nonzero(np.diff(steps["DISP"][0] & steps["DISP"][1])) == 2
    assert not any(on[-1] for on, _ in steps.values())


def crossing(waves, name, share, after):
    """The first time after the given one at which a signal passes this share of VDD."""
    late = waves["time"] > after
    time, above = waves["time"][late], (waves[name] - share * waves["VDD"])[late]
    index = np.flatnonzero(np.diff(above > 0))[0]
    return time[index] + (time[index + 1] - time[index]) * above[index] / (
        above[index] - above[index + 1])


def test_power_up_and_down(tmp_path):
    """The Pi's signal pins are high for a while as it boots, before the driver has loaded."""
    spans = {step: [(20 * MS + index * WAIT, 46 * MS - index * WAIT)]
             for index, step in enumerate(("vdd", "signals", "vcont", "disp"))}
    spans["signals"].insert(0, (5 * MS, 18 * MS))
    waves = circuit.simulate(tmp_path, Scenario(56 * MS, spans))
    assert_lit_once_and_off(waves)

    vcont = waves["VCONT"][(waves["time"] > 36 * MS) & (waves["time"] < 38 * MS)]
    assert np.abs(vcont - 1.8).max() < 0.04 and np.ptp(vcont) < 0.01
    for edge in spans["signals"][1]:
        for index, name in enumerate(SIGNALS):
            times = [crossing(waves, name, share, edge - MS) for share in (0.2, 0.8)]
            assert np.ptp(times) <= 20e-9
            # Each GPIO changes at its own time, which shows that it reaches the right pin.
            assert 0 < min(times) - edge - index * circuit.STAGGER < circuit.STAGGER / 2


@pytest.mark.parametrize("supply,reaction", [
    (LOST, FAST), checks.slow(LOST, SLOW), checks.slow(DIP, SLOW)], ids=["fast", "slow", "dip"])
def test_loss_of_power(tmp_path, supply, reaction):
    assert_lit_once_and_off(lose_power(tmp_path, supply, reaction))


@pytest.mark.slow
def test_loss_of_power_with_a_hung_kernel(tmp_path):
    waves = lose_power(tmp_path, LOST, {})
    assert_lit_once_and_off(waves)
    # The timer counts the milliseconds since the warning. A driver would have had this long.
    assert waves["timer"][states(waves)["signals"][1]][-1] >= 10


@pytest.mark.slow
@pytest.mark.parametrize("changes,supply,reaction,fault", [
    ({"R3": "100 kΩ"}, LOST, {}, "signals without VDD"),
    ({"R11": "100 kΩ"}, LOST, FAST, "VCONT without signals"),
    ({"C6": "1 nF"}, DIP, SLOW, "DISP without VCONT"),
    ({"RC": "100 kΩ"}, LOST, FAST | {"vdd": 1}, "signals without VDD"),
    ({"C4": "6.8 nF"}, LOST, FAST, "DISP without VDD")], ids=["R3", "R11", "C6", "RC", "C4"])
def test_a_wrong_value_is_noticed(tmp_path, changes, supply, reaction, fault):
    assert fault in faults(lose_power(tmp_path, supply, reaction, **changes))


def test_the_manual_gives_each_tubes_life():
    rows = table(MANUAL / "circuits.md", "Care of the tube")
    assert [(row["Panel"], row["Minimum life"], row["Typical life"]) for row in rows] == [
        (panel.part[:6], f"{least:,} h" if least else "not given", f"{typical:,} h")
        for panel, (least, typical) in TUBE_LIFE.items()]
