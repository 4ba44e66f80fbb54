# SPDX-License-Identifier: GPL-2.0-only
"""Builds a netlist from the manual's interface circuit, and runs it in ngspice.

The tables of Documentation/interface.md are the only copy of the circuit. This file adds what
is plugged into its connectors: a supply, a Pi with its driver, the panel and the inverter.
"""
import os
import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from manual import MANUAL, table

from .datasheets import KCG057

PAGE = MANUAL / "interface.md"
MODELS = Path(__file__).with_name("parts.lib")
SIGNALS = ("CP", "LOAD", "FRM", *KCG057.data_lines)
PWM_PERIOD = 50e-6
# The time of a GPIO's edge, and the time by which each signal follows the one before it.
EDGE, STAGGER = 2e-9, 200e-9
PREFIXES = {"": 1, "k": 1e3, "µ": 1e-6, "n": 1e-9}
# What the Pi's header has on its pins, from pin 1.
HEADER = dict(enumerate("""3v3 5v 2 5v 3 gnd 4 14 gnd 15 17 18 27 gnd 22 23 3v3 24 10 gnd
    9 25 11 8 gnd 7 0 1 5 gnd 6 12 13 gnd 19 16 26 20 gnd 21""".split(), 1))


@dataclass
class Scenario:
    """Times are in seconds."""
    end: float
    # For each of "vdd", "signals", "vcont" and "disp", the spans in which the Pi drives it high.
    spans: dict
    # The corners of the 12 V supply's voltage. Where it is lower than the net, it is unplugged.
    supply: list = field(default_factory=lambda: [(0, 0), (2e-3, 12)])
    # For each step, how long after the power-fail warning the driver switches it off.
    reaction: dict = field(default_factory=dict)


def panel_wiring():
    """Returns the signal on each of the panel's pins, and the GPIO that controls each signal."""
    rows = table(MANUAL / f"panels/{KCG057.name}.md", "Connector and wiring")
    return ({pin: row["Signal"] for row in rows for pin in re.findall(r"\d+", row["Pin"])},
            {row["Signal"]: found[1] for row in rows
             if (found := re.search(r"GPIO (\d+)", row["Raspberry Pi"]))})


def parts(changes):
    """Returns (value, {pin: net}) for each part. changes has other values for some parts."""
    def pins(text):
        return dict(each.split("=") if "=" in each else (index, each)
                    for index, each in enumerate(text.split(", ")))

    found = {row["Part"]: (changes.get(row["Part"], row["Value"]), pins(row["Connections"]))
             for row in table(PAGE, "Parts")}
    for line in table(PAGE, "Lines"):
        nets = {"Net": line["Net"], "Input": f"GPIO{line['GPIO']}", "Output": f"Y{line['Net']}"}
        found["J2"][1][line["Header pin"]] = nets["Input"]
        found[line["Buffer"]][1].update({line[end]: nets[end] for end in ("Input", "Output")})
        for row in table(PAGE, "Resistors of each line"):
            found[row["Part"] + line["Net"]] = changes.get(row["Part"], row["Value"]), {
                pin: nets.get(net, net) for pin, net in pins(row["Connections"]).items()}
    return found


def node(net):
    return "0" if net == "GND" else f"n_{net.lower()}"


def element(name, value, pins):
    """Returns the line of the netlist for a resistor, a capacitor or a part with a model."""
    if name[0] in "RC":
        number, prefix, unit = re.match(r"([\d.]+) (\w?)([ΩF])", value).groups()
        assert unit == {"R": "Ω", "C": "F"}[name[0]], name
        size = float(number) * PREFIXES[prefix] * (0.8 if name == "C1" else 1)
        return f"{name} {node(pins[0])} {node(pins[1])} {size}"
    model = re.sub(r"\W", "_", value)
    # ngspice reserves the name GND, so the models call that port COM.
    ports = re.search(rf"^\.subckt {model} (.*)", MODELS.read_text(), re.M)[1]
    ports = ports.replace("COM", "GND").split()
    open_ports = set(ports) - set(pins)
    assert set(pins) <= set(ports) and all("Y" in port for port in open_ports), name
    return "\n".join([
        f"X{name} {' '.join(node(pins.get(port, name + port)) for port in ports)} {model}",
        *(f"R{name}{port} {node(name + port)} 0 1meg" for port in sorted(open_ports))])


def pwl(corners):
    return "PWL(" + " ".join(f"{time:.12g} {volts}" for time, volts in corners) + ")"


def pulses(spans, delay=0, edge=EDGE):
    return pwl([(0, 0)] + [corner for start, end in spans for corner in (
        (start + delay, 0), (start + delay + edge, 1), (end + delay, 1), (end + delay + edge, 0))])


