# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-capture check: what samples can prove, at any rate and phase, and over several files."""
import functools
import os
import random

import numpy as np
import pytest

import capturing
from capturing import results
from model import analyser, generic
from model.buses import Stn, Tft
from model.datasheets import KCB060, KCG057, KHB104, STNS, TCG057, TCG062

CHEAP = 24000000
# More rounds search further. Each has its own rates, phases and sizes of the faults.
ROUNDS = range(int(os.environ.get("KYOCERA_ROUNDS", 2)))
PI4_HZ = {KCG057: 9000000, KCB060: 10800000, KHB104: 18000000}

LIMITS = dict(cp_pulse=80, data_setup=60, data_hold=50, load_high=100, load_low=3000,
              load_cycle=4000, load_gap=70, frm_setup=120, frm_hold=30)
SMALL = generic.stn({
    "kyo,stn-bus": "mono-4", "kyo,resolution": (64, 32), "kyo,frame-rate-hz": (300, 400, 480),
    "kyo,cp-max-hz": 5000000, "kyo,cp-min-hz": 300000, "kyo,idle-lines": 2,
    "vlcd-supply": "&kyo_vlcd", "kyo,constant-load": True,
    **{f"kyo,{name.replace('_', '-')}-ns": ns for name, ns in LIMITS.items()}})
SMALL_BUS = Stn(32, 16, 1e9 / 400 / 34, 400, 200, 200, 300, 300, 400, 300, idle=2, frames=3.2)
KCG057_BUS = Stn(240, 120, 1e9 / 75 / 240, 440, 220, 220, 250, 250, 2000, 2000, frames=1.1)
LINES = Tft(lines=40, first=-3, vstart=5, clocked=True)


@pytest.fixture
def check(tmp_path):
    def run(panel, *captures, flags=()):
        files = [analyser.save(tmp_path / f"{number}.sr", signals, hz)
                 for number, (signals, hz) in enumerate(captures)]
        return capturing.report("check", capturing.flag(panel, tmp_path), *flags, *files)
    return run


def rule(verdict, name):
    line, = (line for line in verdict["checks"] if line["name"] == name)
    return line


def shifted(signals, ns, ppm=0):
    return signals.warped(lambda times: (times + ns) * (1 + ppm / 1e6))


def at_random(rng, signals, period, least_hz, most_hz):
    """Half of the rates are simple ratios to the bus's clock, so that nothing drifts."""
    hz = round(np.exp(rng.uniform(np.log(least_hz), np.log(most_hz))), -3)
    ppm = rng.uniform(-50, 50)
    if rng.random() < 0.5:
        phases = rng.choice((1, 1, 2, 3, 5))
        samples = max(round(period * hz / 1e9 * phases), 1) / phases
        hz = round(samples / period * 1e9, -3)
        ppm = (samples / hz * 1e9 / period - 1) * 1e6
    return shifted(signals, rng.uniform(0, 1e9 / hz), ppm), hz


