# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-setup --check, and the same check in the set-up and in kyocera-overlay."""
import json
import random
import re
import subprocess

import pytest

import checks
import released
from board import examples, fdt, headers, product, schema, trees
from board.examples import IMX_STN, IMX_TFT, STM32_STN, STM32_TFT
from board.host import ROOT, Failed, run
from board.kernels import MAIN
from board.roots import BoneDebian, PiOs
from model.datasheets import KCG057, TCG057
from model.generic import MONO


def check(tree, *flags):
    return subprocess.run([product.host_setup(), *flags, "--check", tree], capture_output=True,
                          text=True, errors="replace")


def findings(tree):
    """The faults and the warnings, each as one text."""
    done = check(tree, "--json")
    report = json.loads(done.stdout)
    assert done.returncode == (not report["pass"]) == bool(report["faults"]), done.stderr
    return tuple("\n".join(f"{each['node']}: {each['message']}" for each in report[kind])
                 for kind in ("faults", "warnings"))


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    """Appends source text to an example, or to a board's tree with a shipped overlay."""
    folder, sources = tmp_path_factory.mktemp("check"), {}

    def change(start, text):
        if start not in sources:
            tree = start.tree() if start in examples.ALL else \
                headers.merge(folder, headers.base(start[0]), *start)
            sources[start] = run("dtc", "-q", "-I", "dtb", tree)
        for label, path in PATHS.items():
            text = re.sub(rf"&{label}\b", f"&{{{path}}}", text)
        run("dtc", "-q", "-o", folder / "changed.dtb", "-", input=sources[start] + text)
        return folder / "changed.dtb"

    return change


AIPS, STM32 = "/soc/bus@2000000", "/soc/pinctrl@50002000"
PATHS = {
    "panel": "/panel", "stn": "/stn-controller", "vdd": "/regulator-panel-vdd",
    "vcont": "/regulator-panel-vcont", "vlcd": "/regulator-panel-vlcd", "light": "/backlight",
    "gpio3": f"{AIPS}/gpio@20a4000", "pwm1": f"{AIPS}/pwm@2080000", "pwm5": f"{AIPS}/pwm@20f0000",
    "iomuxc": f"{AIPS}/pinctrl@20e0000", "lcdif": "/soc/bus@2100000/lcdif@21c8000",
    "imx_active": f"{AIPS}/pinctrl@20e0000/panelactivegrp", "peri": "/regulator-peri-3v3",
    "imx_parked": f"{AIPS}/pinctrl@20e0000/panelparkedgrp", "gpioe": f"{STM32}/gpio@50006000",
    "gpiod": f"{STM32}/gpio@50005000", "stm32": STM32, "tim3": "/soc/timer@40001000/pwm",
    "pi_gpio": "/soc/gpio@7e200000",
}
PI_STN, PI_TFT, PI_MONO = ("rpi", KCG057), ("rpi", TCG057), ("rpi", MONO)
BONE_STN, BONE_TFT, VEXPRESS = ("beaglebone", KCG057), ("beaglebone", TCG057), ("vexpress", KCG057)


def volts(least, most=None):
    return f"regulator-min-microvolt = <{least}>; regulator-max-microvolt = <{most or least}>;"


def vcont(body):
    """A regulator in place of the PWM."""
    return (f'/ {{ new: new {{ regulator-name = "new"; {body} }}; }};'
            "&panel { /delete-property/ pwms; vcont-supply = <&new>; };")


def zone(name):
    return f'&panel {{ kyo,thermal-zone = "{name}"; }};'


