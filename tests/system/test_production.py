# SPDX-License-Identifier: GPL-2.0-only
"""The state folder, the tube's hours and the factory test."""
import json

import pytest

import checks
from board.machine import PARTS
from model import generic
from model.datasheets import KCG057, KHB104, PANELS, TCG057, TUBE_LIFE

FOLDER = "/data/my panel/#1"
HOURS = f"'{FOLDER}/panel.hours'"
DEFAULTS = "/etc/default/kyocera-panels"
BOOT_ID = "/proc/sys/kernel/random/boot_id"


def tube(m, flags=""):
    return json.loads(m.sh(f"kyocera-pattern --hours --json {flags}"))["panels"][0]


def saved_seconds(m):
    return int(m.sh(f"sed -n s/total_seconds=//p {HOURS}"))


def light(m):
    """Has the tube on for over a second more; returns the driver's count."""
    m.sh("kyocera-pattern -d 1.5 black")
    m.wait_dark()
    return int(m.health()["backlight_seconds"])


def factory(m, flags="-d 0", before=""):
    """Returns the report, and the names of what failed."""
    status, text = m.attempt(
        f"{before} kyocera-pattern --factory --serial SN-7 --json {flags} 2>/tmp/said")
    report = json.loads(text)
    assert report["serial"] == "SN-7" and report["pass"] == (report["result"] == "pass")
    assert status == (not report["pass"])
    return report, {line["name"] for line in report["checks"] + report.get("patterns", [])
                    if not line["pass"]}


def check_the_folder(m):
    m.sh("mkdir -p /var/lib /etc/default; mount -t tmpfs -o ro none /var/lib")
    for flags in "--save", "--hours --save":
        status, said = m.attempt(f"kyocera-pattern {flags}")
        assert status == 3 and "Read-only file system" in said and DEFAULTS in said
    for wrong in "STATE_DIRECTORY=data", "STATE_DIRECTORY=/a b", "STATE_DIRECTORY=/$A", "A=/b":
        status, said = m.attempt(f"echo '{wrong}' > {DEFAULTS}; kyocera-pattern --save")
        assert status == 3 and f"{DEFAULTS}: line 1 is damaged: it is '{wrong}'" in said

    m.sh(f"""printf 'STATE_DIRECTORY="{FOLDER}" # writable\\r\\n' > {DEFAULTS}""")
    stn = "/sys/devices/platform/stn-controller"
    assert m.sh(f"echo 1 > {stn}/invert; kyocera-pattern --save >/dev/null; echo 0 > {stn}/invert; "
                f"kyocera-pattern --restore >/dev/null; show {stn}/invert") == "1"
    assert f"{FOLDER}/panel.contrast:" in m.sh("kyocera-report")
    for flags, folder in ("", "/a"), ("--state-dir /b", "/b"):
        assert f"in {folder}/panel.contrast" in m.sh(
            f"STATE_DIRECTORY=/a kyocera-pattern --save {flags}")


def check_the_hours(m):
    m.sh("kyocera-pattern --set-hours 18000")
    total = 18000 * 3600 + light(m)
    assert tube(m)["total_seconds"] == total > saved_seconds(m)
    m.sh("for n in 1 2 3; do kyocera-pattern --hours --save & done; wait")
    assert tube(m, "--save") == {
        "panel": KCG057.part, "file": HOURS.strip("'"), "total_seconds": total, "hours": 18000,
        "life_min_hours": 36000, "life_typical_hours": 54000, "life_used_percent": 50,
        "error": None}
    assert saved_seconds(m) == total

    # The new probe's counter passes the saved one, so only the probe's identity tells them apart.
    m.sh("rmmod mxsfb kyocera-stn-dpi panel-kyocera")
    m.load()
    light(m)
    seconds = light(m)
    total += seconds
    # A loss of power in an earlier save has left half a draft.
    m.sh(f"echo format= > {HOURS}.new; kyocera-pattern --keep-hours -d 0")
    assert saved_seconds(m) == total and ".new" not in m.sh(f"ls '{FOLDER}'")

    # Another boot can give the counter the same inode number and the same value.
    m.sh(f"echo 00000000-0000-4000-8000-000000000000 > /tmp/id; mount --bind /tmp/id {BOOT_ID}")
    total += seconds
    assert tube(m, "--save")["total_seconds"] == total

    for signal, flags, status in ("KILL", "--interval 1", 137), ("TERM", "", 0):
        pid = m.sh(f"kyocera-pattern --keep-hours {flags} & nap 0.5; echo $!")
        before, seconds = seconds, light(m)
        m.sh("nap 1.5")
        assert (saved_seconds(m) > total) == bool(flags)
        total += seconds - before
        assert m.stop(pid, signal) == status and saved_seconds(m) == total

    m.sh(f"cp {HOURS} /tmp/good")
    for edit, cause in (("s/total_seconds=/&-/", "line 3 is damaged"), ("/^probe=/d", "probe="),
                        ("s/KCG/KCB/", "it is for KCB")):
        text = m.sh(f"sed '{edit}' /tmp/good | tee {HOURS}")
        status, said = m.attempt("kyocera-pattern --hours --save")
        assert status == 1 and cause in said and m.sh(f"cat {HOURS}") == text


