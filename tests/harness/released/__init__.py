# SPDX-License-Identifier: GPL-2.0-only
"""What the release ae7b0ae gave its users. Later ones may only add to it.

overlays/ holds its overlays, as its "make overlays" compiled them.
"""
from pathlib import Path

OVERLAYS = sorted((Path(__file__).parent / "overlays").glob("*.dtbo"))
TARGETS = """all modules have-kernel tools pattern overlays install
    install-modules install-tools install-pattern install-overlays uninstall
    clean deb demo test soak bench weston""".split()
BUILT = ["drivers/panel-kyocera.ko", "drivers/kyocera-stn-dpi.ko"]
INSTALLED = ["bin/kyocera-pattern", "bin/kyocera-overlay",
             "share/man/man1/kyocera-pattern.1",
             "share/man/man1/kyocera-overlay.1",
             "share/bash-completion/completions/kyocera-pattern",
             *(f"share/kyocera-panels/overlays/{file.name}" for file in OVERLAYS)]
PROPERTIES = """backlight enable-gpios flip-horizontal flip-vertical
    io-channel-names io-channels panel-timing pinctrl-names power-supply pwms
    rotation vcont-supply kyo,alternate-bytes kyo,backlight-off-delay-ms
    kyo,bus-enable-gpios kyo,bus-format kyo,cp-lane kyo,data-lanes
    kyo,disp-off-delay-ms kyo,disp-on-delay-ms kyo,disp-rest-ms
    kyo,dither-phases kyo,frm-lane kyo,load-lane kyo,min-hblank kyo,min-vblank
    kyo,pixel-clock-hz kyo,rl-gpios kyo,signals-off-delay-ms
    kyo,signals-on-delay-ms kyo,temperature-poll-ms kyo,thermal-zone
    kyo,ud-gpios kyo,vcont-full-scale-microvolt kyo,vcont-microvolt
    kyo,vcont-off-delay-ms kyo,vcont-on-delay-ms kyo,vcont-temperature-table
    kyo,vdd-on-delay-ms kyo,vq-gpios""".split()
SYSFS = """vdd_microvolt vcont_microvolt vcont_min_microvolt
    vcont_max_microvolt vcont_nominal_microvolt""".split()
FLAGS = """--check --connector --contrast --device --duration --flip --format
    --help --inspect --json --list --panel --pattern --png --version
    -c -D -d -f -h -j -l -p -V""".split()
PATTERNS = """card bars ramps checker wiring crosstalk flicker seam contrast
    black white grey red green blue cyan magenta yellow""".split()
_DISPLAY = "device driver connector panel "
_SHOWN = "pattern format width height refresh_hz "
JSON = {
    "-d 0": _DISPLAY + _SHOWN,
    "--flip -d 0.1": _DISPLAY + _SHOWN + "flips flip_hz missed_frames",
    "--png /tmp/a.png": _SHOWN + "panel file",
    "--list": _DISPLAY + "patterns name purpose displays connected non_desktop "
    "width_mm height_mm modes width height clock_khz refresh_hz preferred",
    "--check": _DISPLAY + "pass refresh_hz measured_hz checks name value unit "
    "min max",
    "--contrast": _DISPLAY + "kept vcont_microvolt device_tree",
    "--inspect": _DISPLAY + "result date items id text count limit pass",
}


def overlay(board, panel, variant=""):
    return OVERLAYS[0].with_name(f"kyocera-{board}-{panel.name}{variant}.dtbo")
