# SPDX-License-Identifier: GPL-2.0-only
"""Prints each figure beside its target. A miss is reported, not an error."""
import itertools

from . import dither, guest, whole

for what, value, target in itertools.chain(
        whole.instructions(), dither.figures(), guest.sequence_times(), guest.module_size(),
        guest.drawing(), guest.carrier_memory()):
    verdict = ""
    if target:
        sign, limit = target
        met = value <= limit if sign == "<=" else value >= limit
        verdict = f"{sign} {limit:<5} {'met' if met else 'MISSED'}"
    print(f"{what:<66} {value:8.3f}  {verdict}".rstrip(), flush=True)
