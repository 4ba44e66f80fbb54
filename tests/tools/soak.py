# SPDX-License-Identifier: GPL-2.0-only
"""What "make soak" runs: a long soak under each kind of controller."""
import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor

from board import wiring
from board.host import BUILD, progress
from board.kernels import ALL, MAIN
from board.machine import Machine
from board.soak import BOARD, OPTIONS, run
from model.datasheets import KCG057


def _board(name, route, operations, seed):
    with progress(f"{operations} operations under {name}"), \
            Machine(BUILD / f"runs/soak-{name}", ALL[MAIN], KCG057,
                    BOARD + route, cpus=2, **OPTIONS) as machine:
        cycles = run(machine.load(), operations, seed)
        leaks = machine.leaks()
    print(f"  under {name}, DISP rose {cycles} times", flush=True)
    return (machine.faults(intervals=False) + machine.reports()
            + [leaks] * bool(leaks))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--operations", type=int, required=True)
    parser.add_argument("--seed", type=int, required=True)
    wanted = parser.parse_args()

    # A guest CPU that the host holds up makes the other one miss its frames.
    with ThreadPoolExecutor(max(os.cpu_count() // 2, 1)) as pool:
        boards = [pool.submit(_board, name, route, wanted.operations // 2,
                              wanted.seed)
                  for name, route in (("kyocera-stn-dpi", wiring.NONE),
                                      ("pl111", wiring.DIRECT))]
    problems = [problem for board in boards for problem in board.result()]
    print(*problems, f"{len(problems)} problems (emulated)", sep="\n")
    return bool(problems)


if __name__ == "__main__":
    sys.exit(main())