def check_the_factory_test(m):
    assert factory(m)[1] == {"tube's hours are known"}
    m.sh("kyocera-pattern --set-hours 36001")
    assert factory(m)[1] == {"tube's hours"}

    m.sh("kyocera-pattern --set-hours 0")
    report, failed = factory(m)
    assert (report["pass"], failed, report["state"], report["faults"]) == (True, set(), "lit", 0)
    assert 70 <= report["measured_hz"] <= 80 and report["tube"]["hours"] == 0
    assert {each["accepted"] for each in report["patterns"]} == {None}

    report, failed = factory(m, "--ask", "printf '%s\\n' y what No Y y y y y yes |")
    assert (report["result"], failed) == ("fail", {"bars"})
    assert "'what' is not an answer" in m.sh("cat /tmp/said")
    assert factory(m, "--ask", "echo y |")[0]["result"] == "incomplete"


def check_every_kind_of_panel(m):
    """Folders stand in for the driver's, with the five panels and a generic one."""
    bound, label = "/sys/bus/platform/drivers/panel-kyocera", "Mine #2"
    trees = [{"compatible": f"kyo,{panel.name}"} for panel in PANELS]
    trees.append(generic.like(KCG057).tree | {"label": label})
    m.sh(f"mount -t tmpfs none {bound}")
    for index, tree in enumerate(trees):
        m.sh(f"mkdir -p {bound}/{index}/of_node; echo 36000000 > {bound}/{index}/backlight_seconds")
        for name, data in generic.files(tree).items():
            m.sh("printf '" + "".join(f"\\{byte:03o}" for byte in data) +
                 f"' > {bound}/{index}/of_node/{name}")
    m.sh("kyocera-pattern --hours --save")
    assert [(each["panel"], each["life_min_hours"], each["life_typical_hours"],
             each["life_used_percent"])
            for each in json.loads(m.sh("kyocera-pattern --hours --json"))["panels"]] == [
        (panel.part, least, typical, 100 * 10000 // (least or typical))
        for panel, (least, typical) in TUBE_LIFE.items()] + [(label, None, None, None)]
    assert m.attempt("kyocera-pattern --set-hours 0")[0] == 2
    assert "for 5 h 30 min" in m.sh(f"kyocera-pattern --set-hours 5.5 --panel {KHB104.part}")
    m.sh(f"umount {bound}")


@pytest.mark.slow
def test_a_read_only_machine_on_the_line(boot):
    with boot(KCG057, controller="mxsfb") as m:
        check_the_folder(m)
        check_the_hours(m)
        check_the_factory_test(m)
        check_every_kind_of_panel(m)


def test_the_factory_test_shows_patterns_and_notices_a_fault(boot):
    with boot(TCG057, controller="mxsfb", **checks.HURRIED) as m:
        assert m.sh("kyocera-pattern --factory --serial 7 -d 0").endswith("Result for 7: pass")

        m.sh("mkfifo /tmp/answers")
        pid = m.show("--factory --serial 7 --ask <>/tmp/answers")
        m.sh("echo y > /tmp/answers")
        m.until(lambda: "bars:" in m.sh(f"cat /tmp/job{m.jobs}"), "the second question")
        checks.assert_shows_pattern(m, "bars")
        m.sh(f"echo 1 > {PARTS}/hung")
        checks.wait_relit(m, 3)
        assert m.stop(pid) == 1
        said = m.sh(f"cat /tmp/job{m.jobs}")
        assert "FAIL faults since the probe: 1" in said and said.endswith("Result for 7: fail")
