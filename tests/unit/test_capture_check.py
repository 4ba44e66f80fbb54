# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-capture check: legal signals pass, each planted fault is named, and doubt is told."""
import collections
import functools
import random

import numpy as np
import pytest

import capturing
from capturing import results
from model import analyser, generic, power
from model.datasheets import KCB060, KCG057, KHB104, STNS, TCG057
from model.timing import Timing

FINE = 500000000
SMALL = generic.stn({
    "kyo,stn-bus": "mono-4", "kyo,resolution": (64, 32), "kyo,frame-rate-hz": (300, 400, 480),
    "kyo,cp-max-hz": 2000000, "kyo,cp-min-hz": 150000, "kyo,idle-lines": 2,
    "kyo,disp-rest-ms": 100, "vlcd-supply": "&kyo_vlcd", "kyo,constant-load": True})
VGA = Timing(25180000, 640, 56, 48, 56, 480, 11, 2, 32)
MEASURED = {"CP's period": "tCCL", "CP's high time": "tWCLH", "CP's low time": "tWCLL",
            "the data's set-up time": "tDS", "the data's hold time": "tDH",
            "LOAD's high time": "tWLPH", "LOAD's low time": "tWLPL", "LOAD's cycle": "tLCL",
            "the time from CP to LOAD": "tSUr", "the time from LOAD to CP": "tLDCR",
            "FRM's set-up time": "tFS", "FRM's hold time": "tFH"}


@pytest.fixture
def check(tmp_path):
    def run(panel, signals, hz=FINE, *flags, kind="vcd"):
        return capturing.report("check", capturing.flag(panel, tmp_path), *flags,
                                analyser.save(tmp_path / f"a.{kind}", signals, hz))
    return run


@functools.cache
def small():
    return capturing.sent(SMALL, capturing.scenery(SMALL, 1), m=True, count=4)[0]


@pytest.mark.parametrize("panel", STNS)
def test_the_drivers_own_signals_pass_with_the_models_times(check, panel):
    signals, _, times = capturing.sent(panel, capturing.scenery(panel, 1))
    verdict = check(panel, signals, 2 * FINE, kind="sr")
    passed = results(verdict, "pass")
    assert verdict["pass"], verdict
    if panel is KCG057:
        times = times | {"tSUr": times["tCDLD"]}
    assert {name: passed[name]["value"] for name in MEASURED} == pytest.approx(
        {name: times[symbol] for name, symbol in MEASURED.items()}, abs=1)
    assert passed["the frame rate"]["value"] == pytest.approx(times["hz"], 1e-5)


def _at(signals, plant):
    """In the third field: row 5's LOAD, a CP fall in row 6, and the LOAD that starts the field."""
    first = signals.fall("LOAD", signals.lines["FRM"][4])
    load = functools.reduce(lambda time, _: signals.fall("LOAD", time), range(4), first)
    return plant(signals, load, signals.fall("CP", signals.fall("CP", load)), first)


def _before(signals, name, time):
    return signals.lines[name][np.searchsorted(signals.lines[name], time) - 1]


def _idle_pulse(s, load, cp, first):
    idle = _before(s, "LOAD", _before(s, "LOAD", first))
    return s.turned("CP", idle - 9000, idle - 8000)


