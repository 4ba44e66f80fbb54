# SPDX-License-Identifier: GPL-2.0-only
"""The touch controllers' overlays, beside the panels that the manual offers them for."""
import re

import pytest

from board import fdt, headers, product, trees
from board.host import run
from board.kernels import source
from board.roots import BeagleBoardOrg, BoneDebian, PiDebian, PiOs
from manual import MANUAL, table
from model.datasheets import KCG057, KHB104, TCG057

PIN = re.compile(r"GPIO \d+|P[89]\.\d+")
BONE_PADS = {"0x7c": "P8.26", "0x150": "P9.22", "0x154": "P9.21", "0x158": "P9.18",
             "0x15c": "P9.17", "0x178": "P9.20", "0x17c": "P9.19"}


def overlay(name):
    return product.overlays() / f"kyocera-touch-{name}.dtbo"


def manuals_pins(name):
    row, = (row for row in table(MANUAL / "touch.md", "1. Wire the controller")
            if f"`kyocera-touch-{name}`" in row["Overlay"])
    return {*PIN.findall(row["Controller's pins"])}


def controller(tree):
    node, = (node for node in tree.root.walk() if node.name.startswith("touchscreen@"))
    assert node.enabled
    return node


def pins(tree):
    """Those of the controller and of its bus."""
    found = {pin for node in (controller(tree), controller(tree).parent) for pin in (
        *tree.state(node), *(pin for name in node.properties if name.endswith(("gpio", "gpios"))
                             for pin in tree.gpios(node, name)))}
    return {BONE_PADS.get(pin, pin) for pin in found}


@pytest.mark.parametrize("name,board", [
    ("rpi-ads7846", "rpi"), ("rpi-tsc2007", "rpi"), ("rpi-tsc2007-tft", "rpi"),
    ("beaglebone-ads7846", "beaglebone"), ("beaglebone-tsc2007", "beaglebone")])
def test_the_manual_has_each_overlays_pins(tmp_path, name, board):
    path = trees.fdtoverlay(headers.base(board), overlay(name), tmp_path / "touch.dtb")
    tree = headers.BOARDS[board](path)
    node = controller(tree)
    assert pins(tree) == manuals_pins(name)
    assert [*node.cells("interrupt-parent"), node.cells("interrupts")[0], 1] == \
        (node.cells("pendown-gpio") or node.cells("gpios"))


def test_the_pi_5s_overlay_differs_only_in_the_label_of_its_bus():
    old, new = (fdt.load(overlay(f"{board}-ads7846"))["__fixups__"].properties
                for board in ("rpi", "rpi5"))
    assert new == {"spi0" if label == "spi" else label: uses for label, uses in old.items()}


@pytest.mark.parametrize("name,parameters,panel,arguments", [
    ("rpi-ads7846", "", KCG057, "pins=free"), ("rpi-tsc2007", "", KCG057, ""),
    ("rpi-tsc2007", ",touch-irq-gpio=1", KHB104, ""),
    ("rpi-tsc2007-tft", "", TCG057, "rl-gpio=none ud-gpio=none vq-gpio=none")])
def test_beside_a_panel_on_raspberry_pi_os(tmp_path, name, parameters, panel, arguments):
    root = PiOs(tmp_path)
    root.put(f"boot/firmware/overlays/{overlay(name).name}", overlay(name).read_bytes())
    root.put(root.config, f"dtoverlay={overlay(name).stem}{parameters}\n{root.TEXT}")
    if arguments:
        assert overlay(name).stem in root.refused(panel.part)
    said = root.ok(panel.part, *arguments.split())
    taken = {"GPIO 1", "GPIO 2", "GPIO 3"} if parameters else manuals_pins(name)
    assert not taken & {*re.findall(r"^  .{18}(GPIO \d+)", said, re.M)}
    assert "cannot follow" not in said and "touchscreen" not in said


def test_beside_a_panel_on_beagleboard_orgs_image(tmp_path):
    root, file = BeagleBoardOrg(tmp_path), overlay("beaglebone-ads7846")
    root.put(f"lib/firmware/{file.name}", file.read_bytes())
    root.put(root.config, f"{root.TEXT}uboot_overlay_addr4={file.name}\n")
    assert "cannot follow" not in root.ok(KHB104.part)


@pytest.mark.parametrize("kind,chip,arguments", [
    (PiDebian, "ads7846", "pins=free"), (BoneDebian, "ads7846", ""), (BoneDebian, "tsc2007", "")])
def test_inside_the_panels_overlay_on_debian(tmp_path, kind, chip, arguments):
    root = kind(tmp_path / "root")
    define, include = re.search(r"```dts\n(.*)\n(.*)", (MANUAL / "touch.md").read_text()).groups()
    lines = f"{define * (chip == 'ads7846')}\n{include.replace('rpi', root.board)}"
    root.ok(trees.changed_overlay(root.board, KCG057, lines, tmp_path / "own.dtbo"),
            *arguments.split())
    tree = headers.BOARDS[root.board](root.booted(None))
    assert controller(tree).strings("compatible") == [f"ti,{chip}"]
    assert len(tree.wires(KCG057)) == 16
    assert not manuals_pins(f"{root.board}-{chip}") & {*tree.wires(KCG057).values()}


@pytest.mark.parametrize("kernel,chip,binding", [
    ("6.12", "ads7846", "ti,ads7843"), ("7.2", "tsc2007", "ti,tsc2007")])
def test_the_kernels_binding_accepts_the_node(tmp_path, kernel, chip, binding):
    """Linux 6.12 has no schema for the TSC2007.

    Debian 12's dt-schema wants 32 bits in every property that ends in -ohms, and the ADS7846's
    have 16. So the test renames those, in the binding and in the tree alike.
    """
    def copy(file, target):
        target.write_bytes(file.read_bytes().replace(
            b"plate-ohms", b"plate-size" if chip == "ads7846" else b"plate-ohms"))

    def complaints(path):
        said = run("dt-validate", "-s", tmp_path / "schema.json", "-l", binding, path)
        return [line for line in said.splitlines() if ": touchscreen@" in line]

    theirs, folder = source(kernel) / "Documentation/devicetree/bindings", tmp_path / "bindings"
    wanted = [f"input/touchscreen/{binding}.yaml"]
    for name in wanted:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        copy(theirs / name, folder / name)
        for root, target in re.findall(r"\$ref: (/schemas/)?(\S+\.yaml)",
                                       (theirs / name).read_text()):
            file = theirs / target if root else (theirs / name).parent / target
            if file.exists() and str(file.relative_to(theirs)) not in wanted:
                wanted.append(str(file.relative_to(theirs)))
    assert run("dt-mk-schema", "-j", "-o", tmp_path / "schema.json", folder) == ""

    for board in ("rpi", "beaglebone"):
        path = trees.fdtoverlay(headers.base(board), overlay(f"{board}-{chip}"), tmp_path / "a.dtb")
        copy(path, path)
        assert complaints(path) == []

    run("fdtput", path, *fdt.load(path)["__symbols__"].strings("kyo_touch"), "ti,misspelt", 1)
    assert complaints(path)
