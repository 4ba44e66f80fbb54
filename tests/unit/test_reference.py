# SPDX-License-Identifier: GPL-2.0-only
"""Every default that the manual and the bindings state is the one that the drivers use.

The drivers' reader resolves a node twice: without a property, and with the property set to the
stated default. Both must give the same settings, and a different value must not.
"""
import ctypes
import functools
import itertools
import re
from dataclasses import dataclass, replace

import pytest
import yaml

import native
from board import fdt, product, schema, trees
from manual import MANUAL, table
from model import datasheets, generic
from model.timing import Timing

REFERENCE = MANUAL / "reference.md"
GET = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_char_p,
                       ctypes.POINTER(ctypes.c_int))


@functools.cache
def library():
    loaded = ctypes.CDLL(str(native.program("settings", "host", "-shared", "-fPIC")))
    loaded.resolve.restype = ctypes.c_char_p
    return loaded


def getter(tree):
    files = {name: ctypes.create_string_buffer(data, len(data) + 1)
             for name, data in generic.files(tree).items()}

    def get(context, child, name, length):
        if not name:
            return 1 if child.decode() in tree else None
        data = files.get(b"/".join(filter(None, (child, name))).decode())
        if data is not None:
            length[0] = len(data) - 1
            return ctypes.addressof(data)

    return GET(get)


