# SPDX-License-Identifier: GPL-2.0-only
"""The tests' own copy of the datasheets' numbers, so that a slip shows."""
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Panel:
    part: str
    width: int
    height: int
    size_mm: tuple
    vdd: int
    tube_ma: tuple              # least, and at full brightness
    bus: str = "tft"            # or single, odd-even, pair, dual
    vcont: tuple = ()           # least, typical, most
    frame_hz: tuple = ()
    rest: float = 0
    # Section 11, in ns, for each VDD.
    switching: dict = field(default_factory=dict, compare=False)
    constant_load: bool = False
    idle_lines: int = 0
    mono: bool = False
    bright_low: bool = False
    vlcd: bool = False
    # The properties of a panel that only the device tree describes.
    tree: dict = field(default=None, compare=False)

    def has(self, name):
        return name in (self.tree or {})

    @property
    def name(self):
        return self.part.lower()

    @property
    def stem(self):
        return self.name[:6]

    @property
    def stn(self):
        return self.bus != "tft"

    @property
    def data_lines(self):
        """Their names, in the order of kyo,data-lanes."""
        buses = {"odd-even": ["OD", "ED"], "dual": ["HD", "LD"]}.get(self.bus, ["D"])
        size = int(self.tree["kyo,stn-bus"][-1]) if self.mono else 8
        return [f"{bus}{line}" for bus in buses for line in range(size)]

    @property
    def scans(self):
        return 2 if self.bus == "dual" else 1


TCG057 = Panel("TCG057VG1AC-G50", 640, 480, (115, 86), 3300000, (3, 5))
TCG062 = Panel("TCG062HV1AE-G00", 640, 240, (148, 55), 3300000, (3, 5))
_KCG = dict(fCPmin=2.02e6, tWLPL=400, tLCL=500, tCDLD=100, tLDCR=100,
            tFS=120, tFH=30)
KCG057 = Panel(
    "KCG057QV1DB-G00", 320, 240, (115, 86), 3300000, (3, 5), "single",
    (1200000, 1800000, 2400000), (70, 150), constant_load=True, switching={
        3300000: dict(_KCG, fCP=5.88e6, tCCL=170, tWCLH=80, tWCLL=80,
                      tDS=60, tDH=60, tWLPH=80),
        5000000: dict(_KCG, fCP=7.14e6, tCCL=140, tWCLH=60, tWCLL=60,
                      tDS=30, tDH=30, tWLPH=60)})
KCB060 = Panel(
    "KCB060VG1CB-A02", 640, 480, (121, 91), 3300000, (2, 3.5), "odd-even",
    (800000, 1950000, 2800000), (70, 80), switching={
        3300000: dict(fCPmin=4.03e6, fCP=12e6, tCCL=77, tWCLH=30, tWCLL=30,
                      tDS=10, tDH=20, tWLPH=100, tWLPL=990, tLCL=1000,
                      tSUr=38, tSUf=38, tHr=0, tHf=38, tFS=100, tFH=100)})
KHB104 = Panel(
    "KHB104SV1AA-G81", 800, 600, (211, 158), 5000000, (2, 5), "dual",
    (800000, 1950000, 2800000), (70, 80), 0.5, idle_lines=1, switching={
        5000000: dict(fCPmin=0, fCP=18e6, tCCL=56, tWCLH=15, tWCLL=15,
                      tDS=10, tDH=10, tWLPH=100, tWLPL=100, tLCL=10000,
                      tSUr=20, tSUf=20, tHr=5, tHf=20, tFS=100, tFH=100)})

# In the order of the driver's table.
PANELS = (TCG057, TCG062, KCG057, KCB060, KHB104)
TFTS = PANELS[:2]
STNS = PANELS[2:]
# The tubes' least and typical life, in hours.
TUBE_LIFE = {TCG057: (50000, 75000), TCG062: (36000, 54000), KCG057: (36000, 54000),
             KCB060: (None, 20000), KHB104: (25000, 40000)}
