# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-stn-dpi in the guest, as the model of the glass sees it."""
import json
import random

import numpy as np
import pytest

import checks
import native
from board import wiring
from board.kernels import MAIN
from board.machine import PARTS
from model.datasheets import KCB060, KCG057, KHB104

DEFAULTS = wiring.stn(drop=["kyo,min-hblank"]) + wiring.ANY_CLOCK
PORTS = {"rgb888": 0xffffff, "rgb666": 0xfcfcfc, "rgb565": 0xf8fcf8}


def shuffled(panel, port):
    lanes = [lane for lane in range(24) if PORTS[port] >> lane & 1]
    random.Random(panel.part + port).shuffle(lanes)
    data = " ".join(map(str, lanes[3:3 + len(panel.data_lines)]))
    return wiring.stn(f'kyo,bus-format = "{port}"',
                      f"kyo,data-lanes = <{data}>",
                      *(f"kyo,{name}-lane = <{lane}>" for name, lane
                        in zip(("cp", "load", "frm"), lanes)))


def solid(m, colour):
    return np.full((m.panel.height, m.panel.width, 3), colour, np.uint8)


@pytest.mark.parametrize("panel,port,more,vdd", [
    (KCG057, "rgb565", DEFAULTS, None),
    (KCG057, "rgb666", wiring.volts("kyo_vdd", 5000000) + wiring.stn(
        "kyo,pixel-clock-hz = <24000000>", "kyo,dither-phases = <3>"), 5000000),
    (KCB060, "rgb888", DEFAULTS + wiring.panel("kyo,alternate-bytes"), None),
    checks.slow(KHB104, "rgb888",
                wiring.stn("kyo,min-vblank = <9>", "kyo,dither-phases = <11>"), None),
], ids=["rgb565", "fixed-clock-5V", "alternate-bytes", "fussy-port"])
def test_any_wiring(boot, panel, port, more, vdd):
    with boot(panel, shuffled(panel, port) + more) as m:
        for name in ("XRGB8888", "RGB565"):
            pid = m.show(f"--format {name}")
            checks.assert_dithered(m.phases(vdd),
                                   checks.pattern(panel, "--format", name))
            assert vdd is None or m.pins.timing.clock == 24000000
            assert m.stn_counters()["buffer bytes"] <= 16 << 20
            m.stop(pid)


@pytest.mark.parametrize("kernel,panel", [("6.1", KCG057), (MAIN, KCB060), ("7.2", KHB104)])
def test_the_kernels_neon_matches_the_reference(boot, panel):
    picture = np.random.default_rng(4).integers(
        0, 256, (panel.height, panel.width, 4), np.uint8)
    with boot(panel, console=True,
              files={"picture": picture.tobytes()}) as m:
        assert "neon" in m.sh("cat /proc/cpuinfo")
        m.wait_lit()
        m.sh("cat /picture > /dev/fb0")
        wanted = native.encode(panel, picture[..., 2::-1], m.lanes, hblank=24,
                               max_height=1024, reference=True)[1]
        m.until(lambda: sorted(frame.tobytes() for frame in m.frames()) ==
                sorted(frame.tobytes() for frame in wanted), "those frames")


@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_console_and_gamma(boot):
    with boot(KCB060, console=True) as m:
        m.wait_lit()
        m.sh(r"printf '\033[2J\033[H' > /dev/tty1")
        m.until(lambda: not m.picture().any(), "an empty console")
        m.sh("printf Hello > /dev/tty1")
        text = m.until(lambda: np.argwhere(m.picture()).tolist(), "text")
        assert (np.max(text, axis=0) < (16, 5 * 8, 3)).all()

        pid = m.start(f"kms-poke {m.card} fill=ff00ff set invert say pause")
        checks.assert_shows(m, solid(m, (0, 255, 0)))
        m.stop(pid)


def test_the_cost_of_a_change(boot):
    with boot(KCB060) as m:
        def counters():
            m.settle()
            return m.stn_counters()

        m.sh("mkfifo /tmp/go")
        m.start(f"kms-poke {m.card} fill=808080 set dirty=0,1 say wait fill=202020 "
                "dirty=100,10 wait video=40 wait <>/tmp/go")
        first, still = counters(), counters()
        assert still["rows encoded"] == first["rows encoded"]
        assert still["frames sent"] > first["frames sent"]

        m.sh("echo > /tmp/go")
        m.until(lambda: m.picture()[100:110].mean() < 40, "the change")
        wanted = solid(m, 128)
        wanted[100:110] = 32
        checks.assert_shows(m, wanted)
        damaged = counters()
        assert damaged["rows encoded"] - still["rows encoded"] == 10 * 7

        m.sh("echo > /tmp/go; sleep 1")
        video = m.stn_counters()
        frames, rows = (video[name] - damaged[name]
                        for name in ("frames sent", "rows encoded"))
        assert 0 < rows <= frames * KCB060.height


def test_black_and_white_needs_no_flips_and_is_still_watched(boot):
    with boot(KCG057, controller="rpi", intervals=False,
              tolerate=f"backlight without disp|without signals|{checks.STALL}") as m:
        m.show("checker")
        m.until(lambda: m.stn_counters()["resting"], "rest")
        flips = len(m.pins.flips)
        m.sh("nap 1")
        assert len(m.pins.flips) == flips
        checks.assert_shows_pattern(m, "checker")

        m.sh(f"echo 1 > {PARTS}/stopped")
        m.wait_dark()
        assert checks.last_fall(m, "disp") - checks.last_fall(m, "signals") < 2 / m.scan().timing.hz
        m.sh(f"echo 0 > {PARTS}/stopped")
        m.wait_lit()
        checks.assert_shows_pattern(m, "checker")


