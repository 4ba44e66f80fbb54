# SPDX-License-Identifier: GPL-2.0-only
"""One frame of the STN bus as a value change dump."""
import numpy as np


def write(path, panel, samples, timing, wiring):
    lanes = wiring.named(panel)
    codes = {name: chr(ord("a") + index) for index, name in enumerate(lanes)}
    changed = samples ^ np.roll(samples, 1)
    changed[0] = 0xffffff
    with open(path, "w") as file:
        print(f"$comment {panel.part}, emulated $end", "$timescale 1 ns $end",
              "$scope module panel $end",
              *(f"$var wire 1 {codes[name]} {name} $end" for name in lanes),
              "$upscope $end", "$enddefinitions $end", sep="\n", file=file)
        for clock in np.flatnonzero(changed).tolist():
            word, change = int(samples[clock]), int(changed[clock])
            print(f"#{clock * 10**9 // timing.clock}",
                  *(f"{word >> lane & 1}{codes[name]}"
                    for name, lane in lanes.items() if change >> lane & 1),
                  sep="\n", file=file)
        print(f"#{len(samples) * 10**9 // timing.clock}", file=file)
