# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own armhf programs, in a folder that the guest mounts and runs them from."""
import functools

from .debian import USERLAND
from .host import CACHE, cached, digest

PACKAGES = ("dash", "xserver-xorg-core", "xwallpaper", "weston", "fonts-dejavu-core", "qmlscene",
            "qml-module-qtquick2", "gstreamer1.0-tools", "gstreamer1.0-plugins-base",
            "libgstreamer-plugins-bad1.0-0", "mpv", "libsdl2-tests", "libgles2", "libegl1",
            "sway", "swaybg", "seatd", "udev")
# For kmssink. The libraries of its other plugins would double the download.
ALONE = ("gstreamer1.0-plugins-bad",)
USERS = "user:x:1:1::/tmp:/bin/sh\n"
DRIVERS = ("virtio_mmio", "9pnet_virtio", "9p")
LIBRARIES = "/usr/lib/arm-linux-gnueabihf"
# What the packages' scripts would have linked.
ENVIRONMENT = (f"LD_LIBRARY_PATH={LIBRARIES}/blas:{LIBRARIES}/lapack "
               "HOME=/tmp XDG_RUNTIME_DIR=/run SHELL=/bin/sh")


@functools.cache
def root():
    def fetch(path):
        USERLAND.unpack(path, *USERLAND.with_dependencies(*PACKAGES), *ALONE)
        for folder in ("dev", "proc", "sys", "tmp", "run", "var/log", "var/cache", "var/lib/xkb",
                       "lib/modules"):
            (path / folder).mkdir(parents=True, exist_ok=True)
        (path / "etc/passwd").write_text(USERS)

    return cached(CACHE / "applications", "fetching Debian's applications", fetch,
                  digest(*PACKAGES, *ALONE, USERS))


def boot_options():
    """For Machine, on a stock kernel."""
    return dict(drivers=DRIVERS, options=(
        "-fsdev", f"local,id=debian,path={root()},security_model=none,readonly=on",
        "-device", "virtio-9p-device,fsdev=debian,mount_tag=debian"))


def mount(machine):
    """The guest's /tmp is the programs' too."""
    machine.sh(f"modprobe -a {' '.join(DRIVERS)} && mkdir /debian /dev/pts && "
               "mount -t 9p -o ro,trans=virtio,cache=loose,msize=512000 debian /debian && "
               "mount -t devpts none /dev/pts && "
               "for f in dev proc sys tmp; do mount -o rbind /$f /debian/$f; done && "
               "for f in run var/log var/cache var/lib/xkb; do "
               "mount -t tmpfs -o mode=700 none /debian/$f; done")


def start(machine, command):
    """Returns the program's pid. What it prints goes to /tmp/log."""
    return int(machine.sh(f"{ENVIRONMENT} chroot /debian /bin/sh -c '{command}' "
                          ">>/tmp/log 2>&1 & echo $!"))
