# SPDX-License-Identifier: GPL-2.0-only
"""The manual agrees with the product."""
import re

import numpy as np
import pytest
from PIL import Image

import checks
from board import controllers, fdt, product, schema, trees
from board.headers import reference
from board.host import ROOT
from manual import MANUAL, table
from model import datasheets
from model.generic import MONO

PIN = re.compile(r"GPIO \d+|P[89]\.\d+")


@pytest.mark.parametrize("panel", [*datasheets.PANELS, MONO])
def test_wiring_tables_agree_with_the_overlays(tmp_path, panel):
    rows = table(MANUAL / "other-panels.md", "An overlay of your own") if panel is MONO else \
        table(MANUAL / f"panels/{panel.name}.md", "Connector and wiring")
    columns = {"Raspberry Pi": ("rpi", ""), "BeagleBone Black": ("beaglebone", "")}
    if not panel.stn:
        columns |= {"Pi, `-rgb666`": ("rpi", "-rgb666"),
                    "BeagleBone, `-rgb666`": ("beaglebone", "-rgb666")}
    for column, (board, bus) in columns.items():
        assert {row["Signal"]: PIN.search(row[column])[0] for row in rows
                if PIN.search(row[column])} == \
            reference(tmp_path, board, panel, bus).wires(panel)


@pytest.mark.parametrize("panel,bus,kinds", [
    (datasheets.TCG057, "", ("all", "with a dimmer", "TFT", "TFT with a dimmer", "Pi")),
    (datasheets.TCG057, "-rgb666", ("all", "TFT", "Pi")),
    (datasheets.KCG057, "", ("all", "with a dimmer", "STN", "Pi", "Pi, STN"))])
def test_each_pi_overlay_takes_the_parameters_listed(panel, bus, kinds):
    listed = {name for row in table(MANUAL / "boards.md", "Parameters") if row["Overlays"] in kinds
              for name in re.findall("`(.*?)`", row["Parameter"])}
    assert listed == fdt.load(trees.overlay("rpi", panel, bus))["__overrides__"].properties.keys()


@pytest.mark.parametrize("kind", ["stn", "tft"])
def test_the_generic_overlays_take_the_parameters_listed(kind):
    text = (MANUAL / "other-panels.md").read_text() + (MANUAL / "boards.md").read_text()
    overlay = fdt.load(product.overlays() / f"kyocera-rpi-generic-{kind}.dtbo")
    assert [name for name in overlay["__overrides__"].properties if f"`{name}`" not in text] == []


def test_the_controllers_listed_are_those_that_are_run():
    rows = table(MANUAL / "controllers.md", "What is tested")
    assert [row["`BOARD`"].strip("`") for row in rows] == controllers.MODELLED


def test_the_gallery_is_current():
    for path in (MANUAL / "images").glob("pattern-*.png"):
        _, name, stem, *buffer = path.stem.split("-")
        assert np.array_equal(Image.open(path).convert("RGB"), checks.pattern(
            getattr(datasheets, stem.upper()), name, *[f"-f{each}" for each in buffer])), path


def test_the_reference_has_every_property():
    text = (MANUAL / "reference.md").read_text()
    used = {name for file in (ROOT / "drivers").rglob("*.[ch]") for name in
            re.findall(r'"(kyo,[a-z-]+-[a-z]+)"', file.read_text())}
    bound = {name for binding in schema.BINDINGS for name in
             re.findall(r"^  (kyo,[\w-]+):", binding.read_text(), re.M)}
    assert [name for name in used | bound
            if name not in text and name not in ("kyo,stn-dpi", "kyo,vcont-")] == []


def test_links():
    for page in (ROOT / "README.md", *MANUAL.rglob("*.md")):
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)",
                                         page.read_text()):
            file = page.parent / target if target else page
            assert file.exists(), (page, target)
            assert not anchor or anchor in [
                re.sub(r"[^\w-]", "", title.lower().replace(" ", "-")) for title
                in re.findall(r"^#+ (.*)", file.read_text(), re.M)], anchor


def test_the_architecture_page_has_every_lock_and_names_only_what_exists():
    text = (MANUAL / "architecture.md").read_text()
    code = "".join(file.read_text() for file in (ROOT / "drivers").rglob("*.[ch]"))
    tests = "".join(file.read_text() for file in (ROOT / "tests/system").glob("*.py"))
    locks = re.findall(r"^static DEFINE_MUTEX\((\w+)", code, re.M) + [
        f"{name}.{field}"
        for name, body in re.findall(r"^struct (\w+) {(.*?)^};", code, re.S | re.M)
        for field in re.findall(r"(?:mutex|spinlock_t) (\w+);", body)]
    assert sorted(locks) == sorted(row["Lock"].strip("`")
                                   for row in table(MANUAL / "architecture.md", "Locks"))
    handlers = re.findall(r"(?:INIT_\w*WORK|_init_work|_autocancel|init_waitqueue_func_entry)"
                          r"\([^;]*, (\w+)\);", code) + re.findall(r"notifier_call = (\w+)", code)
    assert [name for name in handlers if f"`{name}()`" not in text] == []
    assert [name for name in re.findall(r"`(kyo_\w+)\(\)`", text) if f"{name}(" not in code] == []
    assert [name for name in re.findall(r"`(test_\w+)`", text) if f"def {name}(" not in tests] == []
