# SPDX-License-Identifier: GPL-2.0-only
"""Every overlay on the real boards' trees, built from the kernels' sources."""
import os
import re
import shutil

import pytest

import checks
from board import fdt, schema, trees
from board.headers import BOARDS, TREES, RaspberryPi5, beagleboard, merge, pi5, reference
from board.headers import base as base_of
from board.host import Failed, run
from board.kernels import ALL, MAIN, source
from model.datasheets import KCG057, PANELS, TFTS
from model.generic import MONO


def check_all(folder, base, board):
    variants = [(panel, "") for panel in PANELS]
    variants += [(MONO, "")] * (board in ("rpi", "beaglebone"))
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
            assert board == "rpi" or tree.driven_low() == tree.PULLED_UP & {*wires.values()}
    return merged


@pytest.mark.parametrize("name", TREES)
@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_overlays_fit(tmp_path, kernel, name):
    for board in TREES[name]:
        check_all(tmp_path, trees.board(source(kernel), name, False), board)
        merged = check_all(tmp_path, trees.board(source(kernel), name), board)
        assert kernel != MAIN or schema.complaints(*merged) == []


@pytest.mark.parametrize("kernel,name", [
    ("stock-6.1", "am335x-boneblack"), ("stock-6.12", "am335x-boneblack"),
    ("stock-arm64", "bcm2837-rpi-3-b"), ("stock-arm64", "bcm2711-rpi-4-b")])
def test_debians_own_trees(tmp_path, kernel, name):
    assert ALL[kernel].tree
    for board in TREES[name]:
        assert check_all(tmp_path, next(ALL[kernel].package.rglob(f"{name}.dtb")), board)


@pytest.mark.parametrize("board", ["beaglebone", "bbb"])
@pytest.mark.parametrize("cells", [1, 2])
def test_beagleboard_orgs_trees(tmp_path, board, cells):
    for path in check_all(tmp_path, beagleboard(tmp_path, cells), board):
        lcdc = next(node for node in fdt.load(path).walk() if node.name == "lcdc@0")
        assert lcdc.enabled and lcdc["port"]["endpoint@0"].cells("remote-endpoint")


@pytest.mark.parametrize("panel", PANELS)
def test_no_beaglebone_control_pin_floats_from_reset(tmp_path, panel):
    new, old = (reference(tmp_path, board, panel).wires(panel) for board in ("beaglebone", "bbb"))
    assert new == old | {"VDD": "P8.14"} and "P9.15" not in new.values()


@pytest.mark.parametrize("panel", [*PANELS, MONO])
def test_the_pi_5_has_the_same_wiring(tmp_path, panel):
    tree = RaspberryPi5(merge(tmp_path, pi5(tmp_path), "rpi5", panel))
    assert tree.wires(panel) == reference(tmp_path, "rpi", panel).wires(panel)
    glass_node = tree.root["panel"]
    assert set(tree.state(glass_node).values()) == {"gpio"}
    assert set(tree.state(glass_node, 1).values()) == {"dpi"}
    assert tree.root["axi"]["rp1"]["dpi@148000"].enabled


def test_the_wrong_pi_overlay_fails_with_its_cause(tmp_path):
    for tree, board, cause in (
            (pi5(tmp_path), "rpi", "lacks the node /soc/dpi@7e208000: a Pi 5 needs .*rpi5"),
            (base_of("rpi"), "rpi5", "lacks the label rp1_.*: the overlay is for a Pi 5")):
        with pytest.raises(Failed, match=cause):
            merge(tmp_path, tree, board, KCG057)


def test_the_tree_follows_a_kernel_upgrade(tmp_path):
    def install(folder, model):
        tree = root / "usr/lib" / folder / "am335x-boneblack.dtb"
        tree.parent.mkdir(parents=True)
        shutil.copy(trees.board(source(MAIN), "am335x-boneblack", False), tree)
        run("fdtput", "-ts", tree, "/", "model", model)
        return tree

    def upgrade():
        text = run("run-parts", "--exit-on-error", root / "etc/kernel/postinst.d", env=env)
        tree = fdt.load(output)
        assert "panel" in tree.children
        return tree.strings("model")[0], text

    root, output = tmp_path / "it's a root", tmp_path / "it's a tree"
    env = dict(os.environ, KYOCERA_ROOT=str(root))
    trees.merge("--keep", install("linux-image-6.1.0-9-armmp", "first"),
                trees.overlay("beaglebone", KCG057), output, env=env)
    install("linux-image-6.1.0-10-armmp/ti/omap", "second")
    assert upgrade() == ("second", "")
    install("modules/7.2.0-armmp/dtb", "third")
    install("linux-image-6.12.0-armmp", "older")
    assert upgrade() == ("third", "")

    install("modules/7.3.0-armmp/dtb", "broken").write_text("nonsense")
    model, text = upgrade()
    assert model == "third" and "not a readable device tree" in text

    trees.merge("--forget", env=env)
    assert not list((root / "etc/kernel/postinst.d").iterdir())


def test_a_doubly_claimed_pin_is_seen(tmp_path):
    base = trees.board(source("6.12"), "bcm2837-rpi-3-b")
    tree = BOARDS["rpi"](trees.apply(base, "rpi", TFTS[0], tmp_path / "a.dtb",
                                     '&uart1 { status = "okay"; };'))
    assert len(tree.claims()["GPIO 14"]) == 2


def test_the_script_loses_nothing(tmp_path):
    base = trees.board(source("6.12"), "am335x-boneblack", False)
    for overlay, output, message in (
            ("rpi", tmp_path / "out.dtb", "lacks the label .*another board"),
            ("bbb", base, "name another output")):
        with pytest.raises(Failed, match=message):
            trees.merge(base, trees.overlay(overlay, KCG057), output)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.parametrize("panel", PANELS)
def test_the_lowest_step_keeps_the_tube_lit(tmp_path, board, panel):
    levels = reference(tmp_path, board, panel).root["backlight"].cells(
        "brightness-levels")
    least, full = panel.tube_ma
    assert levels[0] == 0 and levels[1] / levels[-1] >= least / full


@pytest.mark.parametrize("board,panel,bus", [
    ("rpi", TFTS[0], ""), ("rpi", TFTS[0], "-rgb666"), ("rpi", KCG057, ""), ("rpi5", KCG057, "")])
def test_pi_parameters_name_real_properties(board, panel, bus):
    overlay = fdt.load(trees.overlay(board, panel, bus))
    known = re.findall(r'^  "?([^\s":]+)"?:', "".join(
        path.read_text() for path in schema.BINDINGS), re.M)
    for name, value in overlay["__overrides__"].properties.items():
        target = overlay.by_phandle()[int.from_bytes(value[:4], "big")]
        key, offset = re.match(r"([^:?\0]+):?(\d*)", value[4:].decode()).groups()
        present = target.properties.get(key)
        assert len(present) > int(offset) if present else any(
            re.fullmatch(pattern, key) for pattern in known), name
