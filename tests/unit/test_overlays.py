# SPDX-License-Identifier: GPL-2.0-only
"""Every overlay on the real boards' trees, built from the kernels' sources."""
import re

import numpy as np
import pytest

import checks
import native
from board import fdt, schema, trees
from board.headers import BOARDS, TREES, merge, reference
from board.host import ROOT, Failed, run
from board.kernels import ALL, source
from model import glass
from model.datasheets import KCG057, PANELS, STNS, TFTS


def check_all(folder, base, board):
    variants = [(panel, "") for panel in PANELS]
    variants += [(tft, "-rgb666") for tft in TFTS if board in BOARDS]
    merged = [merge(folder, base, board, *variant) for variant in variants]
    for path, (panel, bus) in zip(merged, variants):
        assert "kyo" not in run("dtc", "-I", "dtb", "-o", "/dev/null", path)
        if board in BOARDS:
            tree = BOARDS[board](path)
            wires, claims = tree.wires(panel), tree.claims()
            assert wires == reference(folder, board, panel, bus).wires(panel)
            assert {pin: claims[pin] for pin in wires.values()
                    if len(claims[pin]) != 1} == {}
    return merged


@pytest.mark.parametrize("name", TREES)
@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_overlays_fit(tmp_path, kernel, name):
    check_all(tmp_path, trees.board(source(kernel), name, False), TREES[name])
    merged = check_all(tmp_path, trees.board(source(kernel), name),
                       TREES[name])
    assert kernel != "6.12" or schema.complaints(*merged) == []


@pytest.mark.parametrize("kernel", ["stock-6.1", "stock-6.12"])
def test_debians_beaglebone_tree(tmp_path, kernel):
    assert ALL[kernel].source
    assert check_all(tmp_path, next(ALL[kernel].package.rglob(
        "am335x-boneblack.dtb")), "bbb")


def test_a_doubly_claimed_pin_is_seen(tmp_path):
    base = trees.board(source("6.12"), "bcm2837-rpi-3-b")
    tree = BOARDS["rpi"](trees.apply(base, "rpi", TFTS[0], tmp_path / "a.dtb",
                                     '&uart1 { status = "okay"; };'))
    assert len(tree.claims()["GPIO 14"]) == 2


def test_the_script_loses_nothing(tmp_path):
    base = trees.board(source("6.12"), "am335x-boneblack", False)
    for overlay, output, message in (
            ("rpi", tmp_path / "out.dtb", "another board"),
            ("bbb", base, "name another output")):
        with pytest.raises(Failed, match=message):
            run(trees.APPLY, base, trees.overlay(overlay, KCG057), output)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.parametrize("panel", PANELS)
def test_the_lowest_step_keeps_the_tube_lit(tmp_path, board, panel):
    levels = reference(tmp_path, board, panel).root["backlight"].cells(
        "brightness-levels")
    least, full = panel.tube_ma
    assert levels[0] == 0 and levels[1] / levels[-1] >= least / full


@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.parametrize("panel", STNS)
def test_the_carrier_suits_the_soc(tmp_path, board, panel):
    root = reference(tmp_path, board, panel).root
    vblank, = root["stn-controller"].cells("kyo,min-vblank") or [1]
    lanes = trees.lanes(root)
    picture = checks.pattern(panel, "bars")
    t, (frame,) = native.encode(panel, picture, lanes, phases=1, vblank=vblank)
    assert np.array_equal(255 * glass.watch(panel, frame, t, lanes), picture)
    # tilcdc_crtc_mode_valid(), and the size that a Pi 3's vc4 allows.
    assert t.hactive % 16 == 0 and max(t.hactive, t.vactive) <= 2048
    assert min(t.hfront, t.hsync, t.hback, t.vsync) >= 1


@pytest.mark.parametrize("panel", [TFTS[0], KCG057])
def test_pi_parameters_name_real_properties(panel):
    overlay = fdt.load(trees.overlay("rpi", panel))
    manual = (ROOT / "Documentation/boards.md").read_text()
    known = "".join(path.read_text() for path in schema.BINDINGS)
    for name, value in overlay["__overrides__"].properties.items():
        target = overlay.by_phandle()[int.from_bytes(value[:4], "big")]
        key, offset = re.match(r"([^:?]+):?(\d*)", value[4:].decode()).groups()
        present = target.properties.get(key)
        assert len(present) > int(offset) if present else f"  {key}:" in known
        assert f"`{name}" in manual
