# SPDX-License-Identifier: GPL-2.0-only
"""Lights one panel under Debian's own kernel, and keeps what was seen."""
import argparse
import sys

from PIL import Image

from board import product
from board.host import BUILD, ROOT, Failed, progress, run
from board.kernels import ALL
from board.machine import Machine
from model import glass
from model.datasheets import PANELS

from . import plots, vcd

OUTPUT = BUILD / "demo"
MODULES = "/lib/modules/0.0"


def find_panel(name):
    for panel in PANELS:
        if name.lower().removeprefix("kyo,") in (
                panel.name, panel.stem, panel.name.split("-")[0]):
            return panel
    sys.exit(f"PANEL is '{name}', allowed: "
             + ", ".join(panel.part for panel in PANELS))


def check_pattern(name):
    try:
        run(product.host_pattern(), "--png", "/dev/null", "--pattern", name)
    except Failed:
        listing = run(product.host_pattern(), "--help")
        sys.exit(f"PATTERN is '{name}', allowed:"
                 + listing.split("Patterns:")[1].split("\nPanels:")[0])


def watch(machine, pattern, stem):
    pid = machine.show(pattern)
    Image.fromarray(machine.picture().round().astype("uint8")).save(
        f"{stem}-screen.png")
    if machine.carrier:
        timing = machine.pins.timing
        samples = glass.stream(machine.frames()[0], timing, hold=False)
        vcd.write(f"{stem}-bus.vcd", machine.panel, samples, timing,
                  machine.lanes)
        plots.bus(f"{stem}-bus.png", machine.panel, samples, timing,
                  machine.lanes)
    machine.stop(pid)
    machine.wait_dark()
    plots.power_sequence(f"{stem}-power.png", machine.panel,
                         machine.pins.history)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--panel", default=PANELS[0].part)
    parser.add_argument("--pattern", default="card")
    wanted = parser.parse_args()
    panel, kernel = find_panel(wanted.panel), ALL["stock-6.1"]
    check_pattern(wanted.pattern)
    product.modules(kernel)
    product.guest_programs()

    with progress(f"booting Debian's kernel with the {panel.part} overlay"):
        machine = Machine(BUILD / "runs/demo", kernel, panel, base=kernel.board)
    with machine, progress(f"showing '{wanted.pattern}'"):
        machine.load_providers()
        machine.sh("modprobe -a drm_kms_helper drm_shmem_helper industrialio")
        for module in ["panel-kyocera"] + ["kyocera-stn-dpi"] * panel.stn:
            print(f"  insmod {module}.ko", file=sys.stderr)
            machine.sh(f"insmod {MODULES}/{module}.ko")
        machine.load("pl111_drm")
        OUTPUT.mkdir(exist_ok=True)
        watch(machine, wanted.pattern, OUTPUT / panel.name)

    problems = machine.faults() + machine.reports()
    print(*problems or ["The power order held at the emulated pins."],
          *(path.relative_to(ROOT)
            for path in sorted(OUTPUT.glob(f"{panel.name}-*"))), sep="\n")
    return bool(problems)


try:
    sys.exit(main())
except Failed as error:
    sys.exit(str(error))
