# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-pattern against the real drivers."""
import json

import numpy as np
import pytest

import checks
from board import wiring
from model.datasheets import KCG057, TCG057
from model.timing import Timing


def assert_refuses(m, command, *words):
    status, text = m.attempt(command)
    assert status == 3 and "\n" not in text
    for word in words:
        assert word in text


def test_choice_and_errors(boot):
    with boot(TCG057, load=False) as m:
        assert_refuses(m, "kyocera-pattern", "no Kyocera panel", "overlay")
        m.sh("modprobe panel-kyocera")
        assert_refuses(m, "kyocera-pattern", "load the display controller")
        m.load()
        for choice in ("-D pl111", "-D card0", "-D /dev/dri/card0",
                       "-c Unknown-1"):
            report = json.loads(m.sh(f"kyocera-pattern {choice} -j -d 0 bars"))
            assert (report["panel"], report["pattern"]) == (TCG057.part, "bars")
        assert_refuses(m, "kyocera-pattern -c HDMI-A-1", "HDMI-A-1", "--list")
        assert_refuses(m, "kyocera-pattern -D vc4", "vc4", "--list")
        assert_refuses(m, "mkdir /etc; echo u:x:9:9::/:/bin/sh > /etc/passwd; "
                       "su u -c /usr/local/bin/kyocera-pattern",
                       "Permission denied", "video group")
        m.show()
        assert_refuses(m, "kyocera-pattern", "DRM master", "stop the")


@checks.also_on("7.2")
def test_restores_the_screen(boot):
    with boot(TCG057, console=True) as m:
        m.wait_lit()
        m.sh("echo Hello > /dev/tty1; sleep 0.2")
        console = m.screenshot()
        # Held open, so that the console is not restored for the program.
        m.sh(f"exec 8<{m.card} 9<{m.card}; exec 8<&-")
        for signal in ("TERM", "HUP"):
            pid = m.show("--flip")
            assert not np.array_equal(m.screenshot(), console)
            assert m.stop(pid, signal) == 0
            assert np.array_equal(m.screenshot(), console)


def test_flip_counts_what_the_controller_did(boot):
    with boot(TCG057) as m:
        report = json.loads(m.sh(
            "kyocera-pattern --flip --duration 3 --json & sleep 1.5; "
            "kill -STOP $!; sleep 0.5; kill -CONT $!; wait $!"))
        times = [time for time, _, _ in m.pins.flips]
        assert 0 <= len(times) - report["flips"] <= 3
        assert report["missed_frames"] > 0 and report["flip_hz"] > 0


def failed_checks(m, flags=""):
    status, text = m.attempt(f"kyocera-pattern --check --json {flags}")
    report = json.loads(text)
    failed = {line["name"] for line in report["checks"] if not line["pass"]}
    assert (status, report["pass"]) == (bool(failed), not failed)
    return failed


def test_check_passes_a_legal_mode(boot):
    """This SoC keeps to its grid however busy the host is."""
    slow = wiring.timing(Timing(21000000, 640, 56, 48, 56, 480, 11, 2, 32))
    with boot(TCG057, wiring.TWO_OUTPUT_SOC
              + wiring.panel(slow)) as m:
        assert failed_checks(m) == set()
        assert m.sh("kyocera-pattern --check").endswith("PASS")


def test_check_judges_the_mode_that_a_client_forced(boot):
    """Under another panel driver: ours refuses it."""
    with boot(TCG057, wiring.PANEL_SIMPLE, load=False, tolerate=" s: ") as m:
        m.load("panel-simple", "pl111_drm")
        m.start(f"kms-poke {m.card} mode=25175,640,656,752,800,480,490,492,525,9 "
                "fill=0 set say pause")
        assert {"hsync-len + hback-porch", "vsync-len + vback-porch",
                "hsync-active"} <= failed_checks(m, f"--panel {TCG057.part}")


def test_check_exposes_a_clock_that_the_port_cannot_make(boot):
    """The emulator makes 60 frames a second, whatever is asked."""
    with boot(KCG057, wiring.DIRECT) as m:
        failed = failed_checks(m)
        assert "measured frame rate at clock-frequency" in failed
        assert all(name.startswith("measured") for name in failed)


@pytest.mark.parametrize("panel,limits", [
    (TCG057, [4, 0, 2, 0, 5, 0, 3, 0, 5, 5, 3, 0, 5, 3, 0,
              3, 0, 0, 0, 5, 3, 0]),
    checks.slow(KCG057, [3, 0, 5, 3, 0, 3, 0, 0, 0, 5, 3, 0])])
def test_inspect(boot, panel, limits):
    def inspect(*answers):
        status, text = m.attempt(
            f"printf '%s\\n' {' '.join(map(str, answers))} | "
            "kyocera-pattern --inspect --json 2>/tmp/questions")
        report = json.loads(text)
        assert status == (report["result"] != "pass")
        return report["result"], report["items"]

    with boot(panel) as m:
        result, items = inspect(*[0] * 30)
        assert result == "pass"
        assert [item["limit"] for item in items] == limits
        assert inspect(limits[0], *[0] * 30)[0] == "pass"
        assert inspect(limits[0] + 1, *[0] * 30)[0] == "fail"

        result, items = inspect("x", -1, "1.5", "w", 2)
        assert result == "incomplete" and items[0]["count"] == 2
        assert "'-1' is not a count" in m.sh("cat /tmp/questions")

        if not panel.stn:
            result, items = inspect(3, 0, 0, 0, 3, *[0] * 30)
            assert [item["id"] for item in items if not item["pass"]] == [
                "dot-total"]

        m.sh("mkfifo /tmp/counts")
        m.show("--inspect <>/tmp/counts")
        checks.assert_shows_pattern(m, "black")
        m.sh("printf '0\\n0\\n0\\n0\\n' > /tmp/counts")
        m.until(lambda: m.picture().all(), "the white field")