def _late_row(s, b):
    return s.warped(lambda times: times + 0.035 * b.row * (times // (5 * b.row)))


def _idle_pulse(s, b):
    return s.turned("CP", 2000 + 35 * b.row + 500, 2000 + 35 * b.row + 700)


# Each takes the bus, and the share of its limit that a least time gets.
STN_FAULTS = {
    "CP's period": lambda b, x: b._replace(period=200 * x, high=100 * x, setup=100 * x),
    "CP's high time": lambda b, x: b._replace(high=80 * x),
    "CP's low time": lambda b, x: b._replace(high=b.period - 80 * x),
    "the data's set-up time": lambda b, x: b._replace(setup=60 * x),
    "the data's hold time": lambda b, x: b._replace(setup=b.period - 50 * x),
    "LOAD's high time": lambda b, x: b._replace(load=100 * x),
    "LOAD's low time": lambda b, x: b._replace(load=b.row - 3000 * x),
    "LOAD's cycle": lambda b, x: b._replace(row=4000 * x, cps=1, load=100, frames=30),
    "the time from CP to LOAD": lambda b, x: b._replace(gap=70 * x),
    "the time from LOAD to CP": lambda b, x: b._replace(
        gap=b.row - (b.cps - 1) * b.period - b.high - b.load - 70 * x),
    "FRM's set-up time": lambda b, x: b._replace(frm_setup=120 * x),
    "FRM's hold time": lambda b, x: b._replace(frm_hold=30 * x),
    "CP's rate": lambda b, x: b._replace(period=min(3333.4 / x, 4400)),
    "CP pulses in a row": lambda b, x: b._replace(cps=15 if x < 0.8 else 17),
    "CP pulses after the last row": lambda b, x: b._replace(rows=33, idle=1),
    "LOAD pulses in a frame": lambda b, x: b._replace(idle=1),
    "the frame rate": lambda b, x: b._replace(row=1e9 / 34 / (480 / x if x < 0.8 else 300 * x)),
    "the spread of LOAD's period": lambda b, x: _late_row(b.signals(), b),
}
TFT_FAULTS = {
    "clock-frequency": lambda x: LINES._replace(period=35.29 * x, htotal=880),
    "CK's period": lambda x: LINES._replace(period=35.29 * x, htotal=880),
    "CK's duty": lambda x: LINES._replace(duty=0.4 * x if x < 0.8 else 1 - 0.4 * x),
    "line period at clock-frequency": lambda x: Tft(period=30000 * x / 858),
    "Hsync's set-up time": lambda x: LINES._replace(hsync_delay=1 - 10 * x / LINES.period),
    "Hsync's hold time": lambda x: LINES._replace(hsync_delay=10 * x / LINES.period),
    "ENAB's set-up time": lambda x: LINES._replace(enab_delay=1 - 5 * x / LINES.period),
    "ENAB's hold time": lambda x: LINES._replace(enab_delay=10 * x / LINES.period),
    "the data's set-up time": lambda x: LINES._replace(data_delay=1 - 5 * x / LINES.period),
    "the data's hold time": lambda x: LINES._replace(data_delay=10 * x / LINES.period),
    "hactive": lambda x: LINES._replace(width=639),
    "ENAB's pulse width": lambda x: LINES._replace(width=1 if x < 0.8 else 849),
    "whole lines with ENAB active": lambda x: Tft(width=858, height=480),
    "hsync-len": lambda x: LINES._replace(hsync=1),
    "hback-porch": lambda x: LINES._replace(hstart=91),
    "hsync-len + hback-porch": lambda x: LINES._replace(hstart=105),
    "hactive + hfront-porch + hsync-len + hback-porch": lambda x: LINES._replace(
        htotal=901 if x < 0.8 else 769),
    "the clocks from Hsync to Vsync": lambda x: LINES._replace(vsync_at=811),
    "vactive": lambda x: Tft(height=479),
    "vsync-len": lambda x: Tft(vsync=1 if x < 0.8 else 35),
    "vsync-len + vback-porch": lambda x: Tft(vstart=33 if x < 0.8 else 35),
    "vactive + vfront-porch + vsync-len + vback-porch": lambda x: Tft(
        vtotal=514 if x < 0.8 else 561, lines=600),
}


def _share(rng):
    return 1 - 10 ** rng.uniform(-2.5, -0.2)


def test_every_rule_of_the_bus_has_a_fault_below(check):
    stn = check(SMALL, (SMALL_BUS.signals(), 100000000))
    assert stn["pass"] and results(stn, "pass").keys() == STN_FAULTS.keys()
    tft = check(TCG057, (LINES.signals(), 100000000), (Tft().signals(), CHEAP))
    assert tft["pass"] and results(tft, "pass").keys() == TFT_FAULTS.keys()


@pytest.mark.parametrize("name", STN_FAULTS)
def test_a_fault_in_every_period_of_an_stn_is_never_ok(check, name):
    for rng in (random.Random(f"{name} {number}") for number in ROUNDS):
        bus = STN_FAULTS[name](SMALL_BUS, _share(rng))
        signals = bus.signals() if isinstance(bus, Stn) else bus
        period = getattr(bus, "row" if "LOAD" in name or "FRM" in name else "period", 400)
        verdict = check(SMALL, at_random(rng, signals, period, 4e6, 1e8))
        assert rule(verdict, name)["result"] in ("fail", "unsure"), (bus, verdict)


@pytest.mark.parametrize("name", TFT_FAULTS)
def test_a_fault_in_every_period_of_a_tft_is_never_ok(check, name):
    for rng in (random.Random(f"{name} {number}") for number in ROUNDS):
        bus = TFT_FAULTS[name](_share(rng))
        rates = (2e7, 4e8) if bus.clocked else (5e5, 3e7)
        verdict = check(TCG057, at_random(rng, bus.signals(), bus.period, *rates))
        assert rule(verdict, name)["result"] in ("fail", "unsure"), (bus, verdict)


@pytest.mark.parametrize("name,line,level,limit", [
    ("CP's high time", "CP", 1, 80), ("CP's low time", "CP", 0, 80),
    ("LOAD's high time", "LOAD", 1, 100), ("LOAD's low time", "LOAD", 0, 3000)])
def test_one_fault_of_over_two_samples_is_never_ok(check, name, line, level, limit):
    for rng in (random.Random(f"{name} {number}") for number in ROUNDS):
        signals, hz = at_random(rng, SMALL_BUS.signals(), 400, 3e7, 2e8)
        times = signals.lines[line]
        at = 2 * rng.randrange(5, len(times) // 2 - 5) + 1 - level
        width = rng.uniform(0.01, 1) * (limit - 2e9 / hz)
        verdict = check(SMALL, (signals.turned(line, times[at] + width, times[at + 1]), hz))
        assert rule(verdict, name)["result"] in ("fail", "unsure"), (hz, width)


def _spare(rng):
    """By what factor a time exceeds its limit. It is often hardly anything."""
    return 1.0002 + rng.choice((0.01, 0.3, 1)) * rng.random()


def _legal_stn(rng):
    period = 200 * _spare(rng)
    bus = SMALL_BUS._replace(
        period=period, high=rng.choice((80.1, rng.uniform(80.1, period - 80.1), period - 80.1)),
        setup=rng.choice((60.1, rng.uniform(60.1, period - 50.1), period - 50.1)),
        gap=70 * _spare(rng), load=100 * _spare(rng), frm_hold=30 * _spare(rng))
    # FRM may also stay high for a whole row.
    bus = bus._replace(frm_setup=rng.choice((120 * _spare(rng), bus.row - bus.frm_hold)))
    return SMALL, bus, rng.choice(((1e4, 4e6), (4e6, 3e7), (2e7, 2e8)))


def _legal_tft(rng):
    period, hsync = 35.31 * rng.choice((1, rng.uniform(1, 1.3))), rng.choice((2, 48, 60))
    htotal = rng.randint(max(770, int(30010 / period) + 1), 900)

    def delay(setup):
        return rng.choice((10.01, rng.uniform(10.01, period - 10), period - setup - 0.01)) / period

    bus = Tft(period, rng.choice((0.401, 0.5, 0.599)), htotal, hsync, rng.randint(hsync + 44, 104),
              rng.choice((2, 640, 640, htotal - 10)), rng.choice((515, 525, 560)),
              rng.choice((2, 3, 34)), vsync_at=rng.choice((0, htotal // 2, htotal - hsync)),
              hsync_delay=delay(10), enab_delay=delay(5), data_delay=delay(5), lines=1200)
    bus = bus._replace(height=rng.choice((480, bus.vtotal)))
    if rng.random() < 0.5:
        return rng.choice((TCG057, TCG062)), bus, (1e4, 3e7)
    return rng.choice((TCG057, TCG062)), bus._replace(lines=40, clocked=True), (2e7, 4e8)


@pytest.mark.parametrize("legal", [_legal_stn, _legal_tft])
def test_a_legal_bus_never_fails(check, legal):
    seen = set()
    for rng in (random.Random(number) for number in range(12 * len(ROUNDS))):
        panel, bus, rates = legal(rng)
        signals, hz = at_random(rng, bus.signals(), bus.period, *rates)
        # A ratio without drift changes the bus's rate a little, which must not break a limit.
        if signals.end < bus.signals().end * 0.9999:
            signals = shifted(bus.signals(), 7)
        verdict = check(panel, (signals, hz))
        assert not results(verdict, "fail"), (hz, bus)
        seen |= {line["result"] for line in verdict["checks"]}
    assert seen == {"pass", "unsure", "unjudged"}


@functools.cache
def pi4(panel):
    signals = capturing.sent(panel, capturing.scenery(panel, 1), clock=PI4_HZ[panel])[0]
    return signals.only(list(signals.lines)[:8])


@pytest.mark.parametrize("ns,ppm", [(0, 0), (23, 0), (5, -30)])
@pytest.mark.parametrize("panel", STNS)
def test_a_pi_4s_signals_pass_on_a_cheap_analyser(check, panel, ns, ppm):
    verdict = check(panel, (shifted(pi4(panel), ns, ppm), CHEAP))
    assert verdict["pass"], results(verdict, "unsure")
    line = rule(verdict, "CP's high time")
    assert line["by_repetition"] == (panel is not KCB060) == ("repetition" in (line["why"] or ""))


@pytest.mark.parametrize("panel", STNS)
def test_the_same_with_cp_too_fast_does_not(check, panel):
    limits = panel.switching[panel.vdd]
    period = max(limits["tCCL"], 1e9 / limits["fCP"]) / 1.05
    fast = pi4(panel).warped(lambda times: times * period * PI4_HZ[panel] / 2e9)
    assert rule(check(panel, (fast, CHEAP)), "CP's period")["result"] in ("fail", "unsure")


@pytest.mark.parametrize("panel", STNS)
def test_the_planner_leaves_a_samples_room_around_load(panel):
    times = capturing.sent(panel, np.zeros((panel.height, panel.width, 3), np.uint8), count=1)[2]
    limits = panel.switching[panel.vdd]
    for name in {"tWLPH", "tCDLD", "tLDCR", "tSUr", "tHf", "tFS", "tFH"} & limits.keys():
        assert times[name] >= limits[name] + 1e9 / CHEAP, name


@pytest.mark.parametrize("load,ppm,result", [
    (106, 40, "pass"), (94, 40, "fail"), (106, 0, "unsure"), (94, 0, "unsure")])
def test_drift_resolves_a_pulse_that_repeats(check, load, ppm, result):
    bus = SMALL_BUS._replace(row=1764e9 / CHEAP, load=load).signals()
    line = rule(check(SMALL, (shifted(bus, 3, ppm), CHEAP)), "LOAD's high time")
    assert (line["result"], line["by_repetition"]) == (result, result != "unsure")
    assert result == "unsure" or line["value"] == pytest.approx(load, abs=3)


@pytest.mark.parametrize("ppm", [0, 30])
def test_a_fractional_dividers_short_pulses_do_not_pass_as_their_mean(check, ppm):
    """A Pi 4's 54 MHz makes 11.016 MHz of periods of 74 and 93 ns, and CP needs 80."""
    bus = capturing.sent(KCG057, np.zeros((240, 320, 3), np.uint8), count=1)[0].only(["CP", "LOAD"])
    bus = shifted(bus.warped(lambda times: np.round(times * 0.054) / 0.054), 3, ppm)
    assert rule(check(KCG057, (bus, CHEAP)), "CP's high time")["result"] != "pass"


def test_one_late_data_line_is_not_hidden_by_the_others(check):
    bus = SMALL_BUS._replace(period=410, setup=75).signals()
    assert rule(check(SMALL, (bus, CHEAP)), "the data's set-up time")["result"] == "pass"
    bus.lines["D1"] = bus.lines["D1"][::8] + 20
    assert rule(check(SMALL, (bus, CHEAP)), "the data's set-up time")["result"] != "pass"


def test_the_rate_that_the_report_names_can_tell(check):
    coarse = check(TCG057, (LINES.signals(), CHEAP))
    clocked = [line for line in coarse["checks"] if "CK" in line["name"] or "'s " in line["name"]]
    assert {(line["result"], line["needs_sample_rate_hz"]) for line in clocked} == {("unsure", 1e8)}
    assert "record at 100 MS/s" in clocked[0]["why"]
    fine = results(check(TCG057, (LINES.signals(), 100000000)), "pass")
    assert all(line["name"] in fine for line in clocked)


@pytest.mark.parametrize("line,times,name", [
    ("ENAB", lambda times: np.array([analyser.EVER]), "whole lines with ENAB active"),
    ("Vsync", lambda times: times[:5], "vactive + vfront-porch + vsync-len + vback-porch"),
    ("Hsync", lambda times: times[:1201], "vsync-len")])
def test_a_tfts_line_that_sticks_fails(check, line, times, name):
    bus = Tft(lines=1700).signals()
    bus.lines[line] = times(bus.lines[line])
    assert name in results(check(TCG057, (bus, CHEAP)), "fail")


@pytest.mark.parametrize("change", [dict(height=525), dict(height=0), dict(vsync_at=429)])
def test_a_tft_ignores_enab_outside_its_lines(check, change):
    assert check(TCG057, (Tft(**change).signals(), CHEAP))["pass"]


def test_kcg057_counts_its_gaps_at_loads_fall(check):
    for gap in (20, -200):
        assert check(KCG057, (KCG057_BUS._replace(gap=gap, load=400).signals(), CHEAP))["pass"]
    early = KCG057_BUS._replace(gap=-300).signals()
    assert "the time from CP to LOAD" in results(check(KCG057, (early, CHEAP)), "fail")


def test_cp_may_run_on_under_load(check):
    period = SMALL_BUS.row / 160
    bus = SMALL_BUS._replace(cps=160, idle=0, period=period, high=period / 2,
                             gap=period / 4 - 144 * period, load=144 * period)
    verdict = check(SMALL, (bus.signals(), 100000000))
    assert {"CP pulses in a row", "the time from CP to LOAD"} <= results(verdict, "pass").keys()


@pytest.mark.parametrize("count,result", [(1, "unsure"), (4, "fail")])
def test_a_glitch_neither_passes_nor_fails(check, count, result):
    bus = SMALL_BUS.signals()
    for row in range(40, 40 + count):
        at = (row * SMALL_BUS.row + 40000) // 1000 * 1000 + 10
        bus = bus.turned("LOAD", at, at + 1e9 / CHEAP)
    verdict = check(SMALL, (bus, CHEAP), (SMALL_BUS.signals(), 100000000))
    assert verdict["result"] == result
    assert count > 1 or "glitch of one sample on LOAD" in rule(verdict, "LOAD's high time")["why"]


UP = {"vdd": 0, "signals": 21, "vcont": 42, "disp": 63, "backlight": 114}
DOWN = {"backlight": 0, "disp": 21, "vcont": 42, "signals": 63, "vdd": 84}


def life(panel, bus, down=DOWN, up=UP):
    """One power cycle, with the steps going on and off at these times in ms."""
    levels, history = dict.fromkeys(up, 0), []
    for ms, step in sorted([*zip(up.values(), up), *((120 + down[step], step) for step in down)]):
        levels[step] ^= 1
        history.append((ms / 1000, levels.copy()))
    return analyser.life(panel, history, bus)


@functools.cache
def slow_lines():
    """One whole frame of LOAD, which a low sample rate can resolve."""
    bus = KCG057_BUS._replace(frames=1, gap=-30000, load=5000).signals().only(["LOAD"])
    return bus._replace(end=1e9 / 75)


@pytest.mark.parametrize("way,steps", [("on", UP), ("off", DOWN)])
@pytest.mark.parametrize("index", range(4))
def test_a_wait_that_is_over_two_samples_short_is_never_ok(check, way, steps, index):
    first, second = list(steps)[index:index + 2]
    name = f"from {first} {way} to {second} {way}"
    for rng in (random.Random(f"{name} {number}") for number in ROUNDS):
        hz = round(10 ** rng.uniform(5.5, 6.5), -3)
        # The signals show only by their edges, which are a row apart at each end.
        short = 1 + 2e3 / hz + 0.11 * ("signals" in name) + 10 ** rng.uniform(-3, 1.4)
        moved = {"up" if way == "on" else "down": steps | {second: steps[second] - short}}
        verdict = check(KCG057, (life(KCG057, slow_lines(), **moved), hz))
        line, = (line for line in verdict["checks"] if line["name"].lower() == name)
        assert line["result"] != "pass" and not verdict["pass"], (hz, short)


@pytest.mark.parametrize("order,result", [
    ("disp backlight vcont signals vdd", "pass"), ("disp vcont backlight signals vdd", "fail"),
    ("disp backlight signals vcont vdd", "fail"), ("vcont disp backlight signals vdd", "fail")])
def test_an_emergency_stop_is_named_and_has_its_own_order(check, order, result):
    down = {step: 0.2 * index for index, step in enumerate(order.split())}
    verdict = check(KCG057, (life(KCG057, slow_lines(), down), 4000000))
    assert rule(verdict, "steps out of order in an emergency stop")["result"] == result
    assert verdict["result"] == result
    assert result == "fail" or rule(verdict, "from DISP off to VCONT off")["result"] == "unjudged"


def test_steps_that_do_not_wait_are_no_emergency_stop_in_the_usual_order(check):
    down = {step: ms / 100 for step, ms in DOWN.items()}
    failed = results(check(KCG057, (life(KCG057, slow_lines(), down), 1000000)), "fail")
    assert "from DISP off to VCONT off" in failed


def test_complete_wants_every_rule_and_names_the_missing_recording(check):
    bus, power = (pi4(KCG057), CHEAP), life(KCG057, slow_lines())
    alone = check(KCG057, bus, flags=["--complete"])
    assert (alone["pass"], alone["complete"]) == (False, False) and not results(alone, "unsure")
    assert [need["lines"] for need in alone["needed"]] == \
        [["LOAD", "VDD", "VCONT", "DISP", "backlight"]] * 2

    # No capture has both the signals and VCONT.
    halves = [(power.only(lines), 1000000) for lines in (["VDD", "LOAD"], ["VCONT", "DISP", "BL"])]
    assert check(KCG057, bus, *halves)["pass"]
    apart = check(KCG057, bus, *halves, flags=["--complete"])
    assert [need["lines"] for need in apart["needed"]] == [["LOAD", "VCONT"]] * 2

    whole = check(KCG057, bus, (power, 1000000), flags=["--complete"])
    assert whole["pass"] and whole["complete"] and not whole["needed"]
    assert rule(whole, "DISP without VCONT")["file"] == whole["captures"][1]["file"]


@pytest.mark.parametrize("vdd_off,failed", [(42, []), (1030, ["t3, from their end to VDD's"])])
def test_two_captures_clear_a_tft(check, vdd_off, failed):
    syncs = Tft(lines=525).signals().only(["Hsync", "Vsync", "ENAB"])
    power = life(TCG057, shifted(syncs, -4 * LINES.period)._replace(end=525 * 858 * LINES.period),
                 {"backlight": 0, "signals": 21, "vdd": vdd_off},
                 {"vdd": 0, "signals": 21, "backlight": 72})
    verdict = check(TCG057, (LINES.signals(), 100000000), (power, 2000000), flags=["--complete"])
    assert verdict["complete"] and list(results(verdict, "fail")) == failed


def test_only_a_faster_capture_of_the_same_lines_settles_a_doubt(check):
    bus = SMALL_BUS._replace(period=1e10 / CHEAP, setup=80).signals()
    one, other = (bus.only(["CP", "LOAD", "FRM", line]) for line in ("D0", "D1"))
    assert check(SMALL, (one, CHEAP), (one, 200000000))["pass"]
    assert check(SMALL, (one, CHEAP), (other, 200000000))["result"] == "unsure"
    assert check(SMALL, (one, CHEAP), (SMALL_BUS.signals(), CHEAP))["result"] == "unsure"
    broken = SMALL_BUS._replace(cps=15).signals()
    assert check(SMALL, (broken, CHEAP), (one, 200000000))["result"] == "fail"


def test_each_file_may_have_its_own_channels(tmp_path):
    bus = SMALL_BUS.signals()
    first, second = (analyser.save(tmp_path / f"{names[0]}.sr", bus.only(names).named("ab"), CHEAP)
                     for names in (["CP", "LOAD"], ["LOAD", "FRM"]))
    verdict = capturing.report("check", capturing.flag(SMALL, tmp_path), "--no-m", "-lCP=a,LOAD=b",
                               first, "-lLOAD=a,FRM=b", second)
    assert [each["lines"] for each in verdict["captures"]] == [
        {"CP": "a", "LOAD": "b"}, {"LOAD": "a", "FRM": "b"}]
    assert verdict["pass"] and not any("M's" in name for name in results(verdict, "unjudged"))
    assert capturing.run("identify", first, second)[0] == 2
