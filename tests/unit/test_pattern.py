# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-pattern without hardware: its pictures, its errors, its help."""
import json
import re
import subprocess

import numpy as np
import pytest

import checks
import native
from board import product
from board.host import ROOT, run
from model import glass
from model.datasheets import PANELS, STNS, TCG057, TFTS

SOLIDS = dict(black=0, white=0xffffff, grey=0x808080, red=0xff0000,
              green=0xff00, blue=0xff, cyan=0xffff, magenta=0xff00ff,
              yellow=0xffff00)


def words(panel, *arguments):
    return glass.words(checks.pattern(panel, *arguments))


def help_text():
    return run(product.host_pattern(), "--help")


@pytest.mark.parametrize("panel", PANELS)
def test_card(panel):
    card = words(panel)
    assert card.shape == (panel.height, panel.width)
    for turned in (card, card[::-1], card.T, card.T[::-1]):
        assert (turned[0] == 0xffffff).all() and not turned[1, 1:-1].any()
    assert [card[3, 3], card[3, -4], card[-4, 3], card[-4, -4]] == [
        SOLIDS[name] for name in ("red", "green", "blue", "white")]


def test_solids_bars_ramps_and_checker():
    for name, colour in SOLIDS.items():
        assert (words(TCG057, name) == colour).all()
    assert list(words(TCG057, "bars")[-1, 40::80]) == [
        SOLIDS[name] for name in
        "white yellow cyan green magenta red blue black".split()]
    for row, unit in zip(words(TCG057, "ramps")[::120],
                         (0x10000, 0x100, 1, 0x10101)):
        assert list(dict.fromkeys(row)) == [unit * n for n in range(256)]
    assert np.array_equal(words(TCG057, "checker") == 0,
                          np.indices((480, 640)).sum(axis=0) % 2)


@pytest.mark.parametrize("panel", TFTS)
def test_each_tft_band_lights_one_line(panel):
    rows = [(2 * band + 1) * panel.height // 36 for band in range(18)]
    assert list(words(panel, "wiring")[rows, 150]) == [
        1 << bit for bit in range(23, -1, -1) if bit % 8 >= 2]


@pytest.mark.parametrize("bus,buffer", [
    ("rgb565", "XBGR8888"), ("rgb565-cpadhi", "XRGB8888"), ("rgb666", "RGB565")])
def test_no_tft_band_is_dark_with_16_bits(tmp_path, bus, buffer):
    (tmp_path / "compatible").write_text(f"kyo,{TCG057.name}\0")
    (tmp_path / "kyo,bus-format").write_text(f"{bus}\0")
    picture = words(TCG057, "--panel", tmp_path, "-f", buffer, "wiring") & 0xf8fcf8
    bands = picture[15::30]
    assert list(bands[:, 150]) == [1 << bit for bit in range(23, -1, -1) if 0xf8fcf8 >> bit & 1]
    # The stripes on the right differ in the band's own line, and in no other.
    assert list(bands[:, -1] ^ bands[:, -9]) == list(bands[:, 150])


@pytest.mark.parametrize("panel", STNS)
def test_each_stn_band_dies_with_one_line(panel):
    lines = len(panel.data_lines)
    wiring = glass.Wiring(16, 17, 18, tuple(range(lines)))
    timing, (frame,) = native.encode(panel, checks.pattern(panel, "wiring"),
                                     wiring, phases=1)
    labels = [f"{bus}{n}" for n in range(7, -1, -1) for bus in ("OD", "ED")] \
        if panel.bus == "odd-even" else \
        panel.data_lines[7::-1] + panel.data_lines[:7:-1]
    for lane, name in enumerate(panel.data_lines):
        dots = glass.watch(panel, frame & ~np.uint32(1 << lane), timing, wiring)
        assert [label for band, label in enumerate(labels) if not dots[
            (2 * band + 1) * panel.height // (2 * lines),
            panel.width // 2:].any()] == [name]


@pytest.mark.parametrize("panel", PANELS)
def test_every_pattern_draws_and_differs(panel):
    names = re.findall(r"^  ([a-z]+) ", help_text(), re.M)
    assert len({words(panel, name).tobytes() for name in names}) == 18


@pytest.mark.parametrize("arguments,status,message", [
    ("--frob", 2, "unknown flag --frob; see --help"),
    ("-x", 2, "unknown flag -x"),
    ("smpte", 2, "unknown pattern 'smpte'; --help"),
    ("bars card", 2, "two patterns"),
    ("--flip --check", 2, "two actions"),
    ("--save --flip", 2, "two actions"),
    ("--save --keep-hours", 2, "two actions"),
    ("--serial 7", 2, "belong to --factory"),
    ("--hours --interval 5", 2, "belongs to --keep-hours"),
    ("--keep-hours --interval 0", 2, "--interval is '0'; give seconds, 1 to"),
    ("--set-hours -1", 2, "--set-hours is '-1'; give hours, 0 to 1000000"),
    ("--set-hours 1,5", 2, "--set-hours is '1,5'"),
    ("--hours --state-dir=", 2, "--state-dir names a folder of 0 bytes, allowed: 1 to"),
    ("--hours", 3, "no panel is bound"),
    ("--factory --serial=", 2, "the serial number is '' (0 bytes)"),
    ("--factory --serial A\x1bB", 2, "the serial number is 'A?B'"),
    (f"--factory --serial {'7' * 65}", 2, "(65 bytes); give --serial 1 to 64 printable"),
    ("--png", 2, "--png needs a value"),
    ("-f YUYV", 2, "'YUYV'; use XRGB8888"),
    ("-d -1", 2, "is '-1'; give seconds, 0 to"),
    ("-d nan", 2, "is 'nan'"),
    ("-d 3s", 2, "is '3s'"),
    ("--panel KCG", 2, "unknown panel 'KCG'"),
    ("--png /nowhere/a.png", 3, "No such file or directory; give --png"),
    ("-D /nowhere", 3, "cannot open /nowhere"),
    ("-D /dev/null", 3, "'/dev/null' is not a display device"),
])
def test_errors_take_one_line(arguments, status, message):
    done = subprocess.run([product.host_pattern(), *arguments.split()],
                          capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr and done.stderr.count("\n") == 1


def test_a_factory_test_that_cannot_start_still_reports():
    serial = 'A "1" \\ $(x)'
    done = subprocess.run([product.host_pattern(), "--factory", "--json", "--serial", serial,
                           "-D", "/nowhere"], capture_output=True, text=True)
    report = json.loads(done.stdout)
    assert (done.returncode, report["serial"], report["result"], report["pass"]) == (
        3, serial, "incomplete", False)


def test_the_man_page_has_every_flag():
    page = (ROOT / "tests/pattern/kyocera-pattern.1").read_text()
    assert set(re.findall(r"--\w[\w-]*", page.replace("\\-", "-"))) == set(
        re.findall(r"--\w[\w-]*", help_text()))


@pytest.mark.parametrize("typed,offered", [
    ("--ins", "--inspect"), ("--kee", "--keep-hours"), ("wir", "wiring"), ("-f RGB", "RGB565"),
    ("--panel KH", "KHB104SV1AA-G81")])
def test_completion(typed, offered):
    assert run("bash", "-c", f""". tests/pattern/completion.bash
        COMP_WORDS=(k {typed}) COMP_CWORD={len(typed.split())}
        _kyocera_pattern "$0"; echo "${{COMPREPLY[@]}}" """,
               product.host_pattern(), cwd=ROOT) == offered + "\n"