FAULTS = {
    "CP's period": lambda s, load, cp, first: s.turned("CP", cp + 200, cp + 400),
    "CP's high time": lambda s, load, cp, first: s.turned("CP", _before(s, "CP", cp), cp - 200),
    "CP's low time": lambda s, load, cp, first: s.turned("CP", cp + 200, s.rise("CP", cp)),
    "the data's set-up time": lambda s, load, cp, first: s.turned("D2", cp - 200, cp + 300),
    "the data's hold time": lambda s, load, cp, first: s.turned("D0", cp + 200, cp + 300),
    "LOAD's high time": lambda s, load, cp, first: s.turned(
        "LOAD", _before(s, "LOAD", load), load - 200),
    "LOAD's low time": lambda s, load, cp, first: s.turned("LOAD", load + 1900, load + 2600),
    "LOAD's cycle": lambda s, load, cp, first: s.turned("LOAD", load + 2100, load + 2400),
    "the time from CP to LOAD": lambda s, load, cp, first: s.turned(
        "LOAD", _before(s, "CP", load) + 200, _before(s, "LOAD", load)),
    "the time from LOAD to CP": lambda s, load, cp, first: s.turned(
        "CP", load + 200, s.rise("CP", load)),
    "FRM's set-up time": lambda s, load, cp, first: s.turned(
        "FRM", _before(s, "FRM", first), first - 200),
    "FRM's hold time": lambda s, load, cp, first: s.turned(
        "FRM", first + 200, s.fall("FRM", first)),
    "CP pulses in a row": lambda s, load, cp, first: s.turned("CP", _before(s, "CP", cp), cp),
    "CP pulses after the last row": _idle_pulse,
    "LOAD pulses in a frame": lambda s, load, cp, first: s.turned(
        "FRM", load - 1000, load + 1000),
    "the spread of LOAD's period": lambda s, load, cp, first: s.warped(
        lambda times: times + 4000 * (times > load + 100)),
    "the frame rate": lambda s, *_: s.warped(lambda times: 0.75 * times),
    "CP's rate": lambda s, *_: s.warped(lambda times: 20 * times),
    "M's excess of one level": lambda s, *_: analyser.Signals(s.lines | {
        "M": s.lines["M"] + 1e5 * (np.arange(len(s.lines["M"])) % 2)}, s.end),
    "rows that M never reverses": lambda s, *_: analyser.Signals(s.lines | {
        "M": np.arange(0, s.end, s.end / 16)}, s.end),
}
LASTING = list(FAULTS)[-4:]


def test_every_rule_of_the_bus_has_a_fault_below(check):
    verdict = check(SMALL, small())
    assert verdict["pass"] and results(verdict, "pass").keys() == FAULTS.keys()


@pytest.mark.parametrize("rule", FAULTS)
def test_a_planted_fault_is_named_with_its_time(check, rule):
    line = results(check(SMALL, _at(small(), FAULTS[rule])), "fail")[rule]
    planted = _at(small(), lambda s, load, cp, first: load) / 1e9
    assert rule in LASTING or abs(line["time_s"] - planted) < 0.0005
    most = np.inf if line["max"] is None else line["max"]
    assert not (line["min"] or 0) <= line["value"] <= most


@pytest.mark.parametrize("seed", range(4))
def test_no_sample_rate_passes_a_fault_or_fails_legal_signals(check, seed):
    rng, seen = random.Random(seed), set()
    for _ in range(12):
        hz, shift = round(10 ** rng.uniform(5.3, 8.3), -4), rng.uniform(0, 1000)
        kind = rng.choice(("vcd", "csv", "sr"))
        order = rng.sample(list(small().lines), len(small().lines))

        def judged(signals):
            return check(SMALL, signals.warped(lambda times: times + shift).only(order), hz,
                         kind=kind)

        seen.add(judged(small())["result"])
        # One pulse is 50 ns short. Under two samples that can hide, if the report says so.
        line = results(judged(_at(small(), FAULTS["CP's high time"])), "pass").get("CP's high time")
        assert not line or (line["by_repetition"] and 2e9 / hz > 50), (hz, kind)
    assert seen == {"pass", "unsure"}


def test_jitter_passes_until_it_eats_the_margin(check):
    def shaken(ns):
        rng = np.random.default_rng(1)
        return small().warped(lambda times: times + rng.uniform(-ns, ns, times.shape))

    assert check(SMALL, shaken(15))["pass"]
    assert "CP's high time" in results(check(SMALL, shaken(1500)), "fail")


def test_a_cheap_analyser_cannot_tell_and_says_so(check, tmp_path):
    signals = capturing.sent(KCB060, capturing.scenery(KCB060, 1))[0]
    verdict = check(KCB060, signals.only(["CP", "LOAD", "FRM"]).named(["cl2", "LCD_LP", "Flm"]),
                    5000000, kind="sr")
    assert verdict["result"] == "unsure" and not results(verdict, "fail")
    assert "sample rate is too low" in results(verdict, "unsure")["CP's high time"]["why"]
    assert results(verdict, "unjudged")["the data's hold time"]["why"].endswith("a data line")


