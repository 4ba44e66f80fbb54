# SPDX-License-Identifier: GPL-2.0-only
"""What KMS and fbdev clients expect of a display, judged on the model of the glass."""
import random

import numpy as np
import pytest

import checks
from board import wiring
from board.client import Client
from board.host import Failed
from model import scene
from model.datasheets import KCG057, KHB104
from model.scene import Plane

SIZE = KCG057.width, KCG057.height
TURNS = [turn | flip for turn in (1, 2, 4, 8) for flip in (0, scene.REFLECT_X)]


def check(client, *planes, **options):
    client.show(*planes, **options)
    client.machine.wait_lit()
    checks.assert_shows(client.machine, client.picture())


@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_formats_places_and_turns(boot):
    """Each format, on each plane, once in each of the eight ways; some partly off screen."""
    rng = random.Random(1)
    with boot(KCG057) as m:
        client = Client(m)
        for fourcc in scene.FORMATS:
            client.buffer(fourcc, rng.randint(90, 250), rng.randint(90, 200))
        for step in range(8):
            check(client, *(Plane(
                (step + 3 * layer) % 8, rng.randint(-60, 200), rng.randint(-60, 150),
                TURNS[(step + layer) % 8] ^ scene.REFLECT_Y * (layer == 2),
                (3, 5, 81, 70) if step % 3 == layer else None) for layer in range(3)),
                gamma=step % 3)

        check(client)
        assert not m.picture().any()
        with pytest.raises(Failed, match="out of range"):
            client.show(Plane(0))
            client.ask("set 0 CRTC_W 20", "commit")
        client.show()
        m.stop(client.pid, "KILL")
        m.wait_dark()


@checks.also_on("7.2")
def test_a_cursor_over_video_on_a_dual_scan_panel(boot):
    with boot(KHB104) as m:
        client = Client(m)
        desktop = Plane(client.buffer("RG16", 800, 600))
        video = Plane(client.buffer("XR24", 160, 120, imported=True), 100, 250)
        cursor = client.buffer("AR24", 64, 64)
        check(client, desktop, video, Plane(cursor, 200, 290))
        before = m.stn_counters()["rows encoded"]
        check(client, desktop, video, Plane(cursor, 770, -10))
        assert m.stn_counters()["rows encoded"] - before <= 7 * 2 * 64


@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_drawing_on_the_front_buffer(boot, kernel):
    with boot(KCG057) as m:
        client = Client(m)
        front = client.buffer("XR24", *SIZE)
        check(client, Plane(front))
        client.ask("idle 200")
        for seed in (2, 3):
            rows = m.stn_counters()["rows encoded"]
            client.draw(front, seed, 100, 110)
            checks.wait_shows(m, client.picture())
            # A page has three rows, and a draw may be seen in two parts.
            assert m.stn_counters()["rows encoded"] - rows <= 2 * 7 * (10 + 8)
        rows = m.stn_counters()["rows encoded"]
        client.ask("idle 300")
        assert m.stn_counters()["rows encoded"] == rows

        # Damage is in the framebuffer's own terms, whichever way that is turned.
        # Our 6.1 has only the DMA helper, which imports nothing that is scattered.
        turned = client.buffer("XR24", *SIZE[::-1], imported=kernel != "6.1")
        check(client, Plane(turned, rotation=scene.ROTATE_90 | scene.REFLECT_Y))
        client.draw(turned, 4, 30, 50)
        client.ask(f"dirty {turned} 0 30 {KCG057.height} 50")
        checks.assert_shows(m, client.picture())


def test_a_front_buffer_is_seen_within_100_ms(boot):
    """In the guest's own time, which is counted in instructions."""
    with boot(KCG057, controller="bbb") as m:
        client = Client(m)
        front = client.buffer("XR24", *SIZE)
        check(client, Plane(front))
        for seed in range(2, 6):
            client.ask("idle 300")
            # 100 ms, less the frame that sends it.
            before, after = m.sh(
                f"show /sys/kernel/debug/dri/[0-9]/stn; echo @; echo draw {front} {seed} 0 1 >&3; "
                "echo idle 80 >&3; read -r text <&4; read -r text <&4; "
                "show /sys/kernel/debug/dri/[0-9]/stn").split("@")
            assert m.stn_counters(after)["rows encoded"] > m.stn_counters(before)["rows encoded"]


@pytest.mark.parametrize("kernel", checks.KERNELS)
def test_fbdev(boot):
    with boot(KCG057, console=True) as m:
        m.wait_lit()
        device = "/dev/" + m.sh("ls /sys/devices/platform/stn-controller/graphics")
        assert device == "/dev/fb0"
        for bits, fourcc, page in ((16, "RG16", 1), (16, "RG16", 0), (32, "XR24", 1)):
            assert m.sh(f"fb-poke {device} {bits} {page}") == \
                f"{bits} bits, green has {6 if bits == 16 else 8}"
            checks.wait_shows(m, scene.noise(fourcc, *SIZE, page)[..., :3])


@pytest.mark.parametrize("degrees", [90, checks.slow(180), checks.slow(270)])
def test_the_console_follows_the_tree(boot, degrees):
    with boot(KCG057, wiring.panel(f"rotation = <{degrees}>"), console=True) as m:
        m.wait_lit()
        m.sh(r"printf '\033[2J\033[HHello' > /dev/tty1")

        def text():
            # The binding's rotation is the panel's, counter-clockwise.
            dots = np.argwhere(np.rot90(m.picture(), degrees // 90))
            return len(dots) and (dots.max(axis=0) < (16, 5 * 8, 3)).all()

        m.until(text, "upright text at the top left")
