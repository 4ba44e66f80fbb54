# SPDX-License-Identifier: GPL-2.0-only
"""A program that never finishes holds up nothing but its own picture."""
import numpy as np
import pytest

import checks
from board import wiring
from board.client import GPU, Client
from model.datasheets import KCG057, TCG057
from model.scene import Plane

SIZE = KCG057.width, KCG057.height


def showing(m, imported=GPU):
    m.sh("modprobe test-gpu")
    client = Client(m)
    first, second = (client.buffer("XR24", *SIZE, imported, seed) for seed in (1, 2))
    client.show(Plane(first))
    m.wait_lit()
    return client, first, second


def power_off_up_to_the_soc(m):
    """Its own hook waits for a client that holds its locks, as it would with any panel."""
    with m.switching():
        m.send("echo 1 > /sys/module/kernel/parameters/initcall_debug; poweroff -f")
        m.until(lambda: ": shutdown" in m.log, "the devices' shutdown")


@checks.cases("imported", [("imported", GPU, "7.2 stock-6.1"), ("own", False, "")],
              quick=["imported"])
def test_a_fence_that_does_not_signal(boot, imported):
    with boot(KCG057, controller="bbb") as m:
        client, first, second = showing(m, imported)
        client.ask(f"hang {first}", f"dirty {first} 0 0 10 10")
        checks.assert_shows(m, client.picture())

        # A flip waits for its drawing, but not for ever, and a late end is still shown.
        assert client.ask(f"hang {second}", f"flip {second}", "flipped 500") == [0]
        assert client.ask("flipped 3000") == [1]
        client.planes[0] = Plane(second)
        client.ask(f"hang {second}", "idle 100")
        client.draw(second, 3, 0, KCG057.height)
        client.ask("finish")
        checks.wait_shows(m, client.picture())

        passed, _ = client.ask(f"hang {first}", f"flip {first}", "set 3 ACTIVE 0", "timed commit")
        assert m.on == set() and passed < 0.5e9
        client.ask("set 3 ACTIVE 1", "commit")
        m.wait_lit()
        m.halt("poweroff -f")
        assert m.on == set()


def test_a_suspend_under_a_fence(boot):
    with boot(KCG057, controller="bbb") as m:
        client, first, _ = showing(m)
        m.sh(f"echo hang {first} >&3; echo dirty {first} 0 0 10 10 >&3; nap 0.1")
        checks.suspend(m)
        m.wait_lit()
        assert checks.rises(m, "vdd") == 2


@pytest.mark.parametrize("gate", [wiring.NONE, wiring.UNGATED], ids=["gated", "ungated"])
def test_a_client_that_holds_the_socs_locks(boot, gate):
    """It sets the other output's mode, and waits there for a fence."""
    with boot(KCG057, wiring.TWO_OUTPUT_SOC + gate) as m:
        m.sh("modprobe test-gpu")
        pid = m.show("--flip")
        m.start(f"kms-poke {checks.soc_card(m)} first fill=0 hang say set")
        m.sh("sleep 1")
        sent = m.stn_counters()["frames sent"]
        assert m.stop(pid) == 0
        # The carrier cannot be stopped, so without a gate it must keep its VDD.
        left = {"vdd", "signals"} if gate.text else set()
        assert m.on == left and m.stn_counters()["frames sent"] == sent
        power_off_up_to_the_soc(m)
        assert m.on == left


def test_a_tfts_client_that_holds_the_locks(boot):
    with boot(TCG057, wiring.UNGATED, intervals=False, tolerate="signals? without vdd") as m:
        m.sh("modprobe test-gpu")
        m.start(f"kms-poke {m.card} fill=0 set hang say set")
        before = m.faults(intervals=False)
        power_off_up_to_the_soc(m)
        assert m.on == {"vdd", "signals"} and m.faults(intervals=False) == before


def test_a_cursor_never_waits_for_a_flip(boot):
    with boot(KCG057, controller="bbb") as m:
        client, _, second = showing(m)
        assert client.ask(f"hang {second}", f"flip {second}", "cursor 10 10", "cursor -1 0",
                          "cursor 300 20", "flipped 0") == [0]
        assert client.ask("finish", "flipped 100") == [1]
        client.planes[0] = Plane(second)
        wanted = client.picture()
        wanted[20:84, 300:] = 255
        checks.assert_shows(m, wanted)


def test_a_cursor_does_wait_for_a_mode_set(boot):
    with boot(KCG057, controller="bbb") as m:
        client, *_ = showing(m)
        assert client.ask("set 3 ACTIVE 0", "commit", "set 3 ACTIVE 1", "start", "cursor 1 1",
                          "flipped 0") == [1]


def test_frame_times_are_the_ports(boot):
    with boot(KCG057, controller="bbb") as m:
        client, *_ = showing(m)
        m.settle()
        frame = float(1 / m.scan().timing.hz)
        grid = m.pins.flips[-1][0]
        for ms in (3, 45, 50):
            stamp, now = np.array(client.ask(f"stamp {ms}")) / 1e6
            assert 0 <= now - stamp < 1.1 * frame
            assert abs((stamp - grid + frame / 2) % frame - frame / 2) < 300e-6
