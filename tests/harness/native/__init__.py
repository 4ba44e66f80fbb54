# SPDX-License-Identifier: GPL-2.0-only
"""Builds the drivers' pure code for user space, and calls it."""
import ctypes
import functools
import platform

import numpy as np

from board import product
from board.host import BUILD, HARNESS, ROOT, cached, digest, run
from board.kernels import CROSS
from model import glass
from model.datasheets import PANELS
from model.timing import Timing

PURE = ("panels", "timing", "carrier", "hunt", "encode")
LINKAGE = """
#define SYM_FUNC_START(name) .globl name; .type name, %function; name:
#define SYM_FUNC_END(name)
"""
HOST = {"aarch64": "arm64", "armv7l": "arm"}.get(platform.machine(), "x86")


class NoCarrier(Exception):
    pass


def program(main, arch="host", *flags):
    """As in the kernel, the compiler may not vectorise by itself."""
    def build(path):
        cpu = HOST if arch == "host" else arch
        files = [ROOT / f"drivers/core/{name}.c" for name in PURE] + [
            HARNESS / f"native/{name}.c"
            for name in ("rig", "vector", "reference", main)]
        if cpu in CROSS:
            (path / "linux").mkdir()
            (path / "linux/linkage.h").write_text(LINKAGE)
            files.append(ROOT / f"drivers/core/neon-{cpu}.S")
        run(CROSS.get(arch, "") + "gcc", "-O2", "-Wall", "-Werror",
            "-fno-tree-vectorize", "-fno-strict-aliasing", "-Wa,--noexecstack",
            *["-marm"] * (cpu == "arm"), *["-static"] * (arch != "host"),
            *flags, f"-I{ROOT}/drivers", f"-I{path}", "-o", path / main, *files)

    return cached(BUILD / f"native-{main}-{arch}", f"building {main} ({arch})",
                  build, digest(*flags, *product.sources(
                      "drivers/core", "tests/harness/native"))) / main


@functools.cache
def _library():
    library = ctypes.CDLL(str(program("exports", "host", "-shared", "-fPIC")))
    library.timing_is_legal.restype = ctypes.c_bool
    library.plan.restype = ctypes.c_char_p
    return library


def _words(values, size=0):
    return (ctypes.c_uint32 * max(size, len(values)))(*values)


def is_legal(panel, timing, vdd):
    return _library().timing_is_legal(PANELS.index(panel), vdd, _words(timing))


def bounds(panel):
    least, most = _words((), 9), _words((), 9)
    _library().timing_bounds(PANELS.index(panel), panel.vdd, least, most)
    return Timing(*least), Timing(*most)


def encode(panel, picture, wiring, *, vdd=None, clock=0, tick=0, hblank=6, vblank=1,
           phases=7, reference=False, max_height=0):
    """The carrier's timing, and its frames as words."""
    model, carrier = PANELS.index(panel), _words((), 32)
    reason = _library().plan(model, vdd or panel.vdd,
                             _words((clock, tick, hblank, vblank, max_height)), carrier)
    if reason:
        raise NoCarrier(reason.decode())

    timing = Timing(*carrier[:9])
    frames = np.zeros((phases, timing.vactive, timing.hactive), np.uint32)
    source = np.ascontiguousarray(glass.words(picture))
    _library().encode(model, carrier, _words(wiring[:3] + wiring.data),
                      wiring.alternate_bytes, phases, reference,
                      source.ctypes, frames.ctypes)
    return timing, frames