FIXED = 'compatible = "regulator-fixed";'
SWITCH = "gpio = <&gpio3 28 0>; enable-active-high;"
NO_VOLTS = "/delete-property/ regulator-min-microvolt; /delete-property/ regulator-max-microvolt;"
OFF = 'status = "disabled";'
STATE = 'pinctrl-names = "default"; pinctrl-0'
FAULTS = {
    # The drivers that bind.
    "fallback": (IMX_TFT, '&panel { compatible = "kyo,tcg057vg1ac-g50", "panel-dpi"; };',
                 '/panel: .* fallback "panel-dpi"'),
    "fallback-first": (PI_TFT, '&panel { compatible = "simple-panel", "kyo,tcg057vg1ac-g50"; };',
                       'fallback "simple-panel"'),
    "no-device": (IMX_TFT, '/ { box { p { compatible = "kyo,tcg057vg1ac-g50"; }; }; };',
                  "/box/p: the kernel makes no platform device"),
    "no-panel": (IMX_TFT, f"&panel {{ {OFF} }};", "has no enabled panel"),
    # The graph.
    "no-port": (IMX_TFT, "&panel { /delete-node/ port; };", "/panel: port must lead to an enabled"),
    "controller-off": (IMX_TFT, f"&lcdif {{ {OFF} }};", "lcdif@21c8000 is disabled"),
    "stn-controller-off": (IMX_STN, f"&lcdif {{ {OFF} }};", "port@0 must lead .* is disabled"),
    "stn-off": (IMX_STN, f"&stn {{ {OFF} }};", "/panel: .* /stn-controller is disabled"),
    "stn-panel-off": (IMX_STN, f"&panel {{ {OFF} }};", "port@1 must lead to an enabled panel"),
    "port-taken": (IMX_TFT, "/ { hdmi { port { in: endpoint { }; }; }; };"
                   "&lcdif { port { endpoint { remote-endpoint = <&in>; }; }; };",
                   "whose remote-endpoint is /hdmi/port/endpoint"),
    "stn-on-rgb": (IMX_STN, f"&stn {{ {OFF} }};"
                   "&lcdif { port { a: endpoint { remote-endpoint = <&b>; }; }; };"
                   "&panel { port { b: endpoint { remote-endpoint = <&a>; }; }; };",
                   "makes no STN signals"),
    # The providers.
    "dangling": (IMX_TFT, "&panel { backlight = <9999>; };", "backlight refers to phandle 0x270f"),
    "empty": (IMX_TFT, "&panel { backlight; };", "backlight is empty"),
    "supply-off": (IMX_TFT, f"&vdd {{ {OFF} }};", "power-supply refers to .* is disabled"),
    "no-regulator": (IMX_TFT, "&panel { power-supply = <&light>; };", "which is no regulator"),
    "pwm-off": (IMX_STN, f"&pwm5 {{ {OFF} }};", "/panel: pwms refers to .* is disabled"),
    "dimmer-off": (IMX_TFT, f"&pwm1 {{ {OFF} }};", "/backlight: pwms refers to .* is disabled"),
    "no-gpio-chip": (IMX_STN, "&panel { enable-gpios = <&pwm5 1 0>; };", "has no #gpio-cells"),
    "short": (IMX_STN, "&panel { enable-gpios = <&gpio3 25>; };", "has 1 cells .* needs 2"),
    "no-line": (IMX_STN, "&panel { enable-gpios = <&gpio3 31 0>; };", "line 31 .*allowed: 0 to 28"),
    "reserved": (IMX_STN, "&gpio3 { gpio-reserved-ranges = <25 1>; };", "gpio-reserved-ranges"),
    "no-zone": (PI_STN, zone("glass"), '"glass", which does not exist; .* has: cpu-thermal'),
    "zone-without-sensor": (IMX_STN, zone("a") + "/ { thermal-zones { a { }; }; };",
                            "thermal-sensors is missing"),
    # One line or channel for two jobs.
    "disp-is-vdd": (IMX_STN, "&panel { enable-gpios = <&gpio3 24 0>; };",
                    "is line 24 of .*, and so is (enable-gpios|gpio) of"),
    "led": (STM32_STN, "/ { lamp { gpios = <&gpioe 5 1>; }; };", "so is gpios of /lamp"),
    "hog": (IMX_STN, "&gpio3 { h { gpio-hog; output-low; gpios = <28 0>, <25 0>; }; };",
            "enable-gpios is line 25 .* the hog"),
    "interrupt": (IMX_STN, "/ { t { interrupt-parent = <&gpio3>; interrupts = <24 2>; }; };",
                  "so is interrupts of /t"),
    "interrupts-extended": (IMX_STN, "/ { t { interrupts-extended = <&gpio3 26 2>; }; };",
                            "/backlight: .* interrupts-extended of /t"),
    "channel": (IMX_STN, "&panel { pwms = <&pwm1 0 50000 0>; };", "the same channel"),
    "period": (STM32_STN, "&panel { pwms = <&tim3 0 40000 0>; };", "share one period"),
    # The supplies.
    "5-volts": (IMX_TFT, f"&vdd {{ {volts(5000000)} }};", "is 5000000 uV, allowed: 3000000 to"),
    "5-volts-upstream": (IMX_TFT, f"/ {{ in: in {{ {FIXED} {volts(5000000)} }}; }};"
                         f"&vdd {{ {NO_VOLTS} vin-supply = <&in>; }};", "is 5000000 uV"),
    "vdd-range": (IMX_STN, f'&vdd {{ compatible = "x,ldo"; {volts(3300000, 5000000)} }};',
                  "anywhere from 3300000 to 5000000 uV, allowed: 3000000 to 3600000"),
    "fixed-range": (IMX_TFT, f"&vdd {{ {volts(3000000, 3300000)} }};", "its driver refuses"),
    "polarity": (IMX_TFT, "&vdd { /delete-property/ enable-active-high; };", "as active low"),
    "polarity-low": (IMX_TFT, "&vdd { gpio = <&gpio3 24 1>; };", "follows enable-active-high"),
    "slow-switch": (IMX_TFT, "&vdd { startup-delay-us = <30001>; };", "at most 30000"),
    "vcont-always-on": (VEXPRESS, "&vcont { regulator-always-on; };", "VCONT cannot keep"),
    "vcont-no-switch": (IMX_STN, vcont(FIXED + volts(1800000)), "since /new has no gpio"),
    "vcont-with-vdd": (IMX_STN, vcont(f"{FIXED} {volts(1800000)} vin-supply = <&vdd>;"),
                       "is also power-supply of /panel"),
    "vcont-shared": (VEXPRESS, "/ { x { a-supply = <&vcont>; }; };", "is also a-supply of /x"),
    "vcont-at-boot": (VEXPRESS, "&vcont { regulator-boot-on; };", "at boot, while VDD is off"),
    "vcont-pinned": (IMX_STN, vcont(volts(3300000)), "vcont-supply is 3300000 uV, allowed: 12"),
    "vcont-range": (IMX_STN, vcont(volts(2500000, 3300000)), "no step from 1200000 to 2400000"),
    "vcont-steps": (VEXPRESS, f"&vcont {{ {volts(1000000, 3300000)}"
                    "states = <1000000 0 3300000 1>; };", "has no step"),
    "vlcd-always-on": (PI_MONO, "&vlcd { regulator-always-on; };", "VLCD cannot keep"),
    "vdd-drives-the-glass": (PI_MONO, "&vdd { regulator-always-on; }; &panel { kyo,no-disp; "
                             "kyo,own-bias; /delete-property/ vlcd-supply; "
                             "/delete-property/ enable-gpios; };", "gets DC"),
    # The pads.
    "controller-keeps-pads": (IMX_STN, f"&lcdif {{ {STATE} = <&imx_active>; }};",
                              "lcdif@21c8000 both claim pad 0x118, pad 0x11c"),
    "uart-on-a-pad": (STM32_TFT, "&stm32 { u: u { pins { pinmux = <0x3908>; }; }; };"
                      f"/ {{ uart {{ {STATE} = <&u>; }}; }};", "/uart both claim PD9:"),
    "disp-on-a-lane": (IMX_STN, "&panel { enable-gpios = <&gpio3 13 0>; };",
                       'enable-gpios is on pad 0x138, which the "active" pin state'),
    "disp-on-a-uart": (IMX_STN, f"&panel {{ enable-gpios = <&{{{AIPS}/gpio@209c000}} 16 0>; }};",
                       "pad 0x84, which .*serial@2020000 gives to a peripheral"),
    "stm32-gpio-in-a-state": (STM32_STN, "&stm32 { g: g { pins { pinmux = <0x4500>; }; }; };"
                              f"&vdd {{ {STATE} = <&g>; }};", "PE5, .* allows only one"),
    "gpio-on-the-bus": (STM32_STN, "/ { key { gpios = <&gpiod 10 0>; }; };",
                        "need PD10, which is also gpios of /key"),
    "high-hog": (IMX_STN, "&gpio3 { panel-parked-hog { gpios = <5 1>; }; };",
                 "need pad 0x118, which is also the hog"),
    "not-parked": (IMX_STN, "&panel { pinctrl-0 = <&imx_active>; };", "without VDD"),
    "parked-nowhere": (PI_STN, '&pi_gpio { kyocera-parked-pins { pins = "gpio9"; }; };',
                       "leaves the display controller on GPIO 10, GPIO 11"),
    "parked-high": (STM32_STN, "&stm32 { panel-parked-0 { pins { /delete-property/ output-low; "
                    "bias-pull-up; }; }; };", "holds PD10, .* high"),
    "swapped": (IMX_TFT, '&panel { pinctrl-names = "active", "default"; };', "swap the two"),
    # The lanes, and the header of a board that has overlays.
    "pi-lane": (PI_STN, "&stn { kyo,cp-lane = <0>; };", r"CP on lane 0 \(GPIO 4\)"),
    "pi-function": (PI_STN, '&pi_gpio { kyocera-active-pins { function = "alt1"; }; };',
                    r"D0 on lane 5 \(GPIO 9\)"),
    "pi-format": (PI_TFT, '&panel { kyo,bus-format = "rgb888"; };', r"lane 6 \(GPIO 10\)"),
    "bone-lane": (BONE_STN, "&stn { kyo,frm-lane = <23>; };", r"FRM on lane 23 \(pad 0xdc\)"),
    "bone-format": (BONE_TFT, '&panel { kyo,bus-format = "rgb666"; };', r"lane 2 \(pad 0x3c\)"),
    "imx-lane": (IMX_STN, "&stn { kyo,load-lane = <11>; };", r"LOAD on lane 11 \(pad 0x144\)"),
    "imx-format": (IMX_TFT, '&panel { kyo,bus-format = "rgb888"; };', "lane 18"),
    "stm32-lane": (STM32_STN, '&stn { kyo,bus-format = "rgb888"; kyo,cp-lane = <0>; };',
                   "no pad on this board"),
    "high-from-reset": (PI_STN, "&vdd { gpio = <&pi_gpio 2 0>; };", "high from reset"),
    "off-the-header": (PI_STN, "&vdd { gpio = <&pi_gpio 40 0>; };", "is 40, allowed: 0 to 27"),
}
WARNINGS = {
    "misspelt": (IMX_TFT, "&panel { kyo,vdd-on-dealy-ms = <30>; };", "dealy-ms is unknown"),
    "misspelt-stn": (IMX_STN, "&stn { kyo,dither-phase = <3>; };", "/stn-controller: kyo,dither"),
    "foreign": (IMX_TFT, "&panel { port { endpoint { bus-width = <18>; }; }; panel-info { }; };",
                "(?s)bus-width is not for this driver.*panel-info"),
    "other-compatible": (IMX_TFT, '&panel { compatible = "acme,x", "kyo,tcg057vg1ac-g50"; };',
                         '"acme,x"'),
    "vdd-always-on": (IMX_TFT, "&panel { power-supply = <&peri>; };", "is regulator-always-on"),
    "vdd-shared": (IMX_STN, "/ { x { a-supply = <&vdd>; }; };", "is also a-supply of /x"),
    "vdd-unknown": (IMX_TFT, f"&vdd {{ {NO_VOLTS} }};", "does not give its voltage"),
    "lit-at-boot": (VEXPRESS, "&vcont { regulator-boot-on; }; &vdd { regulator-boot-on; };",
                    "only if the boot loader"),
    "ungated": (IMX_TFT, '&panel { /delete-property/ pinctrl-names; };'
                f"&lcdif {{ {STATE} = <&imx_active>; }};", "^[^\n]*may start before VDD$"),
    "not-muxed": (IMX_STN, "&panel { /delete-property/ pinctrl-names; };", "the boot loader must"),
    "inverted": (IMX_STN, "&panel { pwms = <&pwm5 0 50000 1>; };", "pwms is inverted"),
    "pwm-not-muxed": (IMX_STN, "&pwm5 { /delete-property/ pinctrl-0; };", "has no pin state"),
    "disp-inverted": (IMX_STN, "&panel { enable-gpios = <&gpio3 25 1>; };", "is active low"),
    "disp-on-spi": (IMX_STN, "&panel { enable-gpios = <&{/spi-4/gpio@0} 7 0>; };", "the expander"),
    "second-output": (IMX_TFT, "/ { tv { port { in: endpoint { }; }; }; };"
                      "&lcdif { port { endpoint@1 { remote-endpoint = <&in>; }; }; };",
                      "also leads to /tv"),
    "old-panel": (IMX_TFT, "/ { old { backlight = <&light>; }; };", "backlight of /old"),
}
GOOD = {
    "zone": (PI_STN, zone("cpu-thermal")),
    "drivers-zone": (IMX_STN, zone("imx_thermal_zone")),
    "disabled-rival": (IMX_STN, f"/ {{ x {{ {OFF} gpios = <&gpio3 25 0>; a-supply = <&vdd>;"
                       f"{STATE} = <&imx_active>; }}; }};"),
    "other-state": (IMX_STN, '/ { x { pinctrl-names = "a"; pinctrl-0 = <&imx_active>; }; };'),
    "flaw-elsewhere": (IMX_STN, "/ { x { gpios = <9999 1>; snps,nr-gpios = <1>; }; };"),
    "vcont-from-vdd": (IMX_STN, vcont(f"{FIXED} {SWITCH} {volts(1800000)} vin-supply = <&vdd>;")),
    "vcont-wide": (IMX_STN, vcont(volts(600000, 3300000))),
    "vdd-narrow": (IMX_TFT, f'&vdd {{ compatible = "x,ldo"; {volts(3100000, 3400000)} }};'),
    "vdd-upstream": (IMX_TFT, f"&vdd {{ {NO_VOLTS} vin-supply = <&peri>; }};"),
    "active-low": (IMX_TFT, "&vdd { gpio = <&gpio3 24 1>;"
                   "/delete-property/ enable-active-high; };"),
    "init-state": (IMX_STN, '&panel { pinctrl-names = "default", "active", "init"; pinctrl-2; };'),
    "buffer": (IMX_STN, "&panel { pinctrl-0; kyo,bus-enable-gpios = <&gpio3 28 1>; };"),
    "compute-module": (PI_STN, '/ { compatible = "raspberrypi,3-compute-module", "brcm,bcm2837"; };'
                       "&vdd { gpio = <&pi_gpio 28 0>; };"),
}


