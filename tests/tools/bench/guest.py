# SPDX-License-Identifier: GPL-2.0-only
"""Figures from the emulated board, on a kernel without debugging."""
import re
from statistics import median

from board import product, wiring
from board.host import BUILD, run
from board.kernels import ALL, CROSS
from board.machine import Machine
from model import power
from model.datasheets import KCG057, KHB104, TCG057

KERNEL = ALL["stock-6.12"]
ROUNDS = 9
# One of panel-simple's that has delays: 45 + 100 ms, each way.
SIMPLE = wiring.UNGATED + wiring.panel(
    'compatible = "logictechno,lttd800480070-l2rt"')
SIMPLE_DELAYS = 0.145


def _board(panel, change=wiring.NONE):
    return Machine(BUILD / "runs/bench", KERNEL, panel, change, drivers=("panel-simple",))


def _spans(machine, first, last):
    """Seconds from each edge of the first kind to the next of the last."""
    spans, start, before = [], None, {}
    for time, state in machine.pins.history:
        edges = {(pin, bool(state[pin])) for pin in ("data", "backlight", "vdd")
                 if bool(state[pin]) != bool(before.get(pin))}
        if first in edges:
            start = time
        if last in edges and start:
            spans.append(time - start)
            start = None
        before = state
    return median(spans)


def _cycle(machine, dark_ms=30):
    machine.poke("fill=0 set " +
                 f"sleep=30 blank sleep={dark_ms} unblank " * ROUNDS)
    return (_spans(machine, ("data", True), ("backlight", True)),
            _spans(machine, ("backlight", False), ("vdd", False)))


def sequence_times():
    """From the controller's first data to light, and from dark to no VDD."""
    for name, panel, change in (("TFT", TCG057, wiring.NONE),
                                ("STN", KCG057, wiring.DIRECT),
                                ("STN on kyocera-stn-dpi", KCG057,
                                 wiring.NONE)):
        with _board(panel, change) as machine:
            spans = _cycle(machine.load())
        for span, way, up in zip(spans, ("on", "off"), (True, False)):
            required = sum(wait for (_, rising), wait in
                           power.default_waits(panel).items() if rising == up)
            yield (f"power-{way} / required delays, {name}", span / required,
                   ("<=", 1.15))

    # It keeps VDD on for a second after the last use.
    with _board(TCG057, SIMPLE) as machine:
        spans = _cycle(machine.load("panel-simple", "pl111_drm"), 1500)
    for span, way in zip(spans, ("on", "off")):
        yield (f"power-{way} / required delays, panel-simple",
               span / SIMPLE_DELAYS, None)


def module_size():
    """Code and data as loaded, built with Debian's armhf configuration."""
    def size(modules, name):
        path = next(file for file in modules if file.name == name)
        return int(run(CROSS["arm"] + "size", path).split()[-3])

    stock = ALL["stock-6.1"]
    yield ("size of panel-kyocera / panel-simple",
           size(product.modules(stock), "panel-kyocera.ko") /
           size(stock.package.rglob("*.ko"), "panel-simple.ko"), ("<=", 1))


def drawing():
    with _board(TCG057) as machine:
        def time(command):
            return median(int(re.search(r"drawn in (\d+)", machine.sh(
                f"LD_PRELOAD=/usr/local/bin/draw-timer.so {command}"))[1])
                for _ in range(ROUNDS))

        machine.load()
        connector = re.search(r"^(\d+)\s.*connected",
                              machine.sh("modetest -M pl111 -c"), re.M)[1]
        modetest = time(f"modetest -M pl111 -s {connector}:640x480")
        for name in ("bars", "card", "wiring"):
            yield (f"drawing '{name}' / modetest's SMPTE bars, emulated",
                   time(f"kyocera-pattern -d 0 {name}") / modetest, ("<=", 1))


def carrier_memory():
    with _board(KHB104) as machine:
        yield ("MiB of carrier buffers, KHB104",
               machine.load().stn_counters()["buffer bytes"] / 2**20,
               ("<=", 16))
