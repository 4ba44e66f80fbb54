# SPDX-License-Identifier: GPL-2.0-only
"""The parameters that move pins and replace circuits, pins=free, and the printed wiring."""
import random
import re

import pytest

from board import headers, product, schema, trees
from board.headers import BOARDS, RaspberryPi5
from board.host import Failed
from board.roots import BeagleBoardOrg, BoneDebian, PiOs
from manual import MANUAL, table
from model.datasheets import KCB060, KCG057, KHB104, PANELS, TCG057, TCG062
from model.generic import MONO

ROW = re.compile(r"^  (\S+(?: \S+)?) +(GPIO \d+|P[89]\.\d+) *(.*)", re.M)
# The Pi's header, from pin 1 upwards: a GPIO's number, or G for ground.
PI_HEADER = ("3V 5V 2 5V 3 G 4 14 G 15 17 18 27 G 22 23 3V 24 10 G "
             "9 25 11 8 G 7 0 1 5 G 6 12 13 G 19 16 26 20 G 21").split()
SWITCHES = ("VDD", "DISP", "Inverter enable", "VLCD")
TFT = ("width-mm=95 height-mm=54 clock-frequency=9000000 hactive=480 hfront-porch=2 hsync-len=41 "
       "hback-porch=2 vactive=272 vfront-porch=2 vsync-len=10 vback-porch=2 disp reset").split()
STN = "width=320 height=240 frame-min=65 frame-hz=75 frame-max=85 cp-max-hz=4000000".split()


@pytest.fixture
def pi(tmp_path):
    return PiOs(tmp_path / "pi")


def gpios(*lines):
    return [f"GPIO {line}" for line in lines]


def printed(said):
    return {signal: pin for signal, pin, _ in ROW.findall(said)}


def notes(said):
    return " ".join(said.split())


def pi_uses(root, lines):
    root.put_overlay("boot/firmware/overlays/mine.dtbo", "&{/} { mine { gpios = <%s>; }; };" %
                     " ".join(f"&gpio {line} 0" for line in lines))
    root.put(root.config, f"{root.TEXT}[all]\ndtoverlay=mine\n")


def bone_uses(root, pins):
    """As a cape's overlay does, this one disables cape-universal's helpers for its pins."""
    pads = " ".join(f"{pad} 7" for pad, pin in headers.BBB_PADS.items() if pin in pins)
    helpers = "".join(f'{pin.replace(".", "_")}_pinmux {{ status = "disabled"; }};' for pin in pins)
    root.put_overlay("lib/firmware/mine.dtbo", f"""
        &am33xx_pinmux {{ m: m {{ pinctrl-single,pins = <{pads}>; }}; }};
        &ocp {{ {helpers} mine {{ pinctrl-0 = <&m>; }}; }};""")
    root.put(root.config, f"{root.TEXT}uboot_overlay_addr4=mine.dtbo\n")


def sound(tree, panel, **options):
    """Returns the wires, having checked that each pin is muxed for its signal and no other."""
    wires, claims, node = tree.wires(panel, **options), tree.claims(), tree.root["panel"]
    assert len({*wires.values()}) == len(wires) or not panel.stn
    assert {pin: claims[pin] for pin in wires.values() if len(claims[pin]) != 1} == {}
    assert {*tree.state(node).values()} == {tree.GPIO}
    if isinstance(tree, headers.BeagleBone):
        assert tree.state(node, 1) == {
            pin: int(pin not in headers.BBB_LCD_DATA + tree.SYNC_PINS) for pin in tree.state(node)}
        assert tree.driven_low() == tree.PULLED_UP & {*wires.values()}
        controls = tree.state(tree.root["regulator-panel-vdd"])
        assert all(controls[wires[name]] == tree.GPIO for name in SWITCHES if name in wires)
    return wires


def merged(folder, board, name, *parameters):
    base = headers.pi5(folder) if board == "rpi5" else headers.base(board)
    trees.merge(base, product.overlays() / f"kyocera-{board}-{name}.dtbo", folder / "out.dtb",
                *parameters)
    return (BOARDS | {"rpi5": RaspberryPi5})[board](folder / "out.dtb")


