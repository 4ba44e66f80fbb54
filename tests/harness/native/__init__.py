# SPDX-License-Identifier: GPL-2.0-only
"""Builds the drivers' pure code for user space, and calls it."""
import ctypes
import functools
import platform

import numpy as np

from board import product
from board.host import BUILD, HARNESS, ROOT, cached, digest, run
from board.kernels import CROSS
from model import generic, glass
from model.datasheets import PANELS
from model.timing import Timing

LINKAGE = """
#define SYM_TYPED_FUNC_START(name) .globl name; .type name, %function; name:
#define SYM_FUNC_END(name) .size name, . - name
"""
HOST = {"aarch64": "arm64", "armv7l": "arm"}.get(platform.machine(), "x86")


class Refused(Exception):
    """A description that is wrong, or a port that has no carrier for it."""


def program(main, arch="host", *flags):
    """As in the kernel, the compiler may not vectorise by itself."""
    def build(path):
        cpu = HOST if arch == "host" else arch
        files = sorted(ROOT.glob("drivers/core/*.c")) + [
            HARNESS / f"native/{name}.c" for name in ("rig", "reference", main)]
        if cpu in CROSS:
            (path / "linux").mkdir()
            (path / "linux/linkage.h").write_text(LINKAGE)
            (path / "linux/cfi_types.h").touch()
            files += [ROOT / f"drivers/core/neon-{cpu}.S", "-DCONFIG_KERNEL_MODE_NEON"]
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
    library.plan.restype = library.choose_tree.restype = ctypes.c_char_p
    return library


def _words(values, size=0):
    return (ctypes.c_uint32 * max(size, len(values)))(*values)


def choose(panel, vdd=None):
    """The driver's table has the five; any other is read as from a tree."""
    if not panel.tree:
        return _library().choose_model(PANELS.index(panel), vdd or panel.vdd)
    files = {name: ctypes.create_string_buffer(data, len(data))
             for name, data in generic.files(panel.tree).items()}

    @ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_char_p,
                      ctypes.POINTER(ctypes.c_int))
    def get(context, child, name, length):
        data = files.get(b"/".join(filter(None, (child, name))).decode())
        if data is not None:
            length[0] = len(data)
            return ctypes.addressof(data)

    if error := _library().choose_tree(panel.stn, get, vdd or panel.vdd):
        raise Refused(error.decode(errors="replace"))


def is_legal(panel, timing, vdd):
    choose(panel, vdd)
    return _library().timing_is_legal(_words(timing))


def bounds(panel):
    least, most = _words((), 9), _words((), 9)
    choose(panel)
    _library().timing_bounds(least, most)
    return Timing(*least), Timing(*most)


class Cadence:
    """The watchdog's judge. Its calls return None, "slow", "fast" or "stopped"."""

    VERDICTS = (None, "slow", "fast", "stopped")

    def __init__(self, frame_ns, least_ns, most_ns):
        self.library = _library()
        self.library.cadence_start(frame_ns, least_ns, most_ns)
        self._due = ctypes.c_int64.in_dll(self.library, "cadence_due")

    @property
    def due(self):
        return self._due.value

    def frame(self, now):
        return self.VERDICTS[self.library.cadence_frame(ctypes.c_int64(now))]

    def check(self, now, pending):
        return self.VERDICTS[self.library.cadence_check(ctypes.c_int64(now), pending)]


def encode(panel, picture, wiring, *, vdd=None, clock=0, tick=0, hblank=6, vblank=1,
           phases=7, reference=False, max_height=0, look=(100, 0, 0, 0, 0)):
    """The carrier's timing, and its frames as words."""
    choose(panel, vdd)
    carrier = _words((), 32)
    if reason := _library().plan(wiring.m is not None,
                                 _words((clock, tick, hblank, vblank, max_height)), carrier):
        raise Refused(reason.decode())

    timing = Timing(*carrier[:9])
    frames = np.zeros((phases, timing.vactive, timing.hactive), np.uint32)
    source = np.ascontiguousarray(glass.words(picture))
    _library().encode(carrier, _words((*wiring[:3], wiring.m or 0, *wiring.data)),
                      wiring.alternate_bytes, phases, _words(look), reference,
                      source.ctypes, frames.ctypes)
    return timing, frames
