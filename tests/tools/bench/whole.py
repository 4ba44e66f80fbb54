# SPDX-License-Identifier: GPL-2.0-only
"""All the instructions that a picture costs: client, commit, encoder, SoC driver, interrupts.

The guest's nanosecond is one instruction, so they are the time for which it is not idle.
"""
import contextlib
import itertools

from board import wiring
from board.client import CRTC, Client
from board.host import BUILD
from board.kernels import ALL
from board.machine import Machine
from model import generic, scene
from model.datasheets import KCB060, KCG057, KHB104, STNS
from model.scene import Plane

FRAMES = 28
# For what the kernel still does after its boot.
SETTLE = "sleep 5"
THRESHOLD = "/sys/devices/platform/stn-controller/threshold"
# The Pi's, the BeagleBone's, and the one that needs the largest carriers.
CONTROLLERS = ("rpi", "bbb", "mxsfb")
TARGETS = {KHB104: 2.5, KCB060: 2.8, KCG057: 3.8, (KCG057, "mxsfb"): 4.5}
LARGE_MONO = generic.stn(generic.MONO.tree | {"kyo,resolution": (800, 600)})
LARGER = wiring.panel("kyo,resolution = <800 600>", "kyo,cp-max-hz = <20000000>")


@contextlib.contextmanager
def _board(kernel, controller, panel, change=wiring.NONE):
    with Machine(BUILD / "runs/bench", ALL[kernel], panel, change, controller=controller,
                 console=True) as machine:
        machine.load().wait_lit()
        machine.sh(SETTLE)
        yield machine


def _a_frame(client, work, warm_up):
    """The instructions in each frame of the panel, once the phases have caught up."""
    client.ask(warm_up)
    machine = client.machine
    passed, busy = client.ask(work)
    hz = machine.scan().timing.hz * (1 if machine.lanes.m is None else 2)
    return busy / float(passed * hz / 10**9)


def _show_video(client, fourcc, turned, gamma=0):
    """Returns the two buffers to flip between."""
    panel = client.machine.panel
    size = (panel.height, panel.width) if turned else (panel.width, panel.height)
    pair = [number for number, kind in client.formats.items() if kind == (fourcc, *size)] or [
        client.buffer(fourcc, *size) for _ in range(2)]
    client.show(Plane(pair[0], rotation=scene.ROTATE_90 if turned else scene.ROTATE_0),
                gamma=gamma)
    return pair


def _show_cursor(client):
    cursor = client.buffer("AR24", 64, 64, seed=None)
    client.ask(f"arrow {cursor}")
    client.show(client.planes[0], None, Plane(cursor, 100, 100))


def _video(client, fourcc="XR24", turned=False, gamma=0):
    """Instructions a pixel."""
    panel, pair = client.machine.panel, _show_video(client, fourcc, turned, gamma)
    flips = "flips 0 {} {} ".format(*pair)
    return _a_frame(client, f"{flips}{FRAMES}", f"{flips}2") / panel.width / panel.height


def _baselines(arch, machine):
    machine.sh("modprobe test-convert")
    for name, what in (("memcpy", "memcpy of XR24"), ("rgb565", "conversion to RG16"),
                       ("mono", "conversion to mono")):
        yield (f"{arch}: the kernel's own {what}, a pixel", int(machine.sh(
            f"cat /sys/module/test_convert/parameters/{name}_ns")) / 800 / 600, None)


def _kinds_of_work(arch, machine):
    console = Client(machine, console=True)
    text = _a_frame(console, f"text {FRAMES}", "text 14")
    # The console's usual text is a light grey.
    machine.sh(f"echo 128 > {THRESHOLD}")
    yield (f"{arch}: a still console in black and white, thousands a frame",
           _a_frame(console, "idle 8000", "idle 500") / 1000, ("<=", 10))
    machine.sh(f"echo 0 > {THRESHOLD}")
    machine.stop(console.pid)

    client = Client(machine)
    for fourcc, turned, gamma, most in (
            ("RG16", True, 0, 4.0), ("XR24", True, 0, 3.5), ("RG16", False, 0, 2.9),
            ("XR24", False, 1, 2.5), ("XR24", False, 0, 2.5)):
        cost = _video(client, fourcc, turned, gamma)
        yield (f"{arch}: video, {fourcc}{', gamma' * gamma}{', turned' * turned}, a pixel",
               cost, most and ("<=", most))

    full = cost * machine.panel.width * machine.panel.height
    _show_cursor(client)
    yield (f"{arch}: a moving cursor / a full frame",
           _a_frame(client, f"moves 2 {FRAMES}", "moves 2 14") / full, ("<=", 0.1))
    yield f"{arch}: a line of text in each frame / a full frame", text / full, ("<=", 0.1)
    yield (f"{arch}: a still picture with greys, thousands a frame",
           _a_frame(client, "idle 8000", "idle 500") / 1000, ("<=", 50))


def kinds():
    """On KHB104, and on a mono panel as large."""
    for arch, *board in (("arm", "stock-6.12", "bbb"), ("arm64", "stock-arm64", "rpi")):
        with _board(*board, KHB104) as machine:
            yield from _baselines(arch, machine)
            yield from _kinds_of_work(arch, machine)
        with _board(*board, LARGE_MONO, LARGER) as machine:
            yield f"{arch}: video, XR24, mono with M, a pixel", _video(Client(machine)), None


def _latest_wake_up(client, work):
    """In instructions. The client works until the task has ended."""
    machine = client.machine
    machine.sh("control-task wake 1500 > /tmp/late & :")
    client.ask(work)
    machine.until(lambda: machine.sh("cat /tmp/late"), "the control task")
    return int(machine.sh("cat /tmp/late"))


def real_time():
    """How much later the highest task wakes than with KHB104 blanked, on PREEMPT_RT."""
    with _board("7.2-rt", "rpi", KHB104) as machine:
        client, late = Client(machine), {}
        for fourcc, turned in itertools.product(("RG16", "XR24"), (True, False)):
            pair = _show_video(client, fourcc, turned)
            late[f"video, {fourcc}{', turned' * turned}"] = _latest_wake_up(
                client, "flips 0 {} {} 130".format(*pair))
        _show_cursor(client)
        late["a moving cursor"] = _latest_wake_up(client, "moves 2 130")
        client.ask(f"set {CRTC} ACTIVE 0", "commit")
        machine.wait_dark()
        blanked = _latest_wake_up(client, "idle 1800")
    for work, instructions in late.items():
        yield (f"PREEMPT_RT: later wake-up, {work}, thousands", (instructions - blanked) / 1000,
               ("<=", 25))


def panels():
    ALL["stock-6.12"].add_driver("mxsfb")
    for panel, controller in itertools.product(STNS, CONTROLLERS):
        with _board("stock-6.12", controller, panel) as machine:
            t = machine.scan().timing
            yield (f"arm: video, {panel.stem} on {controller}, carrier {t.hactive}x{t.vactive}",
                   _video(Client(machine)),
                   ("<=", TARGETS.get((panel, controller), TARGETS[panel])))
