# SPDX-License-Identifier: GPL-2.0-only
"""Assertions and look-ups that several test files share."""
import contextlib
import tempfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from board import product
from board.host import run
from board.kernels import MAIN
from model import generic, glass, power, timing

# What DRM and tilcdc say when frames stop under a commit.
STALL = (r"drm_atomic_helper\.c:\d+ drm_atomic_helper_wait_for_vblanks"
         r"|\*ERROR\* .*(flip_done|commit wait) timed out"
         r"|tilcdc_crtc_off: timeout waiting for framedone")
# An emergency stop has no waits, and takes DISP first if it can.
HURRIED = dict(intervals=False, tolerate=f"backlight without disp|without signals|{STALL}")
KERNELS = ("6.1", MAIN, "7.2")


def also_on(*kernels):
    """Runs a test on these kernels as well as on the main one."""
    return pytest.mark.parametrize("kernel", [MAIN, *kernels])


def slow(*values):
    """One case of a parametrised test, which "make test" leaves out."""
    return pytest.param(*values, marks=pytest.mark.slow)


def cases(names, rows, quick=None):
    """Each row is (id, *values, other kernels), and runs on the main kernel too.

    quick has the ids of the rows that "make test" runs. The default is all of them.
    """
    return pytest.mark.parametrize(f"kernel,{names}", [
        pytest.param(kernel, *values, id=f"{name}-{kernel}",
                     marks=[pytest.mark.slow] * (quick is not None and name not in quick))
        for name, *values, others in rows
        for kernel in (MAIN, *others.split())])


def pattern(panel, *arguments):
    """What kyocera-pattern says that a pattern should look like."""
    with tempfile.TemporaryDirectory() as folder:
        for name, data in generic.files(panel.tree or {}).items():
            Path(folder, name).parent.mkdir(exist_ok=True)
            Path(folder, name).write_bytes(data)
        run(product.host_pattern(), "--png", f"{folder}/out.png",
            "--panel", folder if panel.tree else panel.part, *arguments)
        return np.array(Image.open(f"{folder}/out.png"))


def assert_dithered(phases, wanted, blocks=True):
    """Pure dots are exact in every frame, the rest over the cycle."""
    pure = (wanted == 0) | (wanted == 255)
    for dots in phases:
        assert np.array_equal(dots[pure] * 255, wanted[pure])
    error = (glass.blend(phases) - wanted) / 255
    assert np.abs(error).max() <= 1 / len(phases) + 1 / 255
    assert not blocks or len(phases) == 1 or np.abs(glass.blocks(error)).max() <= 1 / 64


def assert_shows(machine, wanted):
    if machine.carrier:
        assert_dithered(machine.phases(),
                        glass.luminance(wanted) if machine.panel.mono else wanted)
    else:
        seen = machine.picture()
        if not np.array_equal(seen, wanted):
            Image.fromarray(seen).save(machine.folder / "seen.png")
            pytest.fail(f"a wrong picture: see {machine.folder}/seen.png")


def wait_shows(machine, wanted, part=np.s_[:], slow=False):
    """For a picture, or a part of it, that comes when it comes."""
    def shown():
        phases = np.array(machine.phases())
        Image.fromarray(glass.blend(phases).astype(np.uint8)).save(machine.folder / "seen.png")
        with contextlib.suppress(AssertionError):
            assert_dithered([dots[part] for dots in phases], wanted[part])
            return True

    machine.until(shown, "the picture", slow)


def assert_shows_pattern(machine, name="card"):
    assert_shows(machine, pattern(machine.panel, name))


def rises(machine, step):
    return sum(1 for _, name, rising in
               power.edges(machine.panel, machine.pins.history)
               if rising and name == step)


def wait_relit(machine, times):
    """Until the backlight has come on so often, and has stayed on."""
    machine.until(lambda: rises(machine, "backlight") >= times, "the panel's return")
    machine.sh("nap 0.7")
    machine.wait_lit()
    assert rises(machine, "backlight") == times


def last_rise(machine, step):
    return [time for time, *edge in power.edges(machine.panel, machine.pins.history)
            if edge == [step, True]][-1]


def last_fall(machine, step):
    return [time for time, *edge in power.edges(machine.panel, machine.pins.history)
            if edge == [step, False]][-1]


def suspend(machine):
    """Suspends every device and resumes it, without stopping the CPU."""
    machine.sh("echo 0 > /sys/module/suspend/parameters/pm_test_delay; "
               "echo platform > /sys/power/pm_test; "
               "echo freeze > /sys/power/state")


def assert_sent_legally(machine, name="card"):
    """The card names its format, and a BeagleBone has no XRGB8888."""
    scan = machine.scan()
    wide = "XBGR8888" if scan.format == "xbgr" and not machine.carrier else "XRGB8888"
    assert_shows(machine, pattern(machine.panel, "--format", wide, name))
    assert machine.carrier or timing.broken(machine.panel, scan.timing, tick=scan.tick) == []


def files_under(folder):
    return {str(file.relative_to(folder)) for file in folder.rglob("*")
            if not file.is_dir()}


def soc_card(machine):
    return "/dev/dri/" + machine.sh(f"ls /dev/dri | grep card | grep -v {machine.card[-5:]}")
