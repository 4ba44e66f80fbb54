# SPDX-License-Identifier: GPL-2.0-only
"""Lights panels under Debian's own kernel, and keeps what was seen."""
import argparse
import sys

from PIL import Image

import capturing
from board import controllers, monitors, product
from board.host import BUILD, ROOT, Failed, progress, run
from board.kernels import ALL, LINUX, MAIN
from board.machine import HELPERS, Machine
from model import analyser, glass
from model.datasheets import KCB060, KCG057, PANELS, TCG057
from model.generic import MONO

from . import plots

OUTPUT = BUILD / "demo"
SAMPLE_HZ = 1000000000
MODULES = "/lib/modules/0.0"
USUAL = (TCG057, KCG057, MONO)
# A Pi 4, here with a monitor that is plugged in from the boot on.
WITH_MONITOR = "rpi-hdmi"
# Those with an overlay for MONO. QEMU's PL111 has only 60 frames/s, too many with two fields.
MONO_BOARDS = ("rpi", "rpi3", "rpi5", "bbb")
BOARDS = ["pl111", *controllers.MODELLED, WITH_MONITOR]
# The rest need a kernel of our own, which takes minutes to build.
IN_DEBIAN = ("pl111", "rpi", "rpi3", "bbb", "ltdc", WITH_MONITOR)


def find_panel(name):
    for panel in (*PANELS, MONO):
        if name.lower().removeprefix("kyo,") in (
                panel.name, panel.stem, panel.name.split("-")[0]):
            return panel
    sys.exit(f"PANEL is '{name}', allowed: "
             + ", ".join(panel.part for panel in (*PANELS, MONO)))


def check_pattern(name):
    try:
        run(product.host_pattern(), "--png", "/dev/null", "--pattern", name)
    except Failed:
        listing = run(product.host_pattern(), "--help")
        sys.exit(f"PATTERN is '{name}', allowed:"
                 + listing.split("Patterns:")[1].split("\nPanels:")[0])


def record(machine, stem, bus, clocks):
    """Two captures, as a logic analyser would make them. Returns what "check" has against them."""
    panel, problems = machine.panel, []
    life = analyser.life(panel, machine.pins.history, bus.only(clocks), most_lit=0.05)
    for name, signals in ("bus", bus), ("power", life):
        file = analyser.save(stem.with_name(f"{stem.name}-{name}.vcd"), signals, SAMPLE_HZ)
        status, said = capturing.run("check", capturing.flag(panel, machine.folder), file,
                                     program=product.users_capture())
        file.with_suffix(".txt").write_text(said)
        print(f"  kyocera-capture check {file.name}: {said.splitlines()[-1]}", file=sys.stderr)
        problems += [f"see {file.with_suffix('.txt')}"] * bool(status)
    return problems


def watch(machine, pattern, stem):
    pid = machine.show(pattern)
    picture, timing = machine.picture().round().astype("uint8"), machine.scan().timing
    Image.fromarray(picture).save(f"{stem}-screen.png")
    if machine.carrier:
        frames = machine.frames()
        bus = analyser.stn_bus(machine.panel, (3 * frames)[:3], timing, machine.lanes)
        plots.bus(f"{stem}-bus.png", machine.panel, glass.stream(frames[0], timing, hold=False),
                  timing, machine.lanes)
    else:
        bus = analyser.tft_bus([glass.words(picture)] * 3, timing)
    machine.stop(pid)
    # Where there is a console, it has taken the panel back.
    machine.attempt(f"echo 4 > {monitors.PANELS_CONSOLE}/blank")
    machine.wait_dark()
    plots.power_sequence(f"{stem}-power.png", machine.panel,
                         machine.pins.history)
    return record(machine, stem, bus, [name for name in bus.lines if name in (
        "CP", "LOAD", "FRM", "M", "Hsync", "Vsync", "ENAB")])


def options(kernel, board):
    if board == WITH_MONITOR:
        return dict(console=True, arguments=monitors.at_boot(1))
    return {"base": kernel.board} if board == "pl111" and not LINUX else {}


def use_monitor(machine):
    """The panel must not blink for any of it."""
    machine.sh(f"echo 0 > {monitors.PANELS_CONSOLE}/blank")
    monitors.blank(machine, 0)
    monitors.wait(machine, 1)
    with machine.steady(), progress("blanking, unplugging and replugging the monitor"):
        for level in (4, 0):
            monitors.blank(machine, level)
        for plugged in (False, True):
            monitors.plug(machine, 0, plugged)
            monitors.wait(machine, int(plugged))


def light(kernel, board, panel, pattern):
    """Returns what went wrong."""
    if panel is MONO and board not in MONO_BOARDS:
        board = MONO_BOARDS[0]
    stem = panel.name if board == "pl111" else f"{board}-{panel.name}"
    with progress(f"booting Linux {kernel.series} with {panel.part} on {board}"):
        machine = Machine(BUILD / "runs/demo", kernel, panel, controller=board, cold=True,
                          **options(kernel, board))
    with machine, progress(f"showing '{pattern}'"):
        machine.load_providers()
        machine.sh(f"modprobe -qa {' '.join(HELPERS)}; :")
        for module in ["panel-kyocera"] + ["kyocera-stn-dpi"] * panel.stn:
            print(f"  insmod {module}.ko", file=sys.stderr)
            machine.sh(f"insmod {MODULES}/{module}.ko")
        machine.load(*machine.controller.modules)
        if board == WITH_MONITOR:
            use_monitor(machine)
        OUTPUT.mkdir(exist_ok=True)
        problems = watch(machine, pattern, OUTPUT / stem)
    print(*(path.relative_to(ROOT) for path in sorted(OUTPUT.glob(f"{stem}-*"))), sep="\n")
    return problems + machine.faults() + machine.reports()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--board", default="pl111")
    parser.add_argument("--panel")
    parser.add_argument("--pattern", default="card")
    wanted = parser.parse_args()
    if wanted.board not in BOARDS:
        sys.exit(f"BOARD is '{wanted.board}', allowed: {', '.join(BOARDS)}")
    panels = USUAL if wanted.board == "pl111" else PANELS
    if wanted.panel:
        panels = [find_panel(wanted.panel)]
    check_pattern(wanted.pattern)

    kernel = ALL["stock-6.1" if wanted.board in IN_DEBIAN and not LINUX else MAIN]
    if not controllers.ALL[wanted.board].is_in(kernel):
        sys.exit(f"Linux {kernel.series} has no driver for BOARD={wanted.board}: "
                 "set LINUX to a source tree that has one")
    product.modules(kernel)
    product.guest_programs()
    runs = [(wanted.board, panel) for panel in panels]
    if panels is USUAL and controllers.ALL[WITH_MONITOR].is_in(kernel):
        runs.append((WITH_MONITOR, KCB060))
    problems = [problem for board, panel in runs
                for problem in light(kernel, board, panel, wanted.pattern)]
    print(*problems or ["The power order held at the emulated pins."], sep="\n")
    return bool(problems)


try:
    sys.exit(main())
except Failed as error:
    sys.exit(str(error))
