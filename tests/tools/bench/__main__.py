# SPDX-License-Identifier: GPL-2.0-only
"""Prints each figure beside its target. A miss is reported, not an error."""
from . import encoder, guest

rows = [*encoder.speed(), *encoder.instructions(), *guest.sequence_times(),
        *guest.module_size(), *guest.drawing(), *guest.carrier_memory()]
print()
for what, value, target in rows:
    verdict = ""
    if target:
        sign, limit = target
        met = value <= limit if sign == "<=" else value >= limit
        verdict = f"{sign} {limit:<5} {'met' if met else 'MISSED'}"
    print(f"{what:<66} {value:7.2f}  {verdict}".rstrip())