def test_free_pins_go_round_spi_and_then_stay(pi, tmp_path):
    default = headers.reference(tmp_path, "rpi", KCG057).wires(KCG057)
    assert printed(pi.ok("-n", KCG057.part, "pins=free")) == default

    pi.put(pi.config, "dtparam=spi=on,i2c_arm=on\n" + pi.TEXT)
    wires = printed(pi.ok(KCG057.part, "pins=free"))
    assert wires == sound(BOARDS["rpi"](pi.booted(tmp_path / "booted.dtb")), KCG057)
    assert wires == default | dict(zip(("D0", "D1", "D2"), gpios(24, 4, 5)))

    # The user has soldered this wiring, so it must outlive the reason for it.
    file = pi.path / pi.config
    file.write_text(file.read_text().replace("dtparam=spi=on,", "dtparam="))
    pi.refused("--refresh", status=0)
    assert printed(pi.refused("--status", status=0)) == wires
    assert printed(pi.ok(KCG057.part, "rotate=90")) == wires
    assert printed(pi.ok(KCG057.part, "pins=free")) == wires

    file.write_text("dtoverlay=button\n" + file.read_text())
    assert "GPIO 5, which button" in pi.refused(KCG057.part)
    said = pi.ok(KCG057.part, "pins=free")
    assert printed(said) == wires | {"D2": "GPIO 9"}
    assert re.findall("MOVE THIS WIRE: (.*)", said) == ["d2-gpio=5 is now d2-gpio=9"]
    assert printed(pi.ok("--defaults", KCG057.part)) == default


def test_a_later_run_keeps_the_wiring_that_its_panel_has(pi):
    pi.ok("generic-stn", "color-8", "vlcd", *STN, "d7-gpio=4", "d0-gpio=5")
    said = pi.ok("generic-stn", "mono-4", "vlcd", *STN)
    assert printed(said)["D0"] == "GPIO 5" and re.search("Dropping.* d7-gpio=4", said)

    pi.ok(KCG057.part, "vcont-trimmer=1800000")
    assert "the trimmer" in pi.ok(KCG057.part)
    assert "the trimmer" not in pi.ok(KCG057.part, "vcont-trimmer=none")


def test_free_pins_move_the_pwms_and_the_lanes_that_are_in_their_way(pi, tmp_path):
    pi_uses(pi, (18, 19))
    wires = printed(pi.ok(KCG057.part, "pins=free", "vdd-gpio=24"))
    assert wires == sound(BOARDS["rpi"](pi.booted(tmp_path / "booted.dtb")), KCG057)
    assert [wires[name] for name in ("Inverter dimming", "VCONT", "VDD")] == gpios(12, 13, 24)


@pytest.mark.parametrize("panel,lines,cause", [
    (KHB104, "dtparam=spi=on", "needs 24 pins, and 7 are missing: .*spi=on.* GPIO 11; .*GPIO 15"),
    (KHB104, "", "and 2 are missing: serial@7e215040 takes GPIO 14, GPIO 15"),
    (KCB060, "dtoverlay=disable-bt\ndtparam=uart0=off,spi=on", "and 5 are missing"),
    (KCG057, "dtparam=spi=on,i2s=on", "needs 16 pins, and 3 are missing")])
def test_free_pins_count_those_that_are_missing(pi, panel, lines, cause):
    pi.put(pi.config, f"{lines}\n{pi.TEXT}")
    assert re.search(cause, pi.refused(panel.part, "pins=free"))


def test_free_pins_on_a_pi_with_any_pins_taken(pi, tmp_path):
    """Hall's theorem gives the shortfall: the worst excess of a set of signals over its pins."""
    rng, outcomes = random.Random(1), set()
    for _ in range(10):
        taken = {*rng.sample(range(4, 28), rng.randint(3, 9))} - {14, 15}
        free = {*range(4, 28)} - taken - {14, 15}
        low = {line for line in free if line > 8}
        pwms = [not free & pair for pair in ({12, 18}, {13, 19})]
        missing = max(16 - len(free), 5 - len(low), sum(pwms))
        pi_uses(pi, taken)
        outcomes.add(missing > 0)
        if missing > 0:
            assert re.search(f"and {missing} (is|are) missing",
                             pi.refused(KCG057.part, "pins=free"))
            continue
        wires = printed(pi.ok(KCG057.part, "pins=free"))
        assert wires == sound(BOARDS["rpi"](pi.booted(tmp_path / "booted.dtb")), KCG057)
        assert {*wires.values()} <= {*gpios(*free)}
        assert {wires.get(name) for name in SWITCHES} <= {None, *gpios(*low)}
        pi.ok("--remove")
    assert outcomes == {True, False}