def raspberry_pi(pins, scenario):
    net = {HEADER[int(pin)]: node(name) for pin, name in pins.items()}
    assert all(net[HEADER[int(pin)]] == node(name) for pin, name in pins.items())
    assert net["gnd"] == "0"
    gpio = panel_wiring()[1]
    warning = net[re.search(r"power-fail-gpio=(\d+)", PAGE.read_text())[1]]
    (start, end), = scenario.spans["vcont"]
    width = PWM_PERIOD * KCG057.vcont[1] / KCG057.vdd
    lines = [
        f"Bpi {net['5v']} 0 I = 2 * tanh(V({net['5v']}) / 1.5)",
        f"Bpi3v3 {net['3v3']} 0 V = max(0, min(3.3, V({net['5v']}) - 0.3))",
        f"Bruns runs 0 V = above(V({net['5v']}) - 4, 0.01)",
        f"Vpwm want_vcont 0 PULSE(0 1 {start} 1u 1u {width - 1e-6} {PWM_PERIOD} "
        f"{round((end - start) / PWM_PERIOD)})",
        f"Rwarning {warning} 0 50k",
        # Once VCONT is on, a warning starts this timer for good. It counts 1 V a millisecond.
        f"Varmed armed 0 {pulses([(start, 1)], edge=1e-6)}",
        f"Btimer 0 timer I = 1m * V(armed) * max(above(1 - V({warning}), 0.05), "
        "above(V(timer) - 0.01, 0.0005))",
        "Ctimer timer 0 1u", "Rtimer timer 0 1g"]
    outputs = [("VDD", "vdd", 0), ("VCONT", "vcont", 0), ("DISP", "disp", 0)] + [
        (signal, "signals", index * STAGGER) for index, signal in enumerate(SIGNALS)]
    for step in scenario.spans:
        lines.append(f"Bhigh_{step} high_{step} 0 V = V(runs) * V({net['3v3']}) * "
                     f"above({1000 * scenario.reaction.get(step, 1)} - V(timer), 0.002)")
    for signal, step, delay in outputs:
        if step != "vcont":
            lines.append(f"V{signal} want_{signal} 0 {pulses(scenario.spans[step], delay)}")
        lines.append(f"B{signal} {net[gpio[signal]]} 0 V = V(want_{signal}) * V(high_{step})")
    return lines


def panel(pins, scenario):
    """Each of its signals is measured at the node panel_SIGNAL, behind the connector."""
    signals = panel_wiring()[0]
    assert pins.keys() == signals.keys()
    rushes = [(scenario.spans["vdd"][0][0] + 2e-3, 1e-3), (scenario.spans["disp"][0][0], 1e-3)]
    return [
        *(f"Rpin{pin} {node(net)} panel_{signals[pin]} 0.03" for pin, net in pins.items()),
        *(f"X{signal}_input panel_vdd panel_{signal} panel_input"
          for signal in (*SIGNALS, "DISP", "VCONT")),
        f"Vrush rush 0 {pulses([(at, at + time) for at, time in rushes], edge=10e-6)}",
        "Bpanel panel_vdd panel_vss I = (0.0608 + 2.94 * V(rush)) * tanh(V(panel_vdd))",
        "Cpanel panel_vdd panel_vss 10u"]


def netlist(scenario, changes):
    found = parts(changes)
    plugs = {name: found.pop(name)[1] for name in ("J1", "J2", "J3", "J4")}
    supply, inverter = node(plugs["J1"]["PLUS"]), plugs["J4"]
    gpio = panel_wiring()[1]
    assert (inverter["ENABLE"], inverter["DIM"]) == (
        f"GPIO{gpio['Inverter enable']}", f"GPIO{gpio['Inverter dimming']}")
    return "\n".join([
        "The interface circuit", MODELS.read_text(),
        *(element(name, *part) for name, part in found.items()),
        f"Vsupply mains 0 {pwl(scenario.supply)}",
        f"Bsupply {node(plugs['J1']['MINUS'])} {supply} I = max(0, V(mains, {supply})) / 0.1",
        f"Rinverter {node(inverter['PLUS'])} {node(inverter['MINUS'])} 50",
        *raspberry_pi(plugs["J2"], scenario), *panel(plugs["J3"], scenario),
        ".save " + " ".join(f"V(panel_{signal})" for signal in
                            (*SIGNALS, "DISP", "VCONT", "VDD", "VSS")) + " V(timer)",
        # A first-order method does not overshoot after an edge, as the others do with long steps.
        ".options method=gear maxord=1 reltol=0.003 trtol=20",
        f".tran 20u {scenario.end} uic", ".end", ""])


def simulate(folder, scenario, **changes):
    """Returns the times, the panel's pins against its VSS, and the "timer" of the warning."""
    (folder / "circuit.cir").write_text(netlist(scenario, changes))
    done = subprocess.run(["ngspice", "-n", "-b", "-r", "circuit.raw", "circuit.cir"], cwd=folder,
                          capture_output=True, text=True,
                          env=dict(os.environ, HOME=str(folder), OMP_NUM_THREADS="1"))
    assert done.returncode == 0, done.stdout + done.stderr
    head, _, data = (folder / "circuit.raw").read_bytes().partition(b"Binary:\n")
    names = re.findall(r"^\t\d+\t(?:v\()?(\w+)", head.decode(), re.M)
    waves = dict(zip(names, np.frombuffer(data).reshape(-1, len(names)).T))
    assert waves["time"][-1] > 0.999 * scenario.end, done.stdout + done.stderr
    return {name[6:].upper() if name.startswith("panel_") else name:
            wave - waves["panel_vss"] if name.startswith("panel_") else wave
            for name, wave in waves.items()}
