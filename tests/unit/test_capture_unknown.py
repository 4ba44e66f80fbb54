# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-capture identify, on TFTs and on STN buses that are not as tidy as our own."""
import functools
import random

import numpy as np
import pytest

import capturing
from board.roots import PiOs
from model import analyser, generic
from model.timing import Timing

VGA = Timing(25175000, 640, 16, 96, 48, 480, 10, 2, 33)
WVGA = Timing(33260000, 800, 41, 127, 88, 480, 10, 2, 33)
SYNCS = ["Hsync", "Vsync", "ENAB"]


def identify(folder, signals, hz, *flags, kind="sr"):
    return capturing.report("identify", *flags, analyser.save(folder / f"a.{kind}", signals, hz))


@pytest.mark.parametrize("seed", range(8))
def test_an_unknown_tft(tmp_path, seed):
    """With any polarities, on channels in any order, beside data lines and hum."""
    rng = random.Random(seed)
    timing = Timing(rng.randint(2000, 20000) * 1000, rng.randint(60, 120), rng.randint(0, 20),
                    rng.randint(1, 20), rng.randint(0, 20), rng.randint(30, 60), rng.randint(0, 9),
                    rng.randint(1, 9), rng.randint(0, 9))
    active = {name: rng.randint(0, 1) for name in analyser.TFT_ACTIVE}
    signals = analyser.tft_syncs(timing, active, 3.3)
    enab = signals.lines["ENAB"][signals.lines["ENAB"] > 0]
    signals.lines.update(bar=enab + np.resize([1, -1], len(enab)) * 9e9 / timing.clock,
                         hum=np.arange(3e4, signals.end, 2.1e5))
    order = rng.sample(list(signals.lines), len(signals.lines))
    found = identify(tmp_path, signals.only(order).named("abcdef"),
                     rng.randint(4, 9) * 10**6 * (1 + timing.clock // 10**6),
                     kind=rng.choice(("sr", "vcd", "csv")))
    assert found["timing"] == analyser.tft_properties(timing, active)
    assert found["lines"] == {name: "abcdef"[order.index(name)] for name in ["CK", *SYNCS]}
    assert found["width_is_sure"] and not found["alternatives"]


@pytest.mark.parametrize("timing,lines,flags,others", [
    (VGA, SYNCS, [], [800]), (VGA, ["CK", *SYNCS], [], []), (WVGA, ["CK", *SYNCS], [], []),
    (WVGA, SYNCS, ["--width=800"], []),
    # The alias is a clean clock of 6 MHz, and every length is a whole number of its periods.
    (Timing(30000000, 800, 40, 50, 40, 480, 13, 3, 29), ["CK", *SYNCS], [], [])])
def test_a_tft_at_24_million_samples(tmp_path, timing, lines, flags, others):
    signals = analyser.tft_syncs(timing, frames=1.2, clock="CK" in lines)
    found = identify(tmp_path, signals, 24000000, *flags)
    wanted = analyser.tft_properties(timing)
    del wanted["pixelclk-active"]
    assert found["timing"] == wanted
    assert found["width_is_sure"] == bool(flags)
    assert set(others) <= {other["width"] for other in found["alternatives"]}
    assert "pixelclk-active cannot be told" in " ".join(found["notes"])


def test_what_a_tfts_capture_lacks_is_named(tmp_path):
    signals = analyser.tft_syncs(VGA._replace(vactive=333), clock=False)

    def said(signals, *flags):
        status, text = capturing.run("identify", *flags,
                                     analyser.save(tmp_path / "a.vcd", signals, 24000000))
        assert status == 1
        return text

    assert "333 rows at 83.25 Hz, whose width cannot be told; give it with --width" in said(signals)
    assert "Record all three" in said(signals.only(["Hsync", "ENAB"]), "-lDE=ENAB")
    starts = signals.lines["Hsync"][1::2]
    signals.lines["ENAB"] = np.add.outer(starts, [6000, 30000]).ravel()
    assert "active in every line" in said(signals)


def test_a_tfts_command_makes_an_overlay_that_the_capture_passes(tmp_path):
    timing = Timing(9000000, 96, 2, 41, 2, 40, 2, 10, 2)
    signals = analyser.tft_syncs(timing, {"hsync-active": 1, "de-active": 0}, 4)
    found = identify(tmp_path, signals, 1000000000)
    overlay = PiOs(tmp_path / "root").overlay(found["overlay"], *found["parameters"].split())
    status, said = capturing.run("check", "-p", overlay, tmp_path / "a.sr")
    assert status == 0, said


PANEL = generic.by_parameters("mono-4 width=160 height=80 frame-min=65 frame-hz=75 frame-max=85 "
                              "cp-max-hz=1000000 constant-load vlcd")


@functools.cache
def bus():
    return capturing.sent(PANEL, capturing.scenery(PANEL, 1), count=5)[0]


def with_lines(**lines):
    return analyser.Signals(bus().lines | lines, bus().end)


@pytest.mark.parametrize("spoil,note", [
    (lambda: with_lines(X=np.arange(3e6, bus().end, 1e7)), "X is not in step"),
    (lambda: with_lines(X=np.sort(np.random.default_rng(1).uniform(0, bus().end, 5000))),
     "X is not in step"),
    *((lambda line=line: bus().turned(line, *bus().lines["CP"][9001] + [180, 222]),
       f"{line} has glitches") for line in ("CP", "LOAD", "FRM", "D2"))],
    ids=["hum", "floating", "CP", "LOAD", "FRM", "D2"])
def test_a_bad_probe_does_not_change_the_description(tmp_path, spoil, note):
    clean, found = (identify(tmp_path, signals, 24000000) for signals in (bus(), spoil()))
    assert [found[key] for key in ("parameters", "data")] == [clean["parameters"], PANEL.data_lines]
    assert note in " ".join(found["notes"])


def machine(picture, spare, load, m_rows=0):
    """A mono-4 bus whose CP never pauses. LOAD's edges count periods from the last data's CP."""
    rows, cps = picture.shape[0], picture.shape[1] // 4
    data = np.pad(picture.reshape(rows, cps, 4) @ [8, 4, 2, 1], ((0, 0), (0, spare)), "edge")
    words = np.tile(data, (4, 1)).repeat(8, axis=1)
    row, step = np.indices(words.shape)
    late = (step - 8 * (cps - 1 + load[0])) % words.shape[1]
    words |= ((step % 8 < 4) << 4 | (late < 8 * (load[1] - load[0])) << 5 |
              ((row - (step < 40)) % rows == 0) << 6 | (row // (m_rows or 10**6) % 2) << 7)
    return analyser.of_words(words.ravel(), 8000000, {f"ch{n}": n for n in range(8)})


@pytest.mark.parametrize("spare,load", [(4, (1, 5)), (1, (1, 2)), (0, (0, 0.75))])
def test_a_cp_that_runs_on_under_load(tmp_path, spare, load):
    dots = capturing.scenery(PANEL, 1)[..., 0] & 1
    found = identify(tmp_path, machine(dots, spare, load), 24000000)
    assert [found[key] for key in ("bus", "width", "height", "load", "data")] == [
        "mono-4", 160, 80, "ch5", ["ch0", "ch1", "ch2", "ch3"]]
    assert "CP never pauses" in " ".join(found["notes"])


def test_m_beside_stripes(tmp_path):
    y, x = np.indices((80, 160))
    found = identify(tmp_path, machine((x // 37 + y // 10) % 2, 0, (0.625, 0.875), 13), 24000000)
    assert (found["bus"], found["m"]) == ("mono-4", "ch7")


@pytest.mark.parametrize("hz", [24000000, 25000000, 100000000])
def test_a_capture_passes_its_own_description(tmp_path, hz):
    """The machine's times are short, its LOAD comes long after CP, and its edges jitter."""
    noise = np.random.default_rng(hz)
    words = np.pad((capturing.scenery(PANEL, 1)[..., 0] & 1).reshape(80, 40, 4) @ [8, 4, 2, 1],
                   ((0, 0), (0, 600)), "edge")
    words = np.tile(words, (4, 1)).repeat(2, axis=1)
    row, step = np.indices(words.shape)
    words |= (((step < 80) & (step % 2 == 0)) << 4 | ((1276 <= step) & (step < 1278)) << 5 |
              (row % 80 == 1) << 6)
    lanes = dict(zip("D0 D1 D2 D3 CP LOAD FRM".split(), range(7)))
    signals = analyser.of_words(words.ravel(), 9216000, lanes).warped(
        lambda times: times + noise.uniform(-1, 1, times.shape) * 8e7 / hz)
    found = identify(tmp_path, signals, hz)
    panel = generic.by_parameters(found["parameters"] + " vlcd")
    status, said = capturing.run("check", capturing.flag(panel, tmp_path), tmp_path / "a.sr")
    assert status == 0, said

    # The limits give way only as far as the sampling forces them to.
    assert 4608000 <= panel.tree["kyo,cp-max-hz"] <= 1.05 * 4608000
    for name, ns in ("cp-pulse", 108.5), ("load-high", 217), ("load-gap", 217):
        assert ns - 2.2e9 / hz <= panel.tree[f"kyo,{name}-ns"] <= ns
