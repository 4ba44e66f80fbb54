# SPDX-License-Identifier: GPL-2.0-only
"""Runs kyocera-capture, on signals that the model of the glass has found legal."""
import json
import subprocess

import numpy as np

import native
from board import product
from model import analyser, generic, glass


def run(*arguments, program=None):
    done = subprocess.run([program or product.host_capture(), *map(str, arguments)], timeout=120,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.returncode, done.stdout.decode(errors="replace")


def report(*arguments):
    status, said = run("--json", *arguments)
    assert said.startswith("{"), said
    found = json.loads(said)
    assert status == int(not found.get("pass", True))
    return found


def results(verdict, result):
    return {line["name"]: line for line in verdict["checks"] if line["result"] == result}


def flag(panel, folder):
    """What --panel takes."""
    for name, data in generic.files(panel.tree or {}).items():
        (folder / "node" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "node" / name).write_bytes(data)
    return f"--panel={folder / 'node' if panel.tree else panel.part}"


def scenery(panel, seed):
    """Dark and light shapes of any colour, wider than a dot and at any place."""
    rng = np.random.default_rng(seed)
    picture = np.zeros((panel.height, panel.width, 3), np.uint8)
    for _ in range(panel.height * panel.width // 60):
        y, x = rng.integers(-8, panel.height), rng.integers(-20, panel.width)
        picture[max(y, 0):y + rng.integers(8, 20), max(x, 0):x + rng.integers(20, 50)] = \
            255 * rng.integers(0, 2, 1 if panel.mono else 3)
    return picture


def sent(panel, picture, m=False, alternate_bytes=False, count=3, **port):
    """The signals of some frames, what the glass shows of them, and its times in ns."""
    wiring = glass.Wiring(16, 17, 18, tuple(range(len(panel.data_lines))), alternate_bytes,
                          19 if m else None)
    timing, (frame,) = native.encode(panel, picture, wiring, phases=1, **port)
    times = glass.Bus(glass.stream(frame, timing, False), wiring).times()
    return (analyser.stn_bus(panel, [frame] * count, timing, wiring),
            255 * glass.watch(panel, frame, timing, wiring),
            {name: float(timing.ns(int(clocks))) for name, clocks in times.items()} | {
                "hz": float(timing.hz * (1 + m))})
