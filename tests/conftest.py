# SPDX-License-Identifier: GPL-2.0-only
"""The boot fixture, the two tiers of tests, and the last line of a run."""
import contextlib
import re

import pytest

pytest.register_assert_rewrite("checks")

from board import kernels, wiring  # noqa: E402
from board.host import BUILD  # noqa: E402
from board.machine import Machine, Missing  # noqa: E402
from model.datasheets import Panel  # noqa: E402


def pytest_make_parametrize_id(val):
    return val.stem if isinstance(val, Panel) else None


def pytest_itemcollected(item):
    """Another kernel takes minutes to build: that is for "make test-all"."""
    params = getattr(getattr(item, "callspec", None), "params", {})
    if params.get("kernel", kernels.MAIN) != kernels.MAIN:
        item.add_marker("slow")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: not item.get_closest_marker("long"))
    # Only Raspberry Pi's kernel has a driver for the Pi 5.
    if not kernels.LINUX:
        items[:] = [item for item in items if not re.search(
            r"system/.*(rpi5|rp1)", item.nodeid)]


@pytest.fixture
def kernel():
    """The name of the kernel to boot, unless the test has others."""
    return kernels.MAIN


@pytest.fixture
def boot(request, kernel):
    """Boots a board. Leaving it judges all that its pins and kernel did.

    tolerate is a pattern for the faults and warnings that the test causes
    on purpose.
    """
    folder = BUILD / "runs" / re.sub(r"[^\w.-]+", "-", request.node.name)

    @contextlib.contextmanager
    def start(panel, change=wiring.NONE, *, tolerate="^$", waits=None,
              intervals=True, load=True, **options):
        machine = Machine(folder, kernels.ALL[kernel], panel, change, **options)
        with machine:
            yield machine.load() if load else machine
        found = machine.faults(waits, intervals) + machine.reports()
        assert not [line for line in found if not re.search(tolerate, line)], \
            f"see {folder}/console.log"

    return start


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    """The user's own kernel need not have every controller's driver."""
    report = (yield).get_result()
    if report.failed and kernels.LINUX and call.excinfo.errisinstance(Missing):
        report.outcome, report.longrepr = "skipped", (__file__, 0, str(call.excinfo.value))


@pytest.hookimpl(trylast=True)
def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        passed, failed, broken = (len(reporter.stats.get(outcome, ()))
                                  for outcome in ("passed", "failed", "error"))
        print(f"{passed} passed, {failed + broken} failed")
