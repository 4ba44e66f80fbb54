# SPDX-License-Identifier: GPL-2.0-only
"""Runs Debian's Weston on an STN panel, and keeps the glass's picture."""
import shutil
import sys

import numpy as np
from PIL import Image

from board import rootfs
from board.debian import USERLAND
from board.host import BUILD, CACHE, ROOT, cached, digest
from board.kernels import ALL
from board.machine import Machine
from model.datasheets import KCB060

PACKAGES = ("weston", "fonts-dejavu-core")
PROGRAMS = ("usr/bin/weston", "usr/bin/weston-terminal",
            "usr/lib/*/weston-desktop-shell", "usr/lib/*/weston-keyboard",
            "usr/lib/*/weston/desktop-shell.so",
            "usr/lib/*/weston/libexec_weston.so.0",
            "usr/lib/*/libweston-*/drm-backend.so")
DATA = ("usr/share/weston", "usr/share/X11/xkb", "usr/share/libinput",
        "usr/share/fonts", "etc/fonts")
START = ("export XDG_RUNTIME_DIR=/tmp SHELL=/bin/sh; "
         "mkdir -p /run /dev/pts; mount -t devpts none /dev/pts")


def pack(path):
    full, root = path / "full", path / "root"
    USERLAND.unpack(full, *USERLAND.with_dependencies(*PACKAGES))
    for pattern in PROGRAMS:
        for file in full.glob(pattern):
            rootfs.install(file, root / file.relative_to(full))
            rootfs.add_libraries(file, full, root)
    for folder in DATA:
        shutil.copytree(full / folder, root / folder, symlinks=True)
    shutil.rmtree(full)
    rootfs.archive(path)


def main():
    kernel, output = ALL["stock-6.1"], BUILD / "demo/weston.png"
    archive = cached(CACHE / "weston", "fetching Weston", pack,
                     digest(*PROGRAMS, *DATA)) / "cpio"
    with Machine(BUILD / "runs/weston", kernel, KCB060,
                 archives=[archive]) as machine:
        machine.load().sh(START)
        machine.start("weston --backend=drm-backend.so --use-pixman --tty=1 "
                      "--continue-without-input --socket=wayland-0 "
                      f"--drm-device={machine.card.split('/')[-1]}")
        machine.wait_lit()
        machine.sh("sleep 10; weston-terminal >/dev/null 2>&1 & sleep 10")
        picture = machine.picture()
    output.parent.mkdir(exist_ok=True)
    Image.fromarray(picture.round().astype(np.uint8)).save(output)
    problems = machine.faults() + machine.reports()
    print(*problems, output.relative_to(ROOT), sep="\n")
    return bool(problems)


sys.exit(main())
