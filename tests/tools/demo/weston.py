# SPDX-License-Identifier: GPL-2.0-only
"""Runs Debian's Weston on an STN panel, and keeps the glass's picture."""
import sys

import numpy as np
from PIL import Image

from board import applications
from board.host import BUILD, ROOT
from board.kernels import ALL
from board.machine import Machine
from model.datasheets import KCB060


def main():
    output = BUILD / "demo/weston.png"
    with Machine(BUILD / "runs/weston", ALL["stock-6.1"], KCB060,
                 **applications.boot_options()) as machine:
        applications.mount(machine.load())
        applications.start(machine, "weston --use-pixman --tty=1 --continue-without-input "
                                    "--socket=wayland-0")
        machine.wait_lit()
        machine.sh("sleep 10")
        applications.start(machine, "weston-terminal")
        machine.sh("sleep 10")
        picture = machine.picture()
    output.parent.mkdir(exist_ok=True)
    Image.fromarray(picture.round().astype(np.uint8)).save(output)
    problems = machine.faults() + machine.reports()
    print(*problems, output.relative_to(ROOT), sep="\n")
    return bool(problems)


sys.exit(main())
