# SPDX-License-Identifier: GPL-2.0-only
"""A short run of the random client on every controller; "make soak" has the long one."""
import re

import pytest

import checks
from board import fuzz, wiring
from model.datasheets import KCG057, TCG057

QUICK = {("rpi", KCG057), ("mxsfb", TCG057)}


@pytest.mark.parametrize("controller,panel", [
    (name, panel) if (name, panel) in QUICK else checks.slow(name, panel)
    for name in fuzz.CONTROLLERS for panel in (KCG057, TCG057)])
def test_random_requests(boot, controller, panel):
    with boot(panel, fuzz.BOARD, controller=controller, intervals=False,
              tolerate=fuzz.expected(controller, panel), **fuzz.OPTIONS) as m:
        assert fuzz.run(m, 4, controller) == []
        checks.assert_sent_legally(m, fuzz.PATTERN)


@pytest.mark.parametrize("controller,words,places", [
    ("mxsfb", "mode=3000,640,696,744,800,480,491,493,525 fill=0 set set", fuzz.SLOW_FRAME),
    ("rpi", "fill=0 set blank flip-event-async unblank sleep=200", fuzz.BLANKED_FLIP),
], ids=["slow-frame", "blanked-flip"])
@pytest.mark.slow
def test_what_is_excused_comes_without_our_modules(boot, controller, words, places):
    simple = wiring.panel('compatible = "edt,et057090dhu"')
    with boot(TCG057, simple, controller=controller, load=False, drivers=("panel-simple",),
              tolerate="|".join((" s: ", *places))) as m:
        m.load("panel-simple", *m.controller.modules)
        m.poke(words)
        assert "kyocera" not in m.sh("cat /proc/modules")
        for place in places:
            assert any(re.search(place, line) for line in m.reports()), place