@dataclass(frozen=True)
class Board:
    """A panel's node, and the kyo,stn-dpi node if there is one."""
    panel: datasheets.Panel
    node: dict
    controller: dict = None

    def has(self, name):
        return name in self.node

    @property
    def generic(self):
        return bool(self.panel.tree)

    @property
    def disp(self):
        return self.has("enable-gpios")

    @property
    def vlcd(self):
        return self.has("vlcd-supply")

    @property
    def adjustable_vlcd(self):
        return self.has("kyo,vlcd-range-microvolt")

    @property
    def vcont(self):
        return self.has("pwms") and not self.adjustable_vlcd

    def changed(self, name, value):
        """The change is to the controller's node, if there is one. None removes the property."""
        field = "controller" if self.controller else "node"
        tree = getattr(self, field) | {name: value}
        return replace(self, **{field: {k: v for k, v in tree.items() if v is not None}})

    def resolve(self):
        """The settings as bytes, or None if the probe would fail."""
        model = -1 if self.generic else datasheets.PANELS.index(self.panel)
        if library().resolve(model, self.panel.stn, self.panel.vdd, getter(self.node),
                             getter(self.controller) if self.controller else None):
            return None
        size = ctypes.c_uint32.in_dll(library(), "resolved_size").value
        return bytes((ctypes.c_char * size).in_dll(library(), "resolved"))

    def timing(self):
        assert self.resolve()
        words = ctypes.POINTER(ctypes.c_uint32).in_dll(library(), "resolved_timing")
        return Timing(*words[:9])

    def two_frames_ms(self):
        clock, *fields = self.timing()
        return -(-2000 * sum(fields[:4]) * sum(fields[4:]) // clock)


BASE = {"power-supply": 1, "port": {}, "kyo,bus-enable-gpios": 1}
DISP = {"enable-gpios": 1}
VCONT = {"pwms": 1, "kyo,vcont-range-microvolt": (1000000, 1500000, 2000000)}
VLCD = {"vlcd-supply": 1}
ADJUSTABLE_VLCD = VLCD | {"pwms": 1, "kyo,vlcd-range-microvolt": (18000000, 20000000, 22000000),
                          "kyo,vlcd-scale-microvolt": (15000000, 25000000)}
MONO = {name: value for name, value in generic.MONO.tree.items() if name != "vlcd-supply"}


def generic_tft(clock, pins):
    timing = generic.TFT.tree["panel-timing"] | {"clock-frequency": clock}
    return Board(generic.TFT, BASE | generic.TFT.tree | {"panel-timing": timing} | pins)


def generic_stn(rate, pins, supplies):
    return Board(generic.MONO, BASE | MONO | {"kyo,frame-rate-hz": (20, rate, 85)} | pins |
                 supplies)


KYOCERA = [Board(panel, BASE | (DISP | {"pwms": 1} if panel.stn else {}))
           for panel in datasheets.PANELS]
# Two frames take under 50 ms at the first rate of each pair, and longer at the second.
GENERIC = [generic_tft(clock, disp | reset) for clock, disp, reset in itertools.product(
    (9000000, 4000000), ({}, DISP), ({}, {"reset-gpios": 1}))]
GENERIC += [generic_stn(*choice) for choice in itertools.product(
    (75, 30), (DISP, {"kyo,no-disp": True}),
    (VCONT, VLCD, VCONT | VLCD, ADJUSTABLE_VLCD, {"kyo,own-bias": True}))]
PANELS = KYOCERA + GENERIC
CONTROLLERS = [replace(board, controller={
    "kyo,cp-lane": 23, "kyo,load-lane": 22, "kyo,frm-lane": 21,
    "kyo,data-lanes": tuple(range(len(board.panel.data_lines)))})
    for board in KYOCERA if board.panel.stn]

# The words with which the reference names panels.
WHO = {
    "all": lambda b: True,
    "TFT": lambda b: not b.panel.stn,
    "an STN": lambda b: b.panel.stn,
    "a panel with DISP": lambda b: b.disp,
    "an STN that has DISP": lambda b: b.panel.stn and b.disp,
    "an STN with VLCD": lambda b: b.vlcd,
    "an STN with VCONT or an adjustable VLCD": lambda b: b.vcont or b.adjustable_vlcd,
    "TCG057 and TCG062": lambda b: b.panel in datasheets.TFTS,
    "KHB104": lambda b: b.panel is datasheets.KHB104,
    "a generic TFT with a reset": lambda b: b.has("reset-gpios"),
    "a generic TFT without DISP": lambda b: b.generic and not b.panel.stn and not b.disp,
    "a generic STN without DISP and VCONT": lambda b: b.panel.stn and not (b.disp or b.vcont),
    "a generic STN without DISP, VLCD and VCONT":
        lambda b: b.panel.stn and not (b.disp or b.vlcd or b.vcont),
    "a generic STN with VCONT but without DISP": lambda b: b.vcont and not b.disp,
}
# For each way to say "required", the boards that cannot do without the property.
REQUIRED = {
    "required": lambda b: True,
    "required on an STN that has DISP": WHO["an STN that has DISP"],
    "required with VCONT": lambda b: b.vcont,
    "required without VCONT or `kyo,own-bias`": lambda b: not (b.vcont or b.has("kyo,own-bias")),
    "required if such a source adjusts VLCD": lambda b: b.adjustable_vlcd,
}
# The defaults that the reference gives in words.
DERIVED = {
    "50, but at least two frames": lambda b: max(50, b.two_frames_ms()),
    "two frames": Board.two_frames_ms,
    "the period of `kyo,cp-max-hz`": lambda b: 10**9 // b.node["kyo,cp-max-hz"],
    "half the period of `kyo,cp-max-hz`": lambda b: 10**9 // b.node["kyo,cp-max-hz"] // 2,
    "the temperature table's value, or without a table the datasheet's typical VCONT":
        lambda b: 1600000 if b.has("kyo,vcont-temperature-table") else b.panel.vcont[1],
}


def choose(cell, board):
    """The part of a cell like "1 on A, and on B; otherwise 2" that applies to the board."""
    special, _, otherwise = cell.partition("; otherwise ")
    if not otherwise:
        return cell
    text, *groups = re.split(",? (?:and )?on ", special)
    return text if any([WHO[group](board) for group in groups]) else otherwise


def value_of(text, board):
    if text in DERIVED:
        return DERIVED[text](board)
    if cells := re.fullmatch("`<(.*)>`", text):
        return tuple(map(int, cells[1].split()))
    return text.strip("`") if text.startswith("`") else int(text)


def assert_default(board, name, value):
    without = board.changed(name, None).resolve()
    assert without, board
    assert board.changed(name, value).resolve() == without, (name, value, board)

    # Otherwise the comparison would also pass for a property that nothing reads.
    if isinstance(value, str):
        other = "bgr888"
    elif isinstance(value, tuple):
        other = (*value[:-1], value[-1] - 1)
    else:
        other = value + 1
    assert board.changed(name, other).resolve() != without, (name, other, board)


def boards_for(heading, row):
    if heading == "kyo,stn-dpi node":
        return CONTROLLERS
    if heading == "Generic panels":
        both_kinds = "kyo,vdd-range-microvolt" in row["Property"]
        return [board for board in GENERIC if board.panel.stn or both_kinds]
    if heading == "Contrast":
        plain = [board for board in KYOCERA if board.panel.stn]
        return plain + [replace(board, node=board.node | {
            "kyo,thermal-zone": "panel",
            "kyo,vcont-temperature-table": (0, 1500000, 50000, 1700000)}) for board in plain]
    if row["Default"] in REQUIRED:
        return PANELS
    return list(filter(WHO[row["Panels"]], PANELS))


HEADINGS = ("Panel node", "Delays", "Contrast", "Generic panels", "kyo,stn-dpi node")
# The reader does not follow the graph, so only a booted test can show that "port" is required.
ROWS = [pytest.param(heading, row, name, id=f"{heading.split()[0]}-{name}")
        for heading in HEADINGS for row in table(REFERENCE, heading) if row["Default"]
        for name in re.findall("`(.*?)`", row["Property"]) if name != "port"]


def test_no_table_of_properties_is_left_out():
    assert REFERENCE.read_text().count("\n| Property |") == len(HEADINGS)


@pytest.mark.parametrize("heading,row,name", ROWS)
def test_default(heading, row, name):
    boards, cell = boards_for(heading, row), row["Default"]
    if cell in REQUIRED:
        boards = list(filter(REQUIRED[cell], boards))
    assert boards

    for board in boards:
        assert board.resolve(), board
        if cell in REQUIRED:
            assert not board.changed(name, None).resolve(), board
        elif cell == "chosen by the driver":
            assert name not in board.controller
        else:
            assert_default(board, name, value_of(choose(cell, board), board))


@pytest.mark.parametrize("row", table(REFERENCE, "Delays"),
                         ids=lambda row: row["Property"].strip("`"))
def test_a_delay_has_the_panels_and_the_range_that_its_row_gives(row):
    name = row["Property"].strip("`")
    for board in PANELS:
        if not WHO[row["Panels"]](board):
            assert board.changed(name, 777).resolve() in (None, board.resolve()), board
            continue
        least, most = (value_of(text, board)
                       for text in choose(row["Allowed"], board).split(" to "))
        assert [bool(board.changed(name, value).resolve()) for value in (
            least - 1, least, most, most + 1)] == [False, True, True, False], board


def test_the_bindings_give_the_same_defaults():
    for binding in schema.BINDINGS:
        headings = HEADINGS[-1:] if "stn-dpi" in binding.name else HEADINGS[:-1]
        stated = {name: row["Default"].strip("`") for heading in headings
                  for row in table(REFERENCE, heading)
                  for name in re.findall("`(.*?)`", row["Property"])}
        for name, rules in yaml.safe_load(binding.read_text())["properties"].items():
            if isinstance(rules, dict) and "default" in rules:
                assert stated[name] == str(rules["default"]), name


@pytest.mark.parametrize("board", CONTROLLERS, ids=lambda board: board.panel.stem)
def test_the_default_mode_of_an_stn(board):
    rate, horizontal, *vertical = map(int, re.search(
        r"runs at (\d+) Hz\. .*? are (\d+) clocks each, .*? are (\d+), (\d+) and (\d+) lines",
        " ".join(REFERENCE.read_text().split())).groups())
    clock, *fields = board.timing()
    assert fields == [board.panel.width, *[horizontal] * 3, board.panel.height, *vertical]
    assert clock == rate * sum(fields[:4]) * sum(fields[4:])


def test_the_defaults_of_the_look():
    for row in table(MANUAL / "applications.md", "The look of the glass")[:2]:
        assert_default(CONTROLLERS[0], row["Property of `kyo,stn-dpi`"].strip("`"),
                       int(re.search(r"default of (\d+)", row["Meaning"])[1]))


def test_the_defaults_of_the_overlays_parameters():
    active_low = re.search(r"(\d), the default, for active low", (MANUAL / "boards.md").read_text())
    overlay = fdt.load(trees.overlay("rpi", datasheets.KCG057))
    assert overlay["fragment@190"]["__dormant__"].cells("kyo,power-fail-gpios")[2] == \
        int(active_low[1])

    volts = re.search(r"VDD in µV, and defaults to ([\d.]+) V",
                      (MANUAL / "other-panels.md").read_text())
    for path in product.overlays().glob("*-generic-*.dtbo"):
        vdd, = (node for node in fdt.load(path).walk()
                if node.strings("regulator-name") == ["panel-vdd"])
        assert vdd.cells("regulator-min-microvolt") == [round(float(volts[1]) * 1e6)], path