@pytest.mark.parametrize("panel,taken,bus", [
    (KCG057, ("P8.37", "P8.38", "P8.43", "P8.44", "P8.14", "P9.23"), "rgb565"),
    (KCG057, headers.BBB_LCD_DATA[:8], "rgb888"),
    (KHB104, ("P8.37", "P8.38", "P8.31", "P8.12"), "rgb888")])
def test_free_pins_on_a_beaglebone(tmp_path, panel, taken, bus):
    root = BeagleBoardOrg(tmp_path / "root")
    bone_uses(root, taken)
    assert "which mine takes" in root.refused(panel.part)
    wires = printed(root.ok(panel.part, "pins=free"))
    tree = BOARDS["beaglebone"](root.booted(tmp_path / "booted.dtb"))
    assert wires == sound(tree, panel) and not {*wires.values()} & {*taken}
    assert (tree.root["stn-controller"].strings("kyo,bus-format") or ["rgb888"]) == [bus]
    # The helpers of the pins that the panel has left are not touched.
    assert all(tree.claims()[pin] == [pin.replace(".", "_") + "_pinmux"] for pin in taken)


def test_a_generic_stn_gives_up_the_pins_that_it_does_not_need(pi, tmp_path):
    pi_uses(pi, (12, 19, 24))
    said = pi.ok("generic-stn", "mono-2", "vlcd", *STN, "pins=free")
    tree = BOARDS["rpi"](pi.booted(tmp_path / "booted.dtb"))
    assert not tree.claims().keys() & gpios(11, 12, 19, 24)
    assert {*printed(said).values()} == {*gpios(9, 10, 18, 20, 21, 22, 25, 26, 27)}


@pytest.mark.parametrize("board,parameters,moved", [
    ("rpi", "cp-gpio=4 d7-gpio=GPIO24 vcont-gpio=13 d4-gpio=19",
     {"CP": "GPIO 4", "D7": "GPIO 24", "VCONT": "GPIO 13", "D4": "GPIO 19"}),
    ("rpi5", "dimmer-gpio=12 d3-gpio=5 frm-gpio=18",
     {"Inverter dimming": "GPIO 12", "D3": "GPIO 5", "FRM": "GPIO 18"}),
    ("beaglebone", "vdd-gpio=P9.27 disp-gpio=p8_18 load-gpio=P8.31 d2-gpio=P8.19",
     {"VDD": "P9.27", "DISP": "P8.18", "LOAD": "P8.31", "D2": "P8.19"}),
    ("rpi", "dimmer-gpio=none d0-gpio=18", {"Inverter dimming": None, "D0": "GPIO 18"})])
def test_a_parameter_moves_one_signal(tmp_path, board, parameters, moved):
    wanted = merged(tmp_path, board, KCG057.name).wires(KCG057) | moved
    tree = merged(tmp_path, board, KCG057.name, *parameters.split())
    assert sound(tree, KCG057) == {name: pin for name, pin in wanted.items() if pin}
    assert tree.root["backlight"].strings("compatible") == [
        "pwm-backlight" if wanted["Inverter dimming"] else "gpio-backlight"]


@pytest.mark.parametrize("board,panel,lane,pin", [
    ("rpi", KCG057, 0, "GPIO 4"), ("beaglebone", MONO, 22, "P8.31")])
