# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-capture on a gigabyte of a busy bus in each format, beside merely reading that file.

A gigabyte is that of the samples for .sr, and that of the file for VCD and CSV.
KYOCERA_BENCH_GB gives another size.
"""
import os
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path

import capturing
from board import product
from model import analyser
from model.datasheets import KCG057

HZ = 100000000
BYTES = int(float(os.environ.get("KYOCERA_BENCH_GB", 1)) * 1e9)
VERBS = (("check", f"-p{KCG057.part}"), ("identify",),
         ("picture", f"-p{KCG057.part}", f"-o{os.devnull}"))


def _cost(*command):
    """Seconds of CPU, and MB."""
    done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *command],
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    # A file that is refused would seem to be read very fast.
    assert done.returncode < 2 and "kyocera-capture:" not in done.stderr, done.stderr
    user, system, kib = map(float, done.stderr.split()[-3:])
    return user + system, kib * 1024 / 1e6


def _session(folder, bus):
    file = analyser.save(Path(folder, "a.sr"), bus, HZ, repeats=round(BYTES / (bus.end * HZ / 1e9)))
    start = time.process_time()
    with zipfile.ZipFile(file) as archive:
        samples = sum(len(archive.read(name)) for name in archive.namelist())
    unpacking = time.process_time() - start
    for verb, *flags in VERBS:
        seconds, megabytes = _cost(product.users_capture(), verb, *flags, file)
        yield f"{verb}, .sr: million samples a second", samples / 1e6 / seconds, (">=", 50)
        yield f"{verb}, .sr: time / unpacking it alone", seconds / unpacking, None
        yield f"{verb}, .sr: MB of memory", megabytes, ("<=", 100)


def _text(folder, bus, kind):
    file = analyser.save_long(Path(folder, f"a.{kind.lower()}"), bus, HZ, BYTES)
    counting = _cost("env", "LC_ALL=C", "wc", "-w", file)[0]
    for verb, *flags in VERBS:
        seconds, megabytes = _cost(product.users_capture(), verb, *flags, file)
        yield f"{verb}, {kind}: MB a second", file.stat().st_size / 1e6 / seconds, None
        yield f"{verb}, {kind}: time / that of wc -w", seconds / counting, None
        yield f"{verb}, {kind}: MB of memory", megabytes, ("<=", 100)
    file.unlink()


def _bus(frames):
    bus = capturing.sent(KCG057, capturing.scenery(KCG057, 1), count=frames)[0]
    return bus.only(list(bus.lines)[:8])


def figures():
    with tempfile.TemporaryDirectory() as folder:
        yield from _session(folder, _bus(6))
        for kind in "VCD", "CSV":
            yield from _text(folder, _bus(8), kind)
