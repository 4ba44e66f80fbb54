# SPDX-License-Identifier: GPL-2.0-only
"""What "make soak" runs: long runs of the mishaps, and of the random client."""
import argparse
import os
import random
import re
import sys
from concurrent.futures import ThreadPoolExecutor

import checks
from board import fuzz, soak, wiring
from board.host import BUILD, progress
from board.kernels import ALL, MAIN
from board.machine import Machine
from model.datasheets import KCG057, STNS, TCG057

# The random client gets a second on each board for this many.
OPERATIONS_A_SECOND = 250


def _mishaps(name, route, operations, seed):
    with progress(f"{operations} operations under {name}"), \
            Machine(BUILD / f"runs/soak-{name}", ALL[MAIN], KCG057,
                    soak.BOARD + route, cpus=2, **soak.OPTIONS) as machine:
        cycles = soak.run(machine.load(), operations, seed)
        leaks = machine.leaks()
    print(f"  under {name}, DISP rose {cycles} times", flush=True)
    return (machine.faults(intervals=False) + machine.reports()
            + [leaks] * bool(leaks))


def _requests(controller, panel, seconds, seed):
    name = f"{controller}-{panel.stem}"
    with progress(f"{seconds} s of random requests on {name}"), \
            Machine(BUILD / f"runs/fuzz-{name}", ALL[MAIN], panel, fuzz.BOARD,
                    controller=controller, **fuzz.OPTIONS) as machine:
        found = fuzz.run(machine.load(), seconds, f"{name}-{seed}")
        checks.assert_sent_legally(machine, fuzz.PATTERN)
    found += [line for line in machine.faults(intervals=False) + machine.reports()
              if not re.search(fuzz.expected(controller, panel), line)]
    return [f"{name}: {line}" for line in found]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--operations", type=int, required=True)
    parser.add_argument("--seed", type=int, required=True)
    wanted = parser.parse_args()
    rng = random.Random(wanted.seed)

    # These guests count instructions, so a busy host does not disturb them.
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        boards = [pool.submit(_requests, controller, panel,
                              max(wanted.operations // OPERATIONS_A_SECOND, 1), wanted.seed)
                  for controller in fuzz.CONTROLLERS for panel in (rng.choice(STNS), TCG057)]
    # A guest CPU that the host holds up makes the other one miss its frames.
    with ThreadPoolExecutor(max(os.cpu_count() // 2, 1)) as pool:
        boards += [pool.submit(_mishaps, name, route, wanted.operations // 2, wanted.seed)
                   for name, route in (("kyocera-stn-dpi", wiring.NONE),
                                       ("pl111", wiring.DIRECT))]
    problems = [problem for board in boards for problem in board.result()]
    print(*problems, f"{len(problems)} problems (emulated)", sep="\n")
    return bool(problems)


if __name__ == "__main__":
    sys.exit(main())