def test_the_pin_states_follow_a_lane_in_the_users_overlay(tmp_path, board, panel, lane, pin):
    own = trees.changed_overlay(board, panel, f"&kyo_stn {{ kyo,cp-lane = <{lane}>; }};",
                                tmp_path / "own.dtbo")
    trees.merge(headers.base(board), own, tmp_path / "own.dtb")
    assert sound(BOARDS[board](tmp_path / "own.dtb"), panel)["CP"] == pin


@pytest.mark.parametrize("panel,arguments,status,cause", [
    (KCG057, "cp-gpio=3", 2, "'cp-gpio=3'; allowed: GPIO 4, .*GPIO 27"),
    (KCG057, "cp-gpio=none", 2, "allowed: GPIO 4"), (KCG057, "cp-gpio", 2, "allowed: GPIO 4"),
    (KCG057, "cp-gpio=21", 2, "kyo,load-lane: lane 17 is used twice"),
    (KCG057, "d0-gpio=14", 1, "GPIO 14, which serial"),
    (KCG057, "d8-gpio=24", 2, "unknown parameter .*vcont-trimmer.*d7-gpio"),
    (KCG057, "vcont-gpio=12", 2, "allowed: GPIO 13, GPIO 19"),
    (KCG057, "buffer-gpio=26", 1, "GPIO 26 is both VDD and Buffer enable"),
    (KCG057, "pins=all", 2, "allowed: pins=free"), (TCG057, "pins=free", 2, "is for STN panels"),
    (KCG057, "bus-format=rgb666", 2, "unknown parameter"),
    (KCG057, "alternate-bytes", 2, "unknown parameter"),
    (KCG057, "vcont-trimmer=1.8", 2, "in microvolts"),
    (KCG057, "vcont-trimmer=2500000", 2, "is 2500000 uV, allowed: 1200000 to 2400000"),
    (KCG057, "vcont-table=0:1800000;5:1", 2, "allowed: points of"),
    (KCG057, "vcont-table=0:1800000,", 2, "allowed: points of"),
    (KCG057, "vcont-table=" + "0:1," * 32 + "0:1", 2, "at most 32 points"),
    (KCG057, "backlight-duty2=500", 2, "allowed: 1 to 100"),
    (TCG057, "dimmer-period-ns=0", 2, "allowed: 1000 to 20000000"),
    (TCG057, "bus-format=rgb888", 2, "allowed on this board: rgb565, "),
    (TCG057, "bus-format=rgb565 swap-red-blue", 2, "needs the bus format bgr565"),
    (TCG057, "pixelclk-active=2", 2, "is 2, allowed: 0 to 1")], ids=lambda value: str(value)[:24])
def test_bad_parameters(shared_pi, panel, arguments, status, cause):
    assert re.search(cause, shared_pi.refused(panel.part, *arguments.split(), status=status))


@pytest.fixture(scope="module")
def shared_pi(tmp_path_factory):
    """For the tests that change nothing."""
    return PiOs(tmp_path_factory.mktemp("pi"))


@pytest.mark.parametrize("board,setting,cause", [
    ("beaglebone", "vdd-gpio=P9.15", "allowed: P8.15"), ("beaglebone", "disp-gpio=P8.32", "P8.15"),
    ("rpi", "pins=free", "only with kyocera-setup")])
def test_kyocera_overlay_refuses(tmp_path, board, setting, cause):
    with pytest.raises(Failed, match=cause):
        merged(tmp_path, board, KCG057.name, setting)


@pytest.mark.parametrize("bus,red,green,blue,controls", [
    ("rgb565", (19, *range(15, 20)), range(9, 15), (8, *range(4, 9)), (22, 23, None)),
    ("rgb565-cpadhi", (24, *range(20, 25)), range(12, 18), (8, *range(4, 9)), (10, 11, 18)),
    ("rgb666", range(16, 22), range(10, 16), range(4, 10), (22, 23, None)),
    ("bgr666-cpadhi", range(4, 10), range(12, 18), range(20, 26), (10, 11, 18))])
