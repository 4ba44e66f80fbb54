# SPDX-License-Identifier: GPL-2.0-only
"""A whole Debian system, from the README's commands to a picture, and back."""
import contextlib
import re

import numpy as np
import pytest

import checks
from board import packages, system
from board.host import BUILD, ROOT
from board.system import NEW, OLD, Card, System
from model import glass
from model.datasheets import KCG057

pytestmark = [pytest.mark.slow, pytest.mark.long]
TUNED = 1950000


def readme_commands():
    """But for "make deb": the host builds the packages. And the board is no Pi."""
    block = re.search(r"```sh\n(make deb.*?)```", (ROOT / "README.md").read_text(), re.S)[1]
    return [line.split("#")[0].replace("linux-headers-rpi-v8", "")
            for line in block.splitlines()[1:]]


@contextlib.contextmanager
def with_panel(card, kernel):
    """A boot that is judged from its first instant to its last."""
    with System(card, KCG057) as m:
        assert m.sh("uname -r") == system.release(kernel)
        m.until(lambda: "backlight" in m.on, "light", slow=True)
        yield m
    assert m.on == set() and m.faults() + m.reports() == []


def assert_login(m):
    # Plymouth then ends, which frees its framebuffer and so switches the display off.
    m.expect_blink()
    m.sh("touch /run/seen")
    m.until(lambda: not m.attempt("grep -q login: /dev/vcs1")[0], "the login prompt", slow=True)

    def console():
        m.sh("cp /dev/fb0 /host/fb; chmod 644 /host/fb")
        words = np.fromfile(m.folder.parent / "host/fb", "<u4", 320 * 240).reshape(240, 320)
        lit = glass.rgb(words) > 0
        return lit.any() and np.array_equal(m.picture() > 0, lit)

    m.until(console, "the console on the glass", slow=True)


def tune(m):
    m.type(f"echo {TUNED} > /sys/devices/platform/panel/vcont_microvolt; kyocera-pattern --save")


def assert_tuned(m):
    m.until(lambda: m.pins.levels["vcont"] == TUNED, "the saved contrast", slow=True)


def test_from_the_readme_to_a_new_kernel_and_a_removal():
    card = Card(BUILD / "runs/debian-fresh")
    card.offer(packages.build(arm=True), "build/deb", OLD, NEW)
    card.offer_new_kernel()
    with System(card, KCG057) as m:
        for command in readme_commands():
            said = m.type(f"cd /host; {command}")
        assert "through flash-kernel" in said and "nothing was changed" in m.type(command)

    with with_panel(card, OLD) as m:
        checks.wait_shows(m, np.full((240, 320, 3), system.SPLASH), slow=True)
        assert_login(m)
        assert f"Running: {KCG057.part}" in m.type("kyocera-setup --status")
        assert m.sh("cat /sys/class/graphics/$(readlink /dev/kyocera/fb | cut -c4-)/name") \
            .startswith("kyocera-stn")
        assert m.sh("realpath /dev/kyocera/card") == m.sh("realpath /dev/dri/by-path/*stn*card")
        assert m.pins.levels["vcont"] != TUNED
        tune(m)
        m.type("dpkg -i /host/kernel/*.deb")

    with with_panel(card, NEW) as m:
        assert_login(m)
        assert_tuned(m)
        assert m.type("systemctl is-active kyocera-hours") == "active"
        assert "UNPLUG THE PANEL" in m.type(
            "apt-get -y purge kyocera-panels-dkms kyocera-panels-tools")

    with System(card, KCG057) as m:
        assert "panel" not in m.nodes
        assert m.type("systemctl is-system-running --wait") == "running"
        assert m.type("find /boot /etc /usr/lib/modules -name '*kyocera*' "
                      "! -name kyocera-panels.conf") == ""


def test_an_upgrade_from_the_release():
    """Set up as the manual of version 1.1.0 said, and then handed over to kyocera-setup."""
    card = Card(BUILD / "runs/debian-upgrade")
    card.offer(packages.build_released(packages.RELEASES["1.1.0"], arm=True), "old", OLD)
    card.offer(packages.build(arm=True), "new", OLD)
    tree = "/etc/flash-kernel/dtbs/vexpress-v2p-ca9.dtb"
    with System(card, KCG057) as m:
        m.type("apt-get install /host/old/*.deb && kyocera-overlay --keep "
               "/usr/lib/linux-image-$(uname -r)/vexpress-v2p-ca9.dtb /usr/share/kyocera-panels/"
               f"overlays/kyocera-vexpress-{KCG057.name}.dtbo {tree} && flash-kernel")

    with with_panel(card, OLD) as m:
        assert_login(m)
        tune(m)
        m.type("apt-get install /host/new/*.deb")
        m.type(f"rm {tree}; /etc/kernel/postinst.d/kyocera-overlay; test -s {tree}")
        assert "kyocera-overlay --forget" in m.type(f"! kyocera-setup {KCG057.part}")
        m.type(f"kyocera-overlay --forget; rm {tree}; kyocera-setup {KCG057.part}")

    with with_panel(card, OLD) as m:
        assert_login(m)
        assert_tuned(m)
        # The initramfs has the new modules: the release had no such thread.
        m.sh("grep -q kyocera-cut /proc/[0-9]*/comm")
        m.type("kyocera-setup --status")
