# SPDX-License-Identifier: GPL-2.0-only
"""What the parameters of the manual's remedies make the drivers do."""
import struct

import pytest

import checks
from board import wiring
from board.machine import PANEL
from model.datasheets import KCG057, TCG057

# In tilcdc's RASTER_TIMING_2, these bits drive the data and the syncs on the falling edge.
FALLING = 1 << 22 | 1 << 24


@pytest.mark.parametrize("active,bits", [(0, FALLING), pytest.param(1, 0, marks=pytest.mark.slow)])
def test_tilcdc_gets_the_clock_edge(boot, active, bits):
    """tilcdc clears the bits at each mode set, so the second showing must set them again."""
    with boot(TCG057, wiring.panel(f"kyo,pixelclk-active = <{active}>"), controller="bbb") as m:
        for _ in range(2):
            pid = m.show()
            register, = struct.unpack("<I", m.memory(m.platform.registers + 0x34, 4))
            assert register & FALLING == bits
            checks.assert_sent_legally(m)
            m.stop(pid)


@pytest.mark.slow
def test_moved_lanes_and_a_trimmer_on_a_beaglebone(boot):
    """The lane of P8.19 needs the 24-bit format.

    The model watches the trimmer's switch on P9.14 for the power order. It has no trimmer behind
    that switch, so it records the pin's level of 1 as the voltage.
    """
    wires = wiring.node("parts", "test,gpio-wires = <26 0>, <18 1>, <12 3>, <17 4>")
    with boot(KCG057, wires, controller="bbb", cold=True, tolerate="VCONT is 1 uV$",
              parameters=["cp-gpio=P8.19", "d3-gpio=P8.32", "vcont-trimmer=1900000"]) as m:
        m.show()
        checks.assert_shows_pattern(m)
        assert m.lanes.cp == 16 and m.sh(f"cat {PANEL}/vcont_max_microvolt").split() == ["1900000"]