@pytest.mark.parametrize("case", FAULTS)
def test_a_fault(changed, case):
    start, text, message = FAULTS[case]
    assert re.search(message, findings(changed(start, text))[0])


@pytest.mark.parametrize("case", WARNINGS)
def test_a_warning(changed, case):
    start, text, message = WARNINGS[case]
    faults, warnings = findings(changed(start, text))
    assert faults == "" and re.search(message, warnings)


@pytest.mark.parametrize("case", GOOD)
def test_no_false_alarm(changed, case):
    assert findings(changed(*GOOD[case])) == ("", "")


@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_the_examples(kernel):
    assert {each.file for each in examples.ALL} == set(ROOT.glob("dts/examples/*"))
    # The STM32 board's tree has no display in Linux 6.1.
    built = [each.tree(kernel) for each in examples.ALL
             if (kernel, each.controller) != ("6.1", "ltdc")]
    assert [findings(tree) for tree in built] == [("", "")] * len(built)
    assert kernel != MAIN or schema.complaints(*built) == []


def test_every_released_overlay_passes(tmp_path):
    for overlay in released.OVERLAYS:
        board = overlay.name.split("-")[1]
        said = trees.merge(headers.base(board), overlay, tmp_path / "a.dtb").splitlines()
        assert len(said) == (board == "bbb") and all("P9.15" in line for line in said), overlay