def test_a_generic_tfts_bus_format_on_a_pi(pi, tmp_path, bus, red, green, blue, controls):
    """The pins are those of the DPI's modes 2, 3, 5 and 6."""
    wires = printed(pi.ok("generic-tft", *TFT, f"bus-format={bus}"))
    tree = BOARDS["rpi"](pi.booted(tmp_path / "booted.dtb"))
    assert [wires[f"{colour}{bit}"] for colour in "RGB" for bit in range(6)] == \
        gpios(*red, *green, *blue)
    assert [wires.get(name) for name in ("DISP", "RESET", "Inverter dimming")] == \
        [line and f"GPIO {line}" for line in controls]
    assert tree.root["panel"].strings("kyo,bus-format") == [bus]
    assert tree.state(tree.root["panel"], 1).keys() == {*gpios(0, 1, 2, 3, *red, *green, *blue)}
    assert all(len(tree.claims()[pin]) == 1 for pin in wires.values())


def test_a_generic_tft_with_24_bits_on_a_beaglebone(tmp_path):
    root = BoneDebian(tmp_path)
    wires = printed(root.ok("generic-tft", *TFT, "bus-format=rgb888"))
    tree = BOARDS["beaglebone"](root.booted(None))
    assert [wires[f"{colour}{bit}"] for colour in "RGB" for bit in range(8)] == \
        [tree.lane(lane) for lane in range(24)]
    assert len(tree.state(tree.root["panel"], 1)) == 28
    assert (wires["VDD"], wires["Inverter enable"]) == ("P8.18", "P9.27")
    assert all(len(tree.claims()[pin]) == 1 for pin in wires.values())


@pytest.mark.parametrize("board", ["rpi", "beaglebone"])
def test_a_bus_format_gives_the_wiring_of_the_overlay_that_has_it(tmp_path, board):
    assert sound(merged(tmp_path, board, TCG057.name, "bus-format=rgb666"), TCG057) == \
        headers.reference(tmp_path, board, TCG057, "-rgb666").wires(TCG057)


@pytest.mark.parametrize("kind", [PiOs, BoneDebian])
def test_red_and_blue_change_places(tmp_path, kind):
    root = kind(tmp_path)
    before = printed(root.ok("-n", TCG057.part))
    after = printed(root.ok("-n", TCG057.part, "swap-red-blue"))
    assert [after[f"R{bit}"] for bit in range(6)] == [before[f"B{bit}"] for bit in range(6)]


@pytest.mark.parametrize("kind,pin,buffer", [
    (PiOs, "GPIO 19", "4"), (BeagleBoardOrg, "P9.14", "P8.18")])
def test_a_trimmer_and_a_buffer(tmp_path, kind, pin, buffer):
    root = kind(tmp_path / "root")
    said = root.ok(KCG057.part, "vcont-trimmer=1900000", f"buffer-gpio={buffer}")
    tree = BOARDS[root.board](path := root.booted(tmp_path / "booted.dtb"))
    node = tree.root["panel"]
    supply = tree.nodes[node.cells("vcont-supply")[0]]
    assert "pwms" not in node.properties
    assert supply.cells("regulator-min-microvolt") == [1900000]
    assert tree.gpios(supply, "gpio") == [pin] == [printed(said)["VCONT"]]
    assert len(tree.claims()[pin]) == 1 and "a switch and the trimmer" in said
    assert tree.gpios(node, "kyo,bus-enable-gpios") == [printed(said)["Buffer enable"]]
    assert printed(said)["Buffer enable"].endswith(buffer)
    assert node.cells("kyo,bus-enable-gpios")[2] == 1 and schema.complaints(path) == []


@pytest.mark.parametrize("board", ["rpi", "rpi5", "beaglebone"])
def test_the_manuals_remedies_have_parameters(tmp_path, board):
    root = merged(tmp_path, board, TCG062.name, "pixelclk-active=0", "vdd-on-delay-ms=30",
                  "backlight-duty1=65", "dimmer-period-ns=6666667").root
    assert root["panel"].cells("kyo,pixelclk-active") == [0]
    assert root["panel"].cells("kyo,vdd-on-delay-ms") == [30]
    assert root["backlight"].cells("brightness-levels") == [0, 65, 70, 80, 90, 100]
    assert root["backlight"].cells("pwms")[2] == 6666667

    root = merged(tmp_path, board, KCG057.name, "vdd=5000000", "vcont-full-scale=3250000",
                  "min-vblank=4", "disp-on-delay-ms=100").root
    assert root["regulator-panel-vdd"].cells("regulator-max-microvolt") == [5000000]
    assert root["panel"].cells("kyo,vcont-full-scale-microvolt") == [3250000]
    assert root["panel"].cells("kyo,disp-on-delay-ms") == [100]
    assert root["stn-controller"].cells("kyo,min-vblank") == [4]

    root = merged(tmp_path, board, KCB060.name, "alternate-bytes").root
    assert "kyo,alternate-bytes" in root["panel"].properties


