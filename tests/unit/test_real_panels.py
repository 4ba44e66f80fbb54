# SPDX-License-Identifier: GPL-2.0-only
"""The manual's real panels, through kyocera-setup and the generic overlays."""
import random
import re

import pytest

import checks
import manual
import native
from board import schema
from board.headers import BOARDS
from board.roots import BeagleBoardOrg, PiOs
from model import generic, glass

REAL = manual.real_panels()


def set_up(folder, system, kind, parameters):
    root = system(folder / system.__name__)
    said = root.ok(kind, *parameters.split())
    return said, root.booted(folder / f"{system.board}.dtb")


def assert_wired(said, board, panel):
    wires, claims = board.wires(panel, generic=True), board.claims()
    printed = dict(re.findall(r"^  (\S.*?)  +(GPIO \d+|P[89]\.\d+)", said, re.M))
    assert {name.replace("VLCD control", "VCONT"): pin for name, pin in printed.items()} == wires
    assert [pin for pin in wires.values() if len(claims[pin]) != 1] == []
    return wires


@pytest.mark.parametrize("name", REAL)
def test_each_is_described_and_wired(tmp_path, name):
    panel, merged = generic.by_parameters(REAL[name]), []
    for system in PiOs, BeagleBoardOrg:
        said, path = set_up(tmp_path, system, "generic-stn", REAL[name])
        board = BOARDS[system.board](path)
        wanted = generic.files({key: value for key, value in panel.tree.items()
                                if key.startswith("kyo,")})
        assert {key: value for key, value in board.root["panel"].properties.items()
                if key.startswith("kyo,")} == wanted
        wires = assert_wired(said, board, panel)
        assert [line in wires for line in ("M", "DISP", "VCONT")] == [
            " m " in REAL[name], "no-disp" not in REAL[name], bool(panel.vcont)]
        assert system is PiOs or board.driven_low() >= board.PULLED_UP & {*wires.values()}
        merged.append(path)
    assert schema.complaints(*merged) == []


@pytest.mark.parametrize("name", REAL)
def test_each_has_a_carrier_at_a_pis_clocks(name):
    """Whole shares of its two sources, with the three idle lines that it wants."""
    panel, shown = generic.by_parameters(REAL[name]), 0
    lanes = random.Random(name).sample(range(24), 4 + len(panel.data_lines))
    wiring = glass.Wiring(*lanes[:3], tuple(lanes[4:]), m=lanes[3] if " m " in REAL[name] else None)
    card = checks.pattern(panel)
    for clock in 54000000 // 6, 54000000 // 3, 54000000 // 2, 750000000 // 15:
        try:
            timing, frames = native.encode(panel, card, wiring, clock=clock, vblank=3, phases=3)
        except native.Refused:
            continue
        checks.assert_dithered([glass.watch(panel, frame, timing, wiring) for frame in frames],
                               glass.luminance(card) if panel.mono else card, blocks=False)
        shown += 1
    assert shown


@pytest.mark.parametrize("system", [PiOs, BeagleBoardOrg])
def test_a_tft_with_disp_and_reset(tmp_path, system):
    said, path = set_up(tmp_path, system, "generic-tft", manual.tft_parameters() + " reset")
    board = BOARDS[system.board](path)
    assert {"DISP", "RESET"} <= assert_wired(said, board, generic.TFT_WITH_PINS).keys()
    assert board.root["panel"]["panel-timing"].cells("hsync-len") == [41]
    assert schema.complaints(path) == []


@pytest.mark.parametrize("parameters,status,cause", [
    ("", 2, "kyo,stn-bus is required"),
    (REAL["KL6448"].replace("vlcd", ""), 2, "vlcd-supply or a source of VCONT"),
    (REAL["KL6448"].replace("width=640", "width=642"), 2, "the width is 642, allowed"),
    (REAL["LM641541"] + " vcont=-23000000", 2, "is -23000000, allowed: -22000000 to -18000000"),
    (REAL["LM641541"].replace("vlcd-at-100=-25", "vlcd-at-100=-21"), 2, "a span that holds"),
    (REAL["KL6448"].replace("vdd=5", "vdd=12"), 2, "is 12000000 uV, allowed: 3000000 to 55"),
    (REAL["KL6448"] + " vlcd-off-delay-ms=5000", 2, "is 5000, allowed: 1 to 1000"),
    (REAL["LM8V31"] + " disp-on-delay-ms=20", 2, "is 20, allowed: 29 to 1000"),
    (REAL["LM8V31"] + " vcont-on-delay-ms=20", 2, "needs a source of VCONT"),
    (REAL["LM8V31"] + " alternate-bytes", 2, "needs an odd/even bus"),
    (REAL["KL6448"] + " clock-frequency=3000000", 2, "no carrier"),
    (REAL["F-51543NFU"] + " mono-8 mono-4", 2, "has 8 lanes, and .* needs 4"),
    (REAL["KL6448"] + " gamma=20", 2, "is 20, allowed: 30 to 400"),
    (REAL["LM8V31"] + " m", 2, "lane 20 is used twice")])
def test_a_wrong_description_changes_nothing(tmp_path, parameters, status, cause):
    assert re.search(cause, PiOs(tmp_path).refused("generic-stn", *parameters.split(),
                                                   status=status))
