# SPDX-License-Identifier: GPL-2.0-only
"""The manual's kiosk, made of Debian's own programs, on a read-only root."""
import io
import re
import tarfile

import numpy as np
import pytest
from PIL import Image

import checks
from board import applications
from board.debian import USERLAND
from board.host import CACHE, ROOT, cached
from manual import MANUAL
from model.datasheets import KCG057, TCG057

PAGE = (MANUAL / "kiosk.md").read_text()
DRIVERS = ("overlay", "virtio_input", "evdev")
# Its driver does not take the legacy transport.
KEYBOARD = ("-global", "virtio-mmio.force-legacy=false", "-device", "virtio-keyboard-device")
APPLICATION = ("#!/bin/sh\nexec mpv --no-config --no-osc --vo=wlshm --video-unscaled=yes "
               "--image-display-duration=inf --stop-screensaver=no /card.png\n")
UNITS = "/kiosk/lib/systemd/system"
INITS = {
    # Debian's other services would take minutes to start.
    "systemd": (f"rm -r {UNITS}/*.wants {UNITS}-generators; " + "; ".join(
        f"chroot /kiosk /bin/{line}" for line in re.findall("^sudo (systemctl .*)", PAGE, re.M)),
        "/lib/systemd/systemd"),
    "busybox": ("ln -sf /bin/busybox /kiosk/sbin/init; "
                "ln -sf /bin/busybox /kiosk/sbin/start-stop-daemon", "/sbin/init"),
}


def recipe(panel):
    """Each block of the page that follows a paragraph which begins with a file's name."""
    files = dict(re.findall(r"^`/(etc/\S+)` .*?\n\n```\w*\n(.*?)```", PAGE, re.M | re.S))
    if not panel.stn:
        files["etc/kiosk/start"] = re.sub(".*WLR_DRM_DEVICES.*\n", "", files["etc/kiosk/start"])
    return files


def additions(panel, card):
    """An archive of what the kiosk adds to Debian's programs."""
    swayidle = cached(CACHE / "swayidle", "fetching swayidle",
                      lambda path: USERLAND.unpack(path, "swayidle")) / "usr/bin/swayidle"
    picture, archive = io.BytesIO(), io.BytesIO()
    Image.fromarray(card.repeat(2, 0).repeat(2, 1)).save(picture, "png")
    files = recipe(panel) | {
        "card.png": picture.getvalue(),
        "usr/bin/my-application": APPLICATION,
        "usr/bin/swayidle": swayidle.read_bytes(),
        "etc/passwd": "root:x:0:0::/:/bin/sh\nkiosk:x:1:1::/:/bin/sh\n",
        "etc/group": "root:x:0:\nkiosk:x:1:\nvideo:x:44:kiosk\n",
        "etc/machine-id": "1" * 32 + "\n",
        # systemd hands none of its own environment or files on to a service.
        "etc/systemd/system/service.d/test.conf":
            f"[Service]\nEnvironment={applications.ENVIRONMENT}\nStandardOutput=append:/tmp/log\n",
        "etc/udev/rules.d/90.rules": (ROOT / "packaging/90-kyocera-panels.rules").read_text()}
    with tarfile.open(fileobj=archive, mode="w") as tar:
        for name, data in files.items():
            data = data.encode() if isinstance(data, str) else data
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            entry.mode = 0o755 if data.startswith((b"#!", b"\x7fELF")) else 0o644
            tar.addfile(entry, io.BytesIO(data))
    return archive.getvalue()


def start(m, init):
    """Builds the root in /kiosk, makes it read-only, and starts udev and the init in it."""
    prepare, program = INITS[init]
    applications.mount(m)
    m.sh(f"modprobe -a {' '.join(DRIVERS)} && mkdir /kiosk /upper /work && "
         "mount -t overlay -o lowerdir=/debian,upperdir=/upper,workdir=/work none /kiosk && "
         "tar -xf /kiosk.tar -C /kiosk && cp /bin/busybox /kiosk/bin && "
         "for name in mkdir chown uname; do ln -s busybox /kiosk/bin/$name; done && "
         "mkdir -m 1777 /dev/shm && mount -t tmpfs -o mode=755 none /kiosk/run && "
         "for name in dev proc sys tmp; do mount -o rbind /$name /kiosk/$name; done")
    m.sh(f"{prepare}; mount -o remount,ro /kiosk && ! touch /kiosk/etc/written")
    # The test changes the idle time through this copy.
    m.sh("cp /kiosk/etc/kiosk/session /tmp; mount -o bind /tmp/session /kiosk/etc/kiosk/session")
    m.sh("ls /dev/input/event0 && SYSTEMD_IGNORE_CHROOT=1 chroot /kiosk /bin/sh -c "
         "'/lib/systemd/systemd-udevd --daemon && udevadm trigger --action=add -s drm -s input && "
         "udevadm settle' >>/tmp/log 2>&1")
    m.sh(f"container=test {applications.ENVIRONMENT} unshare -pfm chroot /kiosk /bin/sh -c "
         f"'/bin/busybox mount -t proc none /proc; exec {program}' >>/tmp/log 2>&1 & :")


def wait_shows(m, card):
    if m.carrier:
        checks.wait_shows(m, card, slow=True)
    else:
        m.until(lambda: np.array_equal(m.picture(), card), "the picture", slow=True)


@pytest.mark.parametrize("kernel", ["stock-6.1"])
@pytest.mark.parametrize("init,panel", [("systemd", KCG057), ("busybox", TCG057)])
def test_kiosk(boot, kernel, init, panel):
    card, options = checks.pattern(panel), applications.boot_options()
    with boot(panel, console=True, drivers=options["drivers"] + DRIVERS,
              options=(*options["options"], *KEYBOARD),
              files={"kiosk.tar": additions(panel, card)}) as m:
        try:
            m.wait_lit()
            # Under a TFT, the PL111 restarts when sway's pixel format replaces the console's.
            with m.switching():
                start(m, init)
                wait_shows(m, card)
            assert checks.rises(m, "backlight") == (1 if panel.stn else 2)

            # This signal makes swayidle act as if its time had passed.
            with m.switching():
                m.sh("killall -USR1 swayidle")
                m.wait_dark()
            assert m.health()["state"] == "off"
            m.qmp("send-key", keys=[{"type": "qcode", "data": "shift"}])
            m.wait_lit()
            wait_shows(m, card)

            # The next session gets a shorter time, and must blank by itself.
            first = m.sh("pidof sway")
            m.sh("sed 's/timeout 600/timeout   3/' /tmp/session >/tmp/new; "
                 "cat /tmp/new >/tmp/session")
            with m.switching():
                m.sh("killall -KILL mpv")
                m.until(lambda: m.attempt("pidof sway")[1] not in ("", first), "a new session",
                        slow=True)
                m.until(lambda: not m.attempt("pidof mpv")[0], "the application", slow=True)
                m.until(lambda: not m.on, "the blank", slow=True)
            assert m.health()["faults"] == "0"
        finally:
            (m.folder / "programs.log").write_text(m.sh("cat /tmp/log; ps"))
