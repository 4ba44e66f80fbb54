# SPDX-License-Identifier: GPL-2.0-only
"""The trees in dts/examples/ light their panels on the models of their controllers.

The emulator has neither SoC's GPIOs, PWMs or pin controller. So the example's own nodes are booted
with every value as it stands, and only their references lead to the test parts instead.
"""
import pytest

import checks
from board import examples, fdt, wiring

# The labels of rig.dtsi's nodes, and the line or the channel that it has for each reference.
NODES = {"panel": "kyo_panel", "stn-controller": "kyo_stn", "regulator-panel-vdd": "kyo_vdd",
         "backlight": "kyo_backlight"}
LINES = {("regulator-panel-vdd", "gpio"): 0, ("backlight", "enable-gpios"): 1,
         ("panel", "enable-gpios"): 2, ("panel", "kyo,rl-gpios"): 3, ("panel", "kyo,ud-gpios"): 4,
         ("panel", "kyo,vq-gpios"): 5, ("panel", "pwms"): 0, ("backlight", "pwms"): 1}
THE_RIGS_OWN = ("phandle", "power-supply", "backlight", "pinctrl-")


def on_the_rig(tree):
    def line(node, name):
        if (node.name, name) in LINES:
            rest = " ".join(map(str, node.cells(name)[2:]))
            return f"{name} = <&parts {LINES[node.name, name]} {rest}>"
        return f"{name} = [{node.properties[name].hex()}]"

    change = wiring.node("kyo_backlight", drop=["gpios"])
    for node in fdt.load(tree).children.values():
        if node.name in NODES:
            change += wiring.node(NODES[node.name], *(
                line(node, name) for name in node.properties if not name.startswith(THE_RIGS_OWN)))
    return change


@pytest.mark.slow
@pytest.mark.parametrize("example", examples.ALL, ids=str)
def test_an_example_on_its_controller(boot, example):
    with boot(example.panel, on_the_rig(example.tree()), controller=example.controller) as m:
        pid = m.show()
        checks.assert_sent_legally(m)
        node = fdt.load(example.tree())["stn-controller" if m.carrier else "panel"]
        assert m.scan().bus in ("", *node.strings("kyo,bus-format"))
        assert "ignored" not in m.log
        m.stop(pid)
        assert m.on == set()
        m.show()
        m.halt("poweroff -f")
        assert m.on == set()