@checks.also_on("7.2")
def test_flips_are_paced_by_the_port(boot):
    with boot(KCG057) as m:
        report = json.loads(m.sh("kyocera-pattern --flip --duration 1 --json"))
        assert 1 < report["flips"] <= len(m.pins.flips)


def test_little_memory(boot):
    """The frames are 0.7 MiB each, and each takes an aligned MiB."""
    with boot(KHB104, arguments="cma=4M") as m:
        m.show()
        phases = m.phases()
        assert len(phases) in (1, 3, 5)
        assert f"memory for only {len(phases)} of 7 dither phases" in m.log
        checks.assert_dithered(phases, checks.pattern(KHB104))


@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_foreign_pixels_never_reach_the_port(boot):
    with boot(KCG057, console=True) as m:
        soc = checks.soc_card(m)
        m.show()
        m.settle()
        ours = {address for _, address, _ in m.pins.flips}
        for words in ("set", "flip"):
            status, text = m.attempt(f"kms-poke {soc} fill=ffffff {words}")
            assert status and "not permitted" in text
        status, text = m.attempt(f"kyocera-pattern --device {soc}")
        assert status == 3 and "nothing is connected" in text
        # Programs take the first device that lists a connector, so the SoC's must list none.
        listed = m.sh("modetest -M pl111 -c")
        assert "Connectors:" in listed and "connected" not in listed
        m.attempt("cat /bin/busybox > /dev/fb1; "
                  "echo 0 > /sys/class/graphics/fb1/blank")

        # A flip of ours is always pending, and must not make it fail.
        for _ in range(3):
            m.sh(f"kms-poke {soc} touch")

        with m.steady():
            for words in ("off", "blank sleep=100 unblank"):
                m.attempt(f"kms-poke {soc} {words}; nap 0.3")
        checks.assert_shows_pattern(m)
        assert {address for _, address, _ in m.pins.flips} == ours


@checks.also_on("6.1")
def test_a_client_may_flip_while_the_panel_is_retaken(boot):
    """The rest after DISP keeps the pump from reporting frames."""
    with boot(KHB104, wiring.PARTS + wiring.TEST_VDD, intervals=False) as m:
        pid = m.show("--flip")
        m.sh("echo 1 > /sys/devices/platform/regulator-panel-vdd/event")
        m.until(lambda: checks.rises(m, "backlight") == 2, "the panel's return")
        assert m.stop(pid) == 0
        assert "kyocera_stn" not in m.log.split(" on 10020000.clcd")[1]


def test_the_other_output_stays_usable(boot):
    with boot(KCG057, wiring.TWO_OUTPUT_SOC,
              console=True) as m:
        m.show()
        report = json.loads(m.sh("kyocera-pattern --connector HDMI-A-1 --flip "
                                 "--duration 1 --json"))
        assert report["flips"] > 1 and m.pins.levels["hdmi"]

        # With a master on the SoC's device, the panel still comes and goes.
        m.start("kyocera-pattern --connector HDMI-A-1")
        m.wait_lit()
        hdmi_since = len(m.pins.history)
        m.sh("kill $(pidof kyocera-pattern | tr ' ' '\\n' | sort -n | head -1)"
             "; sleep 0.5; for fb in /sys/devices/platform/stn*/graphics/*; "
             "do echo 4 > $fb/blank; done")
        m.wait_dark()
        m.show()
        assert all(state["hdmi"] for _, state in m.pins.history[hdmi_since:])


def test_a_soc_that_maps_no_buffers(boot):
    unmapped = wiring.TWO_OUTPUT_SOC + wiring.node("soc", "test,no-kernel-mapping")
    with boot(KCG057, unmapped) as m:
        m.show()
        assert m.stn_counters()["phases"] == 7


def test_another_displays_blank_leaves_the_backlight(boot):
    with boot(KCG057, wiring.TWO_OUTPUT_SOC, console=True) as m:
        m.start("kyocera-pattern --connector HDMI-A-1")
        m.show()
        m.sh("cd /sys/devices/platform/soc/graphics/*; echo 0 > blank; echo 4 > blank; cd /")
        assert "backlight" in m.on


def test_a_blanked_panel_wakes_nobody(boot):
    with boot(KCG057, controller="bbb") as m:
        def activity():
            return m.sh("grep ctxt /proc/$(pidof kyocera-stn)/status; "
                        "grep dummy /proc/interrupts; grep kyo_ /proc/timer_list; :")

        pid = m.show()
        assert "kyo_" in activity()
        m.stop(pid)
        m.start(f"kms-poke {m.card} fill=0 set blank sleep=500 say pause")
        before = activity()
        m.sh("sleep 3")
        assert activity() == before and "kyo_" not in before and "dummy" in before


def test_a_late_frame_keeps_the_cycle_odd(boot):
    """Each phase stays with its place among the port's frames, and so with both polarities."""
    with boot(KCG057, controller="bbb") as m:
        m.show()
        cycle, hz = m.settle(), m.scan().timing.hz
        start = len(m.pins.flips)
        m.poke("sleep=100 hog=30 sleep=200")
        m.settle()
        flips = m.pins.flips[start:]
        frames = [round((time - flips[0][0]) * hz) for time, _, _ in flips]
        assert 1 < np.diff(frames).max() < 7
        places = [(frame - cycle.index(flip[1])) % 7 for frame, flip in zip(frames, flips)]
        assert len(places) - places.count(places[0]) <= 1
