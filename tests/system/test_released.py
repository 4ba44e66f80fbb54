# SPDX-License-Identifier: GPL-2.0-only
"""Trees and scripts that were written for the release still work."""
import json

import pytest

import checks
import released
from board.machine import PANEL
from model.datasheets import KCB060, KCG057, KHB104, TCG057, TCG062


def fields(value):
    if isinstance(value, dict):
        return set(value) | fields(list(value.values()))
    return set().union(*map(fields, value)) if isinstance(value, list) else set()


def check_files_and_json(m):
    assert set(m.sh(f"ls {PANEL}").split()) >= set(released.SYSFS)
    m.sh("ls /sys/class/lcd/panel/contrast")
    for action, wanted in released.JSON.items():
        text = m.attempt(f"echo 0 | kyocera-pattern --json {action} 2>/dev/null")
        assert fields(json.loads(text[1])) >= set(wanted.split()), action


@pytest.mark.parametrize("panel", [KCG057, *map(checks.slow, (TCG057, TCG062, KCB060, KHB104))])
def test_a_released_tree(boot, panel):
    with boot(panel, cold=True, overlay=released.overlay("vexpress", panel)) as m:
        pid = m.show()
        checks.assert_shows_pattern(m)
        m.stop(pid)
        assert "ignored" not in m.log
        if panel is KCG057:
            check_files_and_json(m)