def history(panel, changes=(), cycles=1):
    """With the waits of the manual, and some edges moved by so many ms."""
    order, events = power.steps(panel), []
    for cycle in range(cycles):
        for index, step in enumerate(order):
            events += [(600 * cycle + 21 * index + 30 * (step == "backlight"), step, 1),
                       (600 * cycle + 300 - 21 * index, step, 0)]
    levels = collections.Counter()
    for ms, step, level in sorted((ms + dict(changes).get((step, level), 0), step, level)
                                  for ms, step, level in events):
        levels[step] = level
        yield ms / 1000, levels.copy()


@pytest.mark.parametrize("changes,rule", [
    ({}, None),
    ({("signals", 1): -25}, "a signal high without VDD"),
    ({("vdd", 0): -25}, "signals without VDD"),
    ({("signals", 1): -5}, "from VDD on to signals on"),
    ({("vlcd", 1): -25}, "VLCD without signals"),
    ({("signals", 0): -25}, "VLCD without signals"),
    ({("disp", 1): -22}, "DISP without VLCD"),
    ({("disp", 0): 2}, "from DISP off to VLCD off"),
    ({("backlight", 1): -5}, "from DISP on to backlight on"),
    ({("backlight", 0): 22}, "backlight without DISP")])
def test_the_power_order(check, changes, rule):
    pins = list(history(SMALL, changes))
    verdict = check(SMALL, analyser.life(SMALL, pins, small().only(["CP", "LOAD", "FRM"]), 1))
    assert bool(power.order_faults(SMALL, pins) + power.interval_faults(SMALL, pins)) == bool(rule)
    assert rule in results(verdict, "fail") if rule else verdict["pass"], verdict


def test_the_rest_after_disp(check):
    bus = capturing.sent(KHB104, capturing.scenery(KHB104, 1), count=1)[0].only(["LOAD", "FRM"])
    verdict = check(KHB104, analyser.life(KHB104, list(history(KHB104, cycles=2)), bus, 1))
    assert results(verdict, "fail").keys() == {"the rest after DISP"}


def test_the_limits_follow_vdd(check):
    signals = capturing.sent(KCG057, capturing.scenery(KCG057, 1))[0].only(["CP", "LOAD", "FRM"])
    period = np.diff(signals.lines["CP"][1::2]).min()
    signals = signals.warped(lambda times: times * 150 / period)
    assert "CP's period" in results(check(KCG057, signals, kind="sr"), "fail")
    assert "CP's period" in results(check(KCG057, signals, FINE, "--vdd=5", kind="sr"), "pass")


@pytest.mark.parametrize("change,word", [
    ({}, None), ({"clock": 30000000}, "clock"), ({"hsync": 1, "hback": 103}, "hsync-len"),
    ({"hback": 36}, "hback-porch"), ({"vback": 30}, "vback-porch"), ({"vfront": 60}, "vactive +")])
def test_a_tfts_syncs(check, change, word):
    signals = analyser.tft_bus([np.zeros((480, 640), np.uint32)] * 3, VGA._replace(**change))
    verdict = check(TCG057, signals.only(["CK", "Hsync", "Vsync", "ENAB"]), FINE, kind="sr")
    assert word in " ".join(results(verdict, "fail")) if word else verdict["pass"], verdict


@pytest.mark.parametrize("late,passes", [(0, True), (35, False)])
def test_a_tft_must_not_wait_long_for_its_signals(check, late, passes):
    bus = analyser.tft_bus([np.zeros((480, 640), np.uint32)], VGA).only(["Hsync", "Vsync"])
    pins = list(history(TCG057, {("vdd", 1): -late}))
    failed = results(check(TCG057, analyser.life(TCG057, pins, bus)), "fail")
    assert list(failed) == ["t2, from VDD to the signals"] * (not passes)
