# SPDX-License-Identifier: GPL-2.0-only
"""All the instructions that a picture costs: client, commit, encoder, SoC driver, interrupts.

The guest's nanosecond is one instruction, so they are the time for which it is not idle.
"""
from board import wiring
from board.client import Client
from board.host import BUILD
from board.kernels import ALL
from board.machine import Machine
from model import generic, scene
from model.datasheets import KHB104
from model.scene import Plane

BOARDS = (("arm", "stock-6.12", "bbb"), ("arm64", "stock-arm64", "rpi"))
WIDTH, HEIGHT, FRAMES = 800, 600, 28
# For what the kernel still does after its boot.
SETTLE = "sleep 5"
LARGE_MONO = wiring.panel(f"kyo,resolution = <{WIDTH} {HEIGHT}>", "kyo,cp-max-hz = <20000000>")


def _board(kernel, controller, panel=KHB104, change=wiring.NONE):
    return Machine(BUILD / "runs/bench", ALL[kernel], panel, change, controller=controller,
                   console=True)


def _a_frame(client, work, warm_up):
    """The instructions in each frame of the panel, once the phases have caught up."""
    client.ask(warm_up)
    machine = client.machine
    passed, busy = client.ask(work)
    hz = machine.scan().timing.hz * (1 if machine.lanes.m is None else 2)
    return busy / float(passed * hz / 10**9)


def _video(client, fourcc, turned=False, gamma=0):
    size = (HEIGHT, WIDTH) if turned else (WIDTH, HEIGHT)
    pair = [number for number, kind in client.formats.items() if kind == (fourcc, *size)] or [
        client.buffer(fourcc, *size) for _ in range(2)]
    client.show(Plane(pair[0], rotation=scene.ROTATE_90 if turned else scene.ROTATE_0),
                gamma=gamma)
    flips = "flips 0 {} {} ".format(*pair)
    return _a_frame(client, f"{flips}{FRAMES}", f"{flips}2")


def _colour(arch, machine):
    machine.sh("modprobe test-convert")
    for name in ("rgb565", "mono"):
        yield (f"{arch}: the kernel's own conversion to {name}, a pixel", int(machine.sh(
            f"cat /sys/module/test_convert/parameters/{name}_ns")) / WIDTH / HEIGHT, None)

    machine.wait_lit()
    machine.sh(SETTLE)
    console = Client(machine, console=True)
    text = _a_frame(console, f"text {FRAMES}", "text 14")
    machine.stop(console.pid)

    client = Client(machine)
    for turned, most in ((True, 7), (False, 4)):
        for fourcc, gamma in (("RG16", 1), ("RG16", 0), ("XR24", 1), ("XR24", 0)):
            full = _video(client, fourcc, turned, gamma)
            yield (f"{arch}: video, {fourcc}{', gamma' * gamma}{', turned' * turned}, a pixel",
                   full / WIDTH / HEIGHT, ("<=", most))

    cursor = client.buffer("AR24", 64, 64, seed=None)
    client.ask(f"arrow {cursor}")
    client.show(client.planes[0], None, Plane(cursor, 100, 100))
    yield (f"{arch}: a moving cursor / a full frame",
           _a_frame(client, f"moves 2 {FRAMES}", "moves 2 14") / full, ("<=", 0.1))
    yield f"{arch}: a line of text in each frame / a full frame", text / full, ("<=", 0.1)
    yield (f"{arch}: a still picture, thousands a frame",
           _a_frame(client, "idle 8000", "idle 500") / 1000, ("<=", 50))
    scan = machine.scan()
    yield f"{arch}: MB of carrier in a frame", scan.pitch * scan.timing.vactive / 1e6, None


def instructions():
    for arch, *board in BOARDS:
        with _board(*board) as machine:
            yield from _colour(arch, machine.load())
        panel = generic.stn(generic.MONO.tree | {"kyo,resolution": (WIDTH, HEIGHT)})
        for name, change in (("mono", wiring.stn(drop=["kyo,m-lane"])),
                             ("mono with M", wiring.NONE)):
            with _board(*board, panel, LARGE_MONO + change) as machine:
                machine.load().wait_lit()
                machine.sh(SETTLE)
                yield (f"{arch}: video, XR24, {name}, a pixel",
                       _video(Client(machine), "XR24") / WIDTH / HEIGHT, ("<=", 4))
