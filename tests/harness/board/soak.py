# SPDX-License-Identifier: GPL-2.0-only
"""A seeded mix of everything that can happen, from four processes at once."""
import random
import sys

from model import power

from . import wiring
from .machine import PANEL, PARTS

BOARD = wiring.ALL_FALLIBLE + wiring.REGULATOR + wiring.panel(
    'kyo,thermal-zone = "glass-thermal"', "kyo,temperature-poll-ms = <100>",
    "kyo,vcont-temperature-table = <0 2200000>, <50000 1600000>",
    *(f"kyo,{name}-delay-ms = <2>" for name in (
        "vdd-on", "signals-on", "vcont-on", "backlight-off", "disp-off",
        "vcont-off", "signals-off")))
WIRES = ("vdd", "pins", "gate", "vcont", "disp")
OPTIONS = dict(console=True, arguments="kmemleak=on")


def _client(rng, card):
    return rng.choice([
        f"kms-poke {card} fill=808080 set blank unblank",
        f"kms-poke {card} fill=ff0000 set off set",
        "kyocera-pattern --flip --duration 0.05",
        f"timeout -s KILL 0.{rng.randint(1, 3)} kyocera-pattern",
    ])


def _blank(rng, card):
    if rng.random() < 0.1:
        return f"kms-poke /dev/dri/card{rng.randint(0, 1)} off"
    return f"echo {rng.choice((0, 0, 1, 4))} > /sys/class/graphics/fb0/blank"


def _contrast(rng, card):
    return rng.choice([
        f"echo {rng.randint(1000000, 2600000)} > {PANEL}/vcont_microvolt",
        f"echo {rng.randint(-20000, 80000)} > {PARTS}/millicelsius",
        f"echo {rng.randint(0, 2)} > /sys/class/backlight/backlight/brightness",
        "cat /sys/kernel/debug/kyocera-panel/summary",
    ])


def _mishap(rng, card):
    """A switch that never opens is beyond any driver: each fault is brief."""
    return rng.choices([
        f"echo 1 > {PARTS}/{rng.choice(WIRES)}-{rng.choice(('on', 'off'))}",
        f"echo 1 > {PARTS}/{rng.choice(('vcont-set', 'sensor-on'))}",
        "echo 1 > /sys/devices/platform/regulator-panel-vdd/event",
        "echo freeze > /sys/power/state",
    ], (6, 2, 1, 1))[0]


def run(machine, operations, seed):
    """Returns how often DISP rose. The caller judges the pins and the log."""
    rng = random.Random(seed)
    machine.sh("echo 0 > /sys/module/suspend/parameters/pm_test_delay; "
               "echo platform > /sys/power/pm_test")
    actors = (_client, _blank, _contrast, _mishap)
    for done in range(0, operations, 5 * len(actors)):
        if done and done % 500 == 0:
            print(f"  {machine.folder.name}: {done} operations",
                  file=sys.stderr, flush=True)
        machine.sh("".join("(" + "; ".join(
            f"{actor(rng, machine.card)}; usleep {rng.randint(0, pause)}"
            for _ in range(5)) + ") >/dev/null 2>&1 & "
            for actor, pause in zip(actors, (20000, *[400000] * 3))) + "wait")

    # Whatever happened, the next attempt works.
    machine.sh(f"for file in {PARTS}/*-*; do echo 0 > $file; done; "
               "echo 2 > /sys/class/backlight/backlight/brightness")
    machine.start(f"kms-poke {machine.card} fill=0 off set say pause")
    machine.wait_lit()
    return sum(edge[1:] == ("disp", True)
               for edge in power.edges(machine.panel, machine.pins.history))