def test_the_report(changed):
    tree = changed(IMX_STN, "&panel { kyo,vcont-microvolt = <1900000>; };")
    text, report = check(tree), json.loads(check(tree, "--json").stdout)
    assert text.stdout.endswith("\n\nPASS\n") and "VCONT at the start: 1900000 uV" in text.stdout
    assert text.stdout == "".join(
        f"{node['node']}:\n" + "".join(f"{s['name']}: {s['value']}\n" for s in node["settings"])
        + "\n" for node in report["nodes"]) + "PASS\n"

    text = check(changed(IMX_STN, zone("a\\x1b[2J\\xff")))
    assert text.returncode == 1 and "\nFAIL" in text.stdout and '"a?[2J?"' in text.stderr
    assert "is an overlay" in findings(trees.overlay("rpi", KCG057))[0]
    assert "not a readable device tree" in check(IMX_STN.file).stderr


@pytest.mark.parametrize("setting,message", [
    ("rotate=45", "rotation is 45"), ("vcont=3300000", "is 3300000, allowed: 1200000 to"),
    ("disp-gpio=20", "GPIO 20 is both CP and DISP")])
def test_kyocera_overlay_refuses_and_keeps_the_old_output(tmp_path, setting, message):
    output = tmp_path / "out.dtb"
    output.write_text("the last good tree")
    with pytest.raises(Failed, match=f"(?s){message}.*was not written"):
        trees.merge(headers.base("rpi"), trees.overlay("rpi", KCG057), output, setting)
    assert output.read_text() == "the last good tree"