def test_a_temperature_table(tmp_path):
    node = merged(tmp_path, "rpi", KCG057.name, "vcont-table=-5000:2100000,50000:1600000",
                  "thermal-zone=cpu-thermal").root["panel"]
    assert node.cells("kyo,vcont-temperature-table") == [2**32 - 5000, 2100000, 50000, 1600000]
    assert node.strings("kyo,thermal-zone") == ["cpu-thermal"]


@pytest.mark.parametrize("panel", PANELS)
def test_the_sheet_has_both_connectors_pin_numbers(shared_pi, panel):
    pins = {row["Signal"]: row["Pin"] for row in table(MANUAL / f"panels/{panel.name}.md",
                                                       "Connector and wiring")}
    said = shared_pi.ok("-n", panel.part)
    for signal, gpio, rest in ROW.findall(said):
        number, *others = re.split("  +", rest)
        assert f"GPIO {PI_HEADER[int(number) - 1]}" == gpio
        assert (others or ["-"])[0] == pins[signal]
        assert ("the level shifter" in others) == (
            panel is KHB104 and signal not in ("VDD", "VCONT") and bool(others))

    grounds = ", ".join(str(n + 1) for n, name in enumerate(PI_HEADER) if name == "G")
    assert f"pins ({pins.get('VSS') or pins['GND']}) to the header's ground pins ({grounds})" \
        in notes(said)
    assert f"the header's {panel.vdd / 1e6:g} V" in notes(said) and "Pin 1: " in said
    assert ("74AHCT244" in said) == (panel is KHB104) and "Boot straps" not in said
    assert re.findall(r"^    (\S+)$", said, re.M) == (
        [] if panel is KCG057 else [f"gpio={4 * panel.stn}-8,14=op,dl", "enable_uart=0"])


def test_the_lines_that_the_sheet_advises_are_accepted(pi):
    pi.put(pi.config, "dtparam=spi=on\n" + pi.TEXT)
    said = pi.ok("-n", KCG057.part, "pins=free")
    line, = re.findall(r"^    (gpio=\S+)$", said, re.M)
    assert line == "gpio=4-5=op,dl"
    pi.put(pi.config, f"dtparam=spi=on\n{line}\n{pi.TEXT}")
    assert printed(pi.ok(KCG057.part, "pins=free")) == printed(said)


def test_the_sheet_on_a_beaglebone(tmp_path):
    root = BoneDebian(tmp_path)
    said = notes(root.ok("-n", TCG062.part, "ud-gpio=none", "vq-gpio=none"))
    assert "Tie U/D (panel pin 31) to ground. Tie V/Q (panel pin 32) to the switched VDD." in said
    assert "a regulator of its own, since the header gives only 250 mA" in said
    assert f"boot order from {', '.join(headers.BBB_LCD_DATA)}, and" in said and "74LVC244A" in said
    assert "gpio=" not in said
    said = notes(root.ok("-n", KCG057.part, "vdd=5000000"))
    assert "the header's 5 V (P9.7" in said and "CP P8.37 3 the level shifter" in said


def test_the_manual_lists_every_parameter(shared_pi):
    text = "".join(page.read_text() for page in MANUAL.glob("*.md"))
    for panel in (TCG057, KCB060):
        names = shared_pi.refused(panel.part, "colour", status=2).split("has: ")[1].split(", ")
        assert "buffer-gpio" in names
        assert [name for name in map(str.strip, names)
                if not re.search(f"`{re.sub(r'^d[0-9]+-', 'd0-', name)}[`=]", text)] == []
