# SPDX-License-Identifier: GPL-2.0-only
"""Panels that only the device tree knows, in the guest."""
import json

import numpy as np
import pytest

import checks
import manual
from board import trees, wiring
from board.kernels import MAIN
from board.machine import PANEL, PARTS
from board.roots import BeagleBoardOrg, PiOs
from model import generic, power
from model.datasheets import KCG057, KHB104, TCG057
from model.generic import MONO, TFT

BIAS = wiring.PARTS + wiring.Change("""&{/} { kyo_vlcd: vlcd {
    compatible = "test,regulator"; regulator-name = "vlcd"; test,wire = <13>;
    regulator-min-microvolt = <15000000>; regulator-max-microvolt = <15000000>; }; };""")


def in_place_of(folder, original, panel, change=wiring.NONE):
    return trees.changed_overlay("vexpress", original, (change + wiring.described(panel)).text,
                                 folder / "generic.dtbo")


@pytest.mark.parametrize("kernel,controller", [
    (MAIN, "rpi"), checks.slow(MAIN, "bbb"), ("7.2", "bbb"), ("stock-arm64", "rpi3")])
def test_the_mono_example(boot, controller):
    with boot(MONO, controller=controller) as m:
        assert m.lanes.m is not None
        for pattern in ("card", "wiring"):
            pid = m.show(pattern)
            checks.assert_shows_pattern(m, pattern)
            m.stop(pid)
            assert m.on == set()
        report = json.loads(m.sh("kyocera-pattern --check --json"))
        assert (report["panel"], report["pass"]) == (MONO.part, True)
        for flag, cause in (("contrast", "no source of VCONT"), ("inspect", "no inspection")):
            status, text = m.attempt(f"kyocera-pattern --{flag}")
            assert status == 2 and cause in text


def test_a_description_drives_the_pins_as_the_table_does(boot, tmp_path):
    def life(model, **options):
        with boot(model, **options) as m:
            pid = m.show()
            seen = m.scan().timing, sorted(frame.tobytes() for frame in m.frames())
            m.stop(pid)
            return (*seen, [levels for _, levels in m.pins.history])

    twin = generic.like(KHB104)
    assert life(twin, overlay=in_place_of(tmp_path, KHB104, twin)) == life(KHB104)


def test_vlcd_and_vcont_on_a_dual_scan_mono_panel(boot, tmp_path):
    panel = generic.stn({
        "kyo,stn-bus": "mono-dual-4", "kyo,resolution": (640, 480), "kyo,data-active-low": True,
        "kyo,frame-rate-hz": (55, 75, 90), "kyo,cp-max-hz": 8000000, "vlcd-supply": "&kyo_vlcd",
        "kyo,vcont-range-microvolt": (1350000, 1800000, 2200000), "kyo,vlcd-on-delay-ms": 120,
        "vcont-supply": "&kyo_vcont"})
    with boot(panel, overlay=in_place_of(tmp_path, KCG057, panel, BIAS + wiring.ANY_CLOCK),
              waits={("vlcd", True): 0.12}) as m:
        pid = m.show()
        checks.assert_shows_pattern(m)
        m.stop(pid)
        assert [step for _, step, rising in power.edges(panel, m.pins.history) if rising] == [
            "vdd", "signals", "vlcd", "vcont", "disp", "backlight"]
        assert "VCONT 1.950 V" in m.sh("echo ']' | kyocera-pattern --contrast")
        assert m.attempt(f"echo 2250000 > {PANEL}/vcont_microvolt")[0]


def real(boot, folder, name, controller, **options):
    """One of the manual's real panels, on what kyocera-setup makes of its parameters."""
    parameters = manual.real_panels()[name]
    root = {"rpi": PiOs, "bbb": BeagleBoardOrg}[controller](folder)
    return boot(generic.by_parameters(parameters), controller=controller, cold=True,
                overlay=root.overlay("generic-stn", *parameters.split()), **options)


