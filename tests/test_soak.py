# SPDX-License-Identifier: GPL-2.0-only
"""A short run of "make soak"."""
import pytest

from board import soak, wiring
from model.datasheets import KCG057


@pytest.mark.parametrize("kernel,route", [
    ("6.1", wiring.NONE), ("6.12", wiring.DIRECT), ("7.2", wiring.NONE),
], ids=["6.1-carrier", "6.12-direct", "7.2-carrier"])
def test_soak(boot, kernel, route):
    with boot(kernel, KCG057, soak.BOARD + route, intervals=False,
              **soak.OPTIONS) as m:
        assert soak.run(m, 120, kernel) > 5
        assert m.leaks() == ""
