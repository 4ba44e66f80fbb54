# SPDX-License-Identifier: GPL-2.0-only
"""The two monitors of the board "rpi-hdmi"."""
WIRES = ("hdmi", "hdmi2")
CONSOLE = "/sys/devices/platform/gpu/graphics/fb?"
PANELS_CONSOLE = "$(echo /sys/devices/platform/stn-controller/graphics/fb?)"


def at_boot(count):
    """The kernel's arguments that plug so many in."""
    return " ".join(f"video=HDMI-A-{index + 1}:640x480@60e" for index in range(count))


def plugging(index, plugged):
    """The command that plugs one in, or pulls it out."""
    return (f"echo {'on' if plugged else 'off'} > "
            f"$(echo /sys/class/drm/card?-HDMI-A-{index + 1})/status")


def plug(machine, index, plugged):
    machine.sh(f"{plugging(index, plugged)}; nap 0.3")


def blank(machine, level):
    machine.sh(f"echo {level} > $(echo {CONSOLE})/blank; nap 0.3")


def count(levels):
    return sum(bool(levels[wire]) for wire in WIRES)


def wait(machine, wanted):
    """Until just so many have a picture."""
    machine.until(lambda: count(machine.pins.levels) == wanted, f"{wanted} monitors")
