# SPDX-License-Identifier: GPL-2.0-only
"""The saved contrast, and the bug report."""
import json

from board import wiring
from board.machine import PANEL
from model.datasheets import KCG057

FILE = "/var/lib/kyocera-panels/panel.contrast"
SAVED = f"format=1\npanel={KCG057.part}\nvcont_nominal_microvolt=1900000\n"
EDITED = [SAVED.replace("\n", "\r\n"), SAVED.replace("\n", "\r"), "\ufeff" + SAVED, SAVED[:-1],
          SAVED.replace("\n", " \t\n").replace("=", " = "), f"# tuned\n\n{SAVED}\n",
          SAVED.lower(), SAVED.upper(), SAVED.replace("\n", " # a=b\n"), SAVED.replace("\n", "#\n")]
WRONG = [
    ("", "ends after line 0, without format="), (SAVED[:-3], "is 19000, allowed: 1200000"),
    (SAVED + "x", "line 4 is damaged: it is 'x', allowed: nothing after"),
    (SAVED.replace("=1\n", "=3\n"), "line 1 is damaged: it is 'format=3', allowed: format=1"),
    (SAVED + "invert=1\n", "line 4 is damaged: it is 'invert=1', allowed: nothing after"),
    (SAVED.replace("=1\n", "=2\n") + "invert=2\n", "invert is 2, allowed: 0 to 1"),
    (SAVED.replace("=1\n", "=2\n") + "invert=1\ninvert=0", "line 5 is damaged"),
    (SAVED.replace("19", "1 9"), "line 3 is damaged: it is 'vcont_nominal_microvolt=1 900000'"),
    (SAVED.replace("=19", "=#19"), "line 3 is damaged"),
    (SAVED.replace("G00", "G001"), "is for KCG057QV1DB-G001, and this is KCG"),
    (SAVED.replace("panel", "\x1banel"), "line 2 is damaged: it is '?anel=KCG"),
    (SAVED.replace("19", "19\0"), "allowed: plain text"),
    (SAVED.replace("KCG", "KCB"), "is for KCB057QV1DB-G00, and this is KCG"),
    (SAVED.replace("19", "29"), "is 2900000, allowed: 1200000 to 2400000")]


def test_the_contrast_comes_back(boot):
    def write(text):
        m.sh("printf '" + "".join(f"\\{byte:03o}" for byte in text.encode()) + f"' > {FILE}")

    with boot(KCG057, wiring.PARTS + wiring.REGULATOR) as m:
        m.sh("mkdir -p /var/lib")
        assert "nothing is saved; VCONT stays at 1800000" in m.sh("kyocera-pattern --restore")
        m.sh("echo ']' | kyocera-pattern --contrast --save")
        assert m.sh(f"cat {FILE}; echo .") == SAVED + "."

        m.sh("rmmod pl111_drm kyocera-stn-dpi panel-kyocera")
        pid = m.load().show()
        for text, cause in WRONG:
            write(text)
            status, said = m.attempt("kyocera-pattern --restore")
            assert status == 1 and FILE in said and cause in said, text
            assert m.pins.levels["vcont"] == 1800000
        for tenths, text in enumerate(EDITED, 12):
            write(text.replace("19", str(tenths)))
            m.sh("kyocera-pattern --restore")
            assert m.pins.levels["vcont"] == tenths * 100000, text
        write(SAVED)
        entry, = json.loads(m.sh("kyocera-pattern --restore --json"))["panels"]
        assert entry["error"] is None and m.pins.levels["vcont"] == 1900000

        look = "format=2\npanel=kcg057qv1db-g00 # left\ninvert=1 # by eye\n"
        write(look)
        m.stop(pid)
        m.sh("rmmod pl111_drm kyocera-stn-dpi; kyocera-pattern --save")
        assert m.sh(f"cat {FILE}").split() == [
            "format=2", f"panel={KCG057.part}", "invert=1", "vcont_nominal_microvolt=1900000"]
        write(look + "gamma=200")
        assert f"it is kept as {FILE}.damaged" in m.sh("kyocera-pattern --save")
        assert m.sh(f"cat {FILE}.damaged") == look + "gamma=200"
        assert m.sh(f"cat {FILE}; echo .") == SAVED + "."

        folder = FILE.rpartition("/")[0]
        m.sh(f"mount -t tmpfs -o size=4k none {folder}; echo 2000000 > {PANEL}/vcont_microvolt")
        write(SAVED)
        status, said = m.attempt("kyocera-pattern --save")
        assert status == 3 and "No space left" in said
        assert m.sh(f"cat {folder}/*; echo .") == SAVED + "."


def test_the_report(boot):
    with boot(KCG057, controller="rpi") as m:
        m.show()
        changes = len(m.pins.history)
        report = m.sh("kyocera-report")
        for line in (f"Linux {m.kernel.series}", "compatible kyo,kcg057qv1db-g00",
                     "kyo,cp-lane 0x00000010", "state: backlight", "frames sent: ",
                     "kyocera-stn-dpi stn-controller"):
            assert line in report
        assert len(m.pins.history) == changes