@pytest.mark.parametrize("name,controller", [
    ("F-51543NFU", "rpi"), ("EL640.480-AM", "bbb"), ("LM8V31", "bbb"), ("KL6448", "rpi"),
    ("Velo-500", "bbb")])
@pytest.mark.slow
def test_a_real_panel(boot, tmp_path, name, controller):
    with real(boot, tmp_path, name, controller) as m:
        pid = m.show()
        checks.assert_shows_pattern(m)
        m.stop(pid)
        assert m.on == set()


def test_without_disp_vlcd_falls_when_the_frames_stop(boot, tmp_path):
    with real(boot, tmp_path, "HD61200", "bbb", intervals=False,
              tolerate=f"backlight without vlcd|without signals|{checks.STALL}") as m:
        m.show()
        checks.assert_shows_pattern(m)
        m.sh(f"echo 1 > {PARTS}/stopped")
        m.until(lambda: "vlcd" not in m.on, "VLCD to fall")
        assert checks.last_fall(m, "vlcd") - checks.last_fall(m, "signals") < 2 / m.scan().timing.hz


def test_a_negative_vlcd_sets_the_contrast(boot, tmp_path):
    def vlcd():
        return round(-15e6 - 10e6 * m.pins.levels["vcont"] / 3.3e6, -4)

    with real(boot, tmp_path, "LM641541", "rpi") as m:
        pid = m.show()
        checks.assert_shows_pattern(m)
        assert vlcd() == -20e6 and m.sh(f"cat {PANEL}/vcont_min_microvolt") == "-22000000"
        assert m.attempt(f"echo -23000000 > {PANEL}/vcont_microvolt")[0] and vlcd() == -20e6
        m.stop(pid)
        assert "<(-20200000)>" in m.sh("mkdir -p /var/lib; echo '[[' | "
                                       "kyocera-pattern --contrast --save")
        m.sh(f"echo -19000000 > {PANEL}/vcont_microvolt; kyocera-pattern --restore")
        m.show()
        assert vlcd() == -20.2e6


def test_a_tft_with_disp_and_reset(boot, tmp_path):
    overlay = PiOs(tmp_path).overlay("generic-tft", *manual.tft_parameters().split(), "reset")
    with boot(generic.TFT_WITH_PINS, controller="rpi", overlay=overlay, cold=True,
              waits={("vdd", True): 0.06, ("disp", True): 0.17}) as m:
        pid = m.show()
        assert m.scan().timing[1:] == (480, 2, 41, 2, 272, 2, 10, 2)
        m.stop(pid)
        assert m.on == set()


def test_a_tft(boot, tmp_path):
    with boot(TFT, overlay=in_place_of(tmp_path, TCG057, TFT)) as m:
        pid = m.show()
        assert np.array_equal(m.picture(), checks.pattern(TFT))
        assert m.pins.timing == (10500000, 480, 80, 41, 2, 272, 4, 10, 4)
        assert m.pins.inverted == {"vsync"}
        m.stop(pid)
        checked = json.loads(m.attempt("kyocera-pattern --check --json")[1])["checks"]
        assert all(line["pass"] for line in checked if "measured" not in line["name"])
        lit = checks.rises(m, "vdd")
        m.poke("mode=13000,480,560,601,603,272,276,286,290,9 fill=0 set sleep=200")
        assert checks.rises(m, "vdd") == lit and "allowed: 9000000 to 12000000" in m.log


def test_a_wrong_description_fails_the_probe(boot, tmp_path):
    wrong = generic.stn(MONO.tree | {"kyo,resolution": (322, 240)})
    with boot(wrong, overlay=in_place_of(tmp_path, KCG057, wrong, BIAS + wiring.panel(
            drop=["vcont-supply"])), load=False) as m:
        m.load_providers()
        m.sh("modprobe -a panel-kyocera kyocera-stn-dpi pl111_drm")
        assert "the width is 322, allowed on this kyo,stn-bus: multiples of 4" in m.log
        assert not any(levels["vdd"] or levels["vlcd"] for _, levels in m.pins.history)