def test_kyocera_overlay_still_merges_another_devices_overlay(tmp_path):
    overlay = trees.compile_tree("/dts-v1/; /plugin/; &{/} { key { }; };", tmp_path / "a.dtbo")
    assert trees.merge(headers.base("rpi"), overlay, tmp_path / "a.dtb") == ""
    assert "key" in fdt.load(tmp_path / "a.dtb").children


def test_the_set_up_runs_the_same_check(tmp_path):
    overlay = trees.changed_overlay("rpi", KCG057, '&kyo_panel { kyo,thermal-zone = "glass"; };',
                                    tmp_path / "own.dtbo")
    assert "which does not exist" in PiOs(tmp_path / "root").refused(overlay)


def test_the_set_up_warns_of_the_old_beaglebone_wiring(tmp_path):
    said = BoneDebian(tmp_path).ok(trees.overlay("bbb", KCG057))
    assert said.count("VDD is switched from P9.15") == 1


def test_a_damaged_tree_is_no_crash(tmp_path):
    """Cells of the properties that the rules read get extreme values."""
    rng, file = random.Random(1), tmp_path / "damaged.dtb"
    for example in (IMX_STN, STM32_TFT):
        whole, root = example.tree().read_bytes(), fdt.load(example.tree())
        # A value follows its length and its name's offset.
        places = [found.end() - len(data) + at for node in root.walk()
                  for name, data in node.properties.items()
                  if re.search("gpio|pin(s|mux|ctrl-[01])|pwm|-supply|phandle|endpoint", name)
                  for found in [re.search(re.escape(len(data).to_bytes(4, "big")) + b"...." +
                                          re.escape(data), whole, re.S)]
                  for at in range(0, len(data) - 3, 4)]
        for _ in range(40):
            blob = bytearray(whole)
            for at in rng.sample(places, 30):
                blob[at:at + 4] = rng.choice((0, 1, 7, 2**31, 2**32 - 1)).to_bytes(4, "big")
            file.write_bytes(blob)
            done = check(file)
            assert done.returncode in (0, 1) and "runtime error" not in done.stderr, done.stderr
