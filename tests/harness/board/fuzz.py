# SPDX-License-Identifier: GPL-2.0-only
"""Random requests on every device at once, under a clock that keeps changing."""
import random
import struct

from model import power

from . import controllers, monitors, wiring
from .machine import PARTS
from .probe import Probe

OPTIONS = dict(cpus=2)
BOARD = wiring.ATOMIC_GPIOS
SPARE_TIMER, TURN_US = 0x10012000, 200
# The card names its mode, and the one on offer follows the clock.
PATTERN = "ramps"
CONTROLLERS = [*controllers.MODELLED, "rpi-hdmi"]
PERCENTS = (100, 100, 100, 100, 50, 80, 104, 110, 130, 200, 400)
# The wire's own rule judges these: an emergency stop takes DISP first, and takes time.
EMERGENCY = "backlight without disp|without signals"
# The warnings that a client causes by itself. Tests show each without our modules.
# DRM gives up on a frame of a mode that is far too slow:
SLOW_FRAME = (r"drm_atomic_helper\.c:\d+ drm_atomic_helper_wait_for_vblanks",)
# vc4 takes an asynchronous flip on a blanked CRTC, and then miscounts its frame interrupt's users:
BLANKED_FLIP = (r"vc4_crtc\.c:\d+ vc4_async_page_flip_common", r"drm_vblank\.c:\d+ drm_vblank_put")


def expected(controller, panel):
    """Only under a TFT can the clients choose the controller's mode, and flip it."""
    if panel.stn:
        return EMERGENCY
    return "|".join((EMERGENCY, *SLOW_FRAME, *BLANKED_FLIP * controller.startswith("rpi")))


def _hotplugs(machine, rng):
    """A command for the background, on a board that has monitors."""
    if machine.controller.name != "rpi-hdmi":
        return ":"
    return "; ".join(f"nap {rng.uniform(0.1, 0.6):.2f}; "
                     + monitors.plugging(rng.randrange(2), rng.random() < 0.6) for _ in range(10))


def _clocks(rng):
    return "; ".join(f"nap {rng.uniform(0.3, 1.3):.2f}; echo {rng.choice(PERCENTS)} > "
                     f"{PARTS}/clock_percent" for _ in range(5))


def requests(machine, rng, cards, *beside):
    """Four seconds of them, with other commands beside. Returns how many were accepted."""
    counts = machine.sh("(" + "".join(f"({command}) & " for command in beside) + "".join(
        f"kms-fuzz {card} {rng.getrandbits(30)} 4000 {'lit' * (card == machine.card)} & "
        for card in cards) + "wait)").split("\n")
    assert len(counts) == len(cards) and all(map(str.isdigit, counts)), counts
    return sum(map(int, counts))


def share_cpus(machine):
    """QEMU changes CPUs at each timer: a spare one, with no interrupt, makes that often."""
    assert machine.sh("modprobe test-gpu; cat /sys/devices/system/cpu/online") == "0-1"
    machine.write_memory(SPARE_TIMER, struct.pack("<3I", TURN_US, 0, 0xc2))


def run(machine, seconds, seed):
    """Returns the wire's faults, and leaves a picture. The guest's seconds are meant."""
    rng = random.Random(seed)
    share_cpus(machine)
    pid = machine.show()
    probe = Probe(machine)
    cards = machine.sh("echo /dev/dri/card*").split()
    if machine.carrier and machine.controller.name == "rpi-hdmi":
        with machine.steady():
            for _ in range(0, seconds, 4):
                requests(machine, rng, set(cards) - {machine.card}, _hotplugs(machine, rng))
    machine.stop(pid)

    # In parts, since the harness waits only so long for an answer.
    accepted = sum(requests(machine, rng, cards, _clocks(rng), _hotplugs(machine, rng))
                   for _ in range(0, seconds, 4))

    lit = sum(edge[1:] == ("backlight", True)
              for edge in power.edges(machine.panel, machine.pins.history)) - 1
    assert accepted and lit, "the requests did nothing"
    machine.sh(f"echo 100 > {PARTS}/clock_percent")
    machine.show(PATTERN)
    machine.sh("nap 1.5")
    machine.wait_lit()
    print(f"  {machine.folder.name}: {accepted} requests accepted, lit {lit} times")
    return probe.faults(jitter=True)
