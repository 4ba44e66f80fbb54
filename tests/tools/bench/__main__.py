# SPDX-License-Identifier: GPL-2.0-only
"""Prints each figure beside its target. A miss is reported, not an error."""
import itertools
import sys

from . import captures, cycles, dither, guest, whole

PARTS = {"panels": whole.panels, "kinds": whole.kinds, "real-time": whole.real_time,
         "cycles": cycles.figures, "captures": captures.figures, "greys": dither.figures,
         "power": guest.sequence_times, "size": guest.module_size,
         "drawing": guest.drawing, "memory": guest.carrier_memory}
if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"T has '{unknown.pop()}', allowed: {', '.join(PARTS)}")

for what, value, target in itertools.chain.from_iterable(
        PARTS[name]() for name in sys.argv[1:] or PARTS):
    verdict = ""
    if target:
        sign, limit = target
        met = value <= limit if sign == "<=" else value >= limit
        verdict = f"{sign} {limit:<5} {'met' if met else 'MISSED'}"
    print(f"{what:<66} {value:8.3f}  {verdict}".rstrip(), flush=True)
