# SPDX-License-Identifier: GPL-2.0-only
"""VCONT at the pin: its sources, its files and its temperature table."""
import json

import checks
from board import wiring
from board.machine import PANEL, PARTS
from model.datasheets import KCB060, KCG057, KHB104

FILE = f"{PANEL}/vcont_microvolt"
COARSE = wiring.node("kyo_vcont", "test,step-microvolt = <350000>")
FIXED = wiring.node("kyo_vcont", 'compatible = "regulator-fixed"',
                    "gpio = LED(2)", drop=["enable-gpios", "gpios"])
TABLE = wiring.panel("kyo,vcont-temperature-table = <0 2200000>, "
                     "<25000 1800000>, <50000 1600000>",
                     "kyo,temperature-poll-ms = <100>")
ZONE = wiring.panel('kyo,thermal-zone = "glass-thermal"')
IIO = wiring.panel("io-channels = <&parts 1>",
                   'io-channel-names = "temperature"')


def read(m, name=""):
    return int(m.sh(f"cat {PANEL}/vcont_{name}microvolt"))


def pin(m):
    return m.pins.levels["vcont"]


@checks.cases("panel,source,steps", [
    ("regulator", KCG057, wiring.REGULATOR, range(0, 3300000, 1000), "6.1"),
    ("coarse", KCG057, wiring.REGULATOR + COARSE, range(0, 3300000, 350000), ""),
    ("pwm", KHB104, wiring.PWM, range(0, 3300000, 66), "7.2"),
    ("dac", KCB060, wiring.DAC, [n * 3300000 / 256 for n in range(256)], "6.1"),
], quick=["regulator", "pwm", "dac"])
def test_source(boot, panel, source, steps):
    least, typical, most = panel.vcont

    def assert_near(wanted):
        nearest = min((step for step in steps if least <= step <= most),
                      key=lambda step: abs(step - wanted))
        assert abs(pin(m) - nearest) <= 2 and abs(read(m) - nearest) <= 2

    with boot(panel, wiring.PARTS + source + wiring.DIRECT) as m:
        assert (read(m, "min_"), read(m, "max_")) == (least, most)
        pid = m.show()
        assert_near(typical)
        for wanted in (least, most, 1511000):
            m.sh(f"echo {wanted} > {FILE}")
            assert_near(wanted)

        for bad in (least - 1, most + 1, 0, -1, 2**32 + typical, "1.8",
                    "1800000uV", "0x1b7740", ""):
            assert m.attempt(f"echo '{bad}' > {FILE}")[0]
            assert_near(1511000)
        assert f"{most + 1} uV refused, allowed: {least} to {most}" in m.log

        m.fail("vcont", "set" if "test,wire" in source.text else "on")
        assert m.attempt(f"echo 2100000 > {FILE}")[0]
        assert_near(1511000)

        m.sh("echo 50 > /sys/class/lcd/panel/contrast")
        assert_near(least + 500000)

        m.stop(pid)
        m.sh(f"echo 2222000 > {FILE}")
        assert pin(m) == 0
        m.show()
        assert_near(2222000)


def test_fixed_source_with_a_trimmer(boot):
    with boot(KCG057, FIXED + wiring.volts("kyo_vcont", 1350000)) as m:
        m.stop(m.show())
        assert {read(m), read(m, "min_"), read(m, "max_")} == {1350000}
        assert m.attempt(f"echo 1800000 > {FILE}")[0]
        status, text = m.attempt("kyocera-pattern --contrast")
        assert status == 2 and "trimmer" in text


@checks.cases("sensor", [("zone", ZONE, ""), ("iio", IIO, "7.2")], quick=["zone"])
def test_temperature(boot, sensor):
    def warm(millicelsius, uv):
        m.sh(f"echo {millicelsius} > {PARTS}/millicelsius")
        polled = m.pins.readings + 3
        m.until(lambda: m.pins.readings >= polled or
                int(m.sh(f"cat {PARTS}/sensor-on")) in range(1, 9996), "polls")
        assert pin(m) == uv

    def assert_asleep():
        readings = m.pins.readings
        m.sh("sleep 0.5")
        assert m.pins.readings == readings

    with boot(KCG057, wiring.PARTS + wiring.REGULATOR + TABLE + sensor
              + wiring.DIRECT) as m:
        assert_asleep()
        pid = m.show()
        warm(25000, 1800000)
        warm(10000, 2040000)
        m.sh(f"echo 2340000 > {FILE}")
        warm(37500, 2000000)
        assert read(m, "nominal_") == 2100000
        assert "operating range" not in m.log
        warm(-10000, 2400000)
        warm(70000, 1900000)
        assert m.log.count("operating range: 0 to 60 C") == 1

        warm(200000, 1900000)
        m.fail("sensor", "on", 9999)
        warm(25000, 1900000)
        m.fail("sensor", "on", 0)
        warm(25000, 2100000)

        m.stop(pid)
        assert_asleep()


def test_no_table_no_wake_ups(boot):
    poll = wiring.panel("kyo,temperature-poll-ms = <100>",
                        "kyo,vcont-microvolt = <2100000>")
    with boot(KCG057, wiring.PARTS + IIO + poll + wiring.DIRECT) as m:
        m.show()
        readings = m.pins.readings
        m.sh("sleep 0.5")
        assert m.pins.readings == readings and pin(m) == 2100000


def test_tuner(boot):
    with boot(KCG057, wiring.PARTS + wiring.REGULATOR) as m:
        def tune(keys, flags=""):
            return m.sh(f"printf '{keys}' | kyocera-pattern --contrast "
                        f"{flags} 2>/dev/null")

        assert tune(r"+++-]\033[A\033[D\n") == \
            "kyo,vcont-microvolt = <2010000>;"
        assert max(state["vcont"] for _, state in m.pins.history) == 2020000
        cancelled = json.loads(tune("]]]]]]]q", "--json"))
        assert not cancelled["kept"] and read(m) == 2010000
        assert max(state["vcont"] for _, state in m.pins.history) == 2400000
