# SPDX-License-Identifier: GPL-2.0-only
"""The power order, judged from a record of the pins."""

# Seconds that must pass after a step rises or falls, as the manual says.
STEP = 0.020
BEFORE_BACKLIGHT = 0.050
SCAN_PINS = ("rl", "ud", "vq")


def steps(panel):
    """The source of an adjustable VLCD is on the wire "vcont", and is set before VLCD comes."""
    if not panel.stn:
        return ("vdd", *["reset"] * panel.has("reset-gpios"), "signals",
                *["disp"] * panel.has("enable-gpios"), "backlight")
    bias = [*["vlcd"] * panel.vlcd, *["vcont"] * bool(panel.vcont)]
    return ("vdd", "signals", *bias[::-1 if panel.has("kyo,vlcd-range-microvolt") else 1],
            *["disp"] * (not panel.has("kyo,no-disp")), "backlight")


def default_waits(panel):
    """(step, rising) to the least time before the next step may follow."""
    order = steps(panel)
    waits = {(step, True): STEP for step in order[:-1]}
    waits[order[-2], True] = BEFORE_BACKLIGHT
    waits.update({(step, False): STEP for step in order[1:]})
    return waits


def order_faults(panel, history):
    """Each instant at which a step is on and an earlier one is not."""
    order = steps(panel)
    faults = []
    for time, state in history:
        wrong = [f"{later} without {earlier}"
                 for index, later in enumerate(order) if state[later]
                 for earlier in order[:index] if not state[earlier]]
        wrong += [f"{pin} without vdd" for pin in SCAN_PINS + ("any signal",)
                  if state[pin] and not state["vdd"]]
        if state["vcont"] and not (panel.vcont[0] <= state["vcont"]
                                   <= panel.vcont[2]):
            wrong.append(f"VCONT is {state['vcont']} uV")
        faults += [f"{time:.4f} s: {what}" for what in wrong]
    return faults


def edges(panel, history):
    """(time, step, rising) for each change of a step."""
    before = dict.fromkeys(steps(panel), False)
    for time, state in history:
        for step, was in before.items():
            if bool(state[step]) != was:
                before[step] = not was
                yield time, step, not was


def darkenings(panel, history):
    """The index of each change at which a panel that was wholly on no longer is."""
    lit = [all(state[step] for step in steps(panel)) for _, state in history]
    return [index for index in range(1, len(lit)) if lit[index - 1] and not lit[index]]


def interval_faults(panel, history, waits=None):
    """Each step that came too soon after its neighbour, or after DISP fell."""
    order = steps(panel)
    waits = default_waits(panel) | (waits or {})
    last, faults = {}, []
    for time, step, rising in edges(panel, history):
        index = order.index(step) + (-1 if rising else 1)
        causes = []
        if 0 <= index < len(order):
            cause = order[index], rising
            causes.append((cause, waits[cause]))
        if (step, rising) == ("disp", True):
            causes.append((("disp", False), panel.rest))
        faults += [f"{time:.4f} s: {step} {time - last[cause]:.4f} s after "
                   f"{cause}, least {least}" for cause, least in causes
                   if cause in last and time - last[cause] < least]
        last[step, rising] = time
    return faults
