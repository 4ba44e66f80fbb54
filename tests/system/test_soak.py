# SPDX-License-Identifier: GPL-2.0-only
"""A short run of "make soak", on one CPU: a busy host would starve one of two."""
import checks
from board import soak, wiring
from model.datasheets import KCG057


@checks.cases("route", [("carrier", wiring.NONE, "6.1 7.2"),
                        ("direct", wiring.DIRECT, "")], quick=["carrier"])
def test_soak(boot, kernel, route):
    with boot(KCG057, soak.BOARD + route, intervals=False,
              **soak.OPTIONS) as m:
        assert soak.run(m, 120, kernel) > 5
        assert m.leaks() == ""
