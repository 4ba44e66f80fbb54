# SPDX-License-Identifier: GPL-2.0-only
"""The encoder's time on this machine, and its instructions on ARM."""
import subprocess

import native
from board.host import run

PIXELS = 800 * 600


def speed():
    ns = {name: int(value) for name, value in
          map(str.split, run(native.program("speed")).splitlines())}
    yield "800x600 encode / memcpy", ns["vector"] / ns["memcpy"], ("<=", 3)
    yield "reference / encode", ns["reference"] / ns["vector"], (">=", 8)
    yield "reference / portable encode", ns["reference"] / ns["portable"], None
    for job in ("vector", "memcpy"):
        yield (f"time a pixel at 10 times the pixels / at 800x600: {job}",
               ns[f"tall-{job}"] / ns[job] / 10,
               ("<=", 1.25) if job == "vector" else None)


def _count(arch, frames):
    """With one instruction to a block, the trace has a line for each."""
    qemu = {"arm": "qemu-arm", "arm64": "qemu-aarch64"}[arch]
    single = ("-one-insn-per-tb" if "one-insn" in run(qemu, "-h")
              else "-singlestep")
    with subprocess.Popen([qemu, single, "-d", "exec,nochain",
                           native.program("speed", arch), str(frames)],
                          stderr=subprocess.PIPE) as process:
        return sum(1 for _ in process.stderr)


def instructions():
    for arch in ("arm", "arm64"):
        yield (f"instructions a pixel, {arch} with NEON",
               (_count(arch, 1) - _count(arch, 0)) / PIXELS, ("<=", 4))
