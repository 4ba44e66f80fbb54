# SPDX-License-Identifier: GPL-2.0-only
"""From a TFT's capture to an overlay, to the emulated port, and back to the same timings."""
import struct

import pytest

import capturing
from board.roots import PiOs
from model import analyser, generic
from model.timing import Timing

# vc4's DPI control register, and the bit in it that inverts each output, which is otherwise high
# while it is active. CK's is active at the edge at which the other lines change.
DPI_CONTROL = 0x11000
INVERTS = {"de-active": 7, "vsync-active": 8, "hsync-active": 9, "pixelclk-active": 10}


def identify(path, timing, active):
    return capturing.report("identify", analyser.save(
        path, analyser.tft_syncs(timing, active, 1.1), 50000000))


@pytest.mark.slow
@pytest.mark.parametrize("polarities", [(1, 0, 0, 1), (0, 1, 1, 0)])
def test_the_port_sends_what_was_captured(boot, tmp_path, polarities):
    timing = Timing(9000000, 480, 8, 41, 4, 272, 3, 10, 2)
    active = dict(zip(INVERTS, polarities))
    found = identify(tmp_path / "machine.sr", timing, active)
    assert found["timing"] == analyser.tft_properties(timing, active)

    overlay = PiOs(tmp_path / "root").overlay(found["overlay"], *found["parameters"].split())
    with boot(generic.TFT, controller="rpi", overlay=overlay, cold=True) as m:
        pid = m.show()
        sent = m.scan().timing
        control, = struct.unpack("<I", m.memory(m.platform.registers + DPI_CONTROL, 4))
        m.stop(pid)

    again = identify(tmp_path / "port.sr", sent,
                     {name: ~control >> bit & 1 for name, bit in INVERTS.items()})
    assert again["parameters"] == found["parameters"]
