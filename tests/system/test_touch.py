# SPDX-License-Identifier: GPL-2.0-only
"""The manual's calibration of a resistive screen, under Weston on a turned STN."""
import io
import re

import numpy as np
import pytest
from PIL import Image

from board import applications, wiring
from board.host import run
from manual import MANUAL
from model.datasheets import KCG057

WESTON = b"[shell]\nbackground-image=/tmp/marks.png\npanel-position=none\nstartup-animation=none\n"
# Where the application draws a red, a green and a blue mark, on its upright screen of 240x320.
MARKS = ((30, 40), (200, 70), (90, 290))
DOWN = re.compile(r"wl_touch@\d+\.down\(.*, ([\d.]+), ([\d.]+)\)")


def raw(x, y):
    """What the controller measures at a point of the glass: swapped, reversed and skewed."""
    x, y = x / 320, y / 240
    return round(3700 - 3300 * y + 120 * x), round(350 + 3400 * x - 90 * y)


def manuals_rule():
    script = re.search(r"echo [\d ]+(\| LC_ALL=C awk .*?)\| sudo tee",
                       (MANUAL / "touch.md").read_text(), re.S)[1]
    corners = " ".join(map(str, (*raw(0, 0), *raw(320, 0), *raw(0, 240))))
    return run("sh", "-c", f"echo {corners} {script}").encode()


def marks_png():
    picture, file = np.zeros((320, 240, 3), np.uint8), io.BytesIO()
    for channel, (x, y) in enumerate(MARKS):
        picture[y - 4:y + 4, x - 4:x + 4, channel] = 255
    Image.fromarray(picture).save(file, "png")
    return file.getvalue()


def marks_on_the_glass(m):
    """Returns their centres, once the glass shows the marks and nothing else."""
    dots = [np.argwhere(plane > 127) for plane in np.moveaxis(m.picture(), 2, 0)]
    return all(len(each) == 64 for each in dots) and [each.mean(0)[::-1] + 0.5 for each in dots]


@pytest.mark.parametrize("kernel", ["stock-6.1"])
def test_a_touch_lands_on_what_the_glass_shows(boot, kernel):
    options = applications.boot_options()
    options["drivers"] += ("evdev", "uinput")
    with boot(KCG057, wiring.panel("rotation = <90>"), console=True, **options, files={
            "marks.png": marks_png(), "weston.ini": WESTON, "touch.rules": manuals_rule()}) as m:
        applications.mount(m)
        m.sh("cp /marks.png /weston.ini /tmp; mkfifo /tmp/taps; modprobe -a evdev uinput; "
             "mkdir -p /debian/run/udev/rules.d; "
             "cp /touch.rules /debian/run/udev/rules.d/90-kyocera-touch.rules")
        m.wait_lit()
        applications.start(m, "/lib/systemd/systemd-udevd")
        m.until(lambda: not m.attempt("nap 0.5; test -e /debian/run/udev/control")[0], "udev")
        m.start("touch-poke 'TSC2007 Touchscreen' /tmp/taps")
        m.until(lambda: not m.attempt("nap 0.5; grep -q MATRIX /debian/run/udev/data/c13:*")[0],
                "the rule", slow=True)

        # The log of Weston's protocol shows what its background, the full-screen client, is told.
        applications.start(m, "WAYLAND_DEBUG=server weston --use-pixman --tty=1 "
                              "--config=/tmp/weston.ini")
        try:
            places = m.until(lambda: marks_on_the_glass(m), "the marks", slow=True)
            for place in places:
                m.sh("echo %d %d > /tmp/taps; nap 1" % raw(*place))
            m.until(lambda: len(DOWN.findall(m.sh("cat /tmp/log"))) == len(MARKS), "three taps")
        finally:
            (m.folder / "programs.log").write_text(log := m.sh("cat /tmp/log"))
        assert np.abs(np.array(DOWN.findall(log), float) - MARKS).max() < 1
