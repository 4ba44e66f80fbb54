# SPDX-License-Identifier: GPL-2.0-only
"""An image as Buildroot would make it: a minimal kernel, a cross build, and BusyBox's init.

Buildroot itself is not in Debian. A few lines of make stand in for it, and run the commands of
the package that is shipped.
"""
import base64
import json
import os
import re
import shutil

import pytest

import checks
from board import packages, product, rootfs
from board.host import BUILD, JOBS, ROOT, cached, digest, run
from board.kernels import ALL, CROSS, FRAGMENT, Kernel, assignments
from board.machine import PANEL
from model.datasheets import KCG057

pytestmark = pytest.mark.slow

ARM = "".join(f"CONFIG_{name}=y\n" for name in
              "EXPERT MMU ARCH_MULTIPLATFORM ARCH_MULTI_V7 AEABI VFP NEON".split())
BUILDROOT = """
include $(BR2_EXTERNAL_KYOCERA_PANELS_PATH)/external.mk
INSTALL = install
$(SOURCE)/.stamp:
\t$(KYOCERA_PANELS_BUILD_CMDS)
\t$(KYOCERA_PANELS_INSTALL_TARGET_CMDS)
\t$(KYOCERA_PANELS_INSTALL_INIT_SYSV)
"""
# /data stands for a partition. The console carries its files from one boot to the next.
SYSTEM = {
    "etc/inittab": """::sysinit:/bin/busybox sh /etc/mount-all
::sysinit:/sbin/modprobe pl111_drm
::sysinit:/bin/sh -c '/etc/init.d/S15kyocera-panels start >/tmp/start 2>&1; echo $? >>/tmp/start'
::respawn:/bin/sh /serve
::shutdown:/etc/init.d/S15kyocera-panels stop
::shutdown:/bin/sh -c 'echo "data: $(tar -cz data | base64 -w 0) end"'
""",
    "etc/mount-all": """/bin/busybox mkdir -p /proc /sys /dev /tmp /usr/sbin /var/run /data
/bin/busybox mount -t proc proc /proc
/bin/busybox --install -s
mount -t sysfs sysfs /sys
mount -t devtmpfs dev /dev
mount -t debugfs debug /sys/kernel/debug
for folder in /tmp /var/run /data; do mount -t tmpfs tmpfs $folder; done
ln -s 0.0 "/lib/modules/$(uname -r)"
[ ! -e /data.tgz ] || tar -xzf /data.tgz
mount -o remount,ro /
""",
    "etc/default/kyocera-panels": "STATE_DIRECTORY=/data/panel\n"}


@pytest.mark.parametrize("series", ["6.1", "6.12", "7.2"])
def test_the_fragment_alone_gives_what_the_modules_need(tmp_path, series):
    """Over allnoconfig, with no display controller whose driver would select some of it."""
    kernel = Kernel("fragment", series, extra=ARM + assignments(FRAGMENT))
    kernel.configure(tmp_path)
    config = (tmp_path / ".config").read_text().splitlines()
    assert [line for line in assignments(FRAGMENT).split() if line not in config] == \
        ["CONFIG_FB_DEVICE=y"] * (series == "6.1")

    asked = " ".join(re.findall(r"^\t(?:depends on|select) (.*)",
                                (ROOT / "drivers/Kconfig").read_text(), re.M))
    needed = set(re.findall(r"\w+", asked)) - set(re.findall(r"!(\w+)", asked))
    needed -= {"DRM_PANEL_KYOCERA"}
    # Until DRM's clients had a folder of their own, the STN module needed no option for them.
    if not (kernel.source / "drivers/gpu/drm/clients").exists():
        needed -= {"DRM_CLIENT", "DRM_CLIENT_SELECTION"}
    assert {"VIDEOMODE_HELPERS", "RT_MUTEXES", "DRM_GEM_SHMEM_HELPER"} < needed
    assert needed - {line[7:-2] for line in config if line.startswith("CONFIG_")} == set()


def cross_build(path):
    """Builds and installs the package into path/root, against the guest's libraries."""
    source, sysroot, libraries = path / "source", product.sysroot(), product.guest_libraries()
    for name in ("debian", "drivers", "dts", "packaging", "tests/pattern", "tools"):
        shutil.copytree(ROOT / name, source / name, ignore=packages.LEFT_OUT, dirs_exist_ok=True)
    shutil.copy(ROOT / "Makefile", source)
    link = " ".join(f"-L{folder} -Wl,-rpath-link,{folder}" for folder in libraries)
    run("make", "-s", JOBS, "-f", "-", f"SOURCE={source}", f"TARGET_DIR={path}/root",
        f"BR2_EXTERNAL_KYOCERA_PANELS_PATH={source}/packaging/buildroot",
        f"TARGET_CONFIGURE_OPTS=CC={CROSS['arm']}gcc CFLAGS=-O0 LDFLAGS='{link}' "
        f"CPPFLAGS=-idirafter{sysroot}/usr/include", input=BUILDROOT,
        env=dict(os.environ, PKG_CONFIG_SYSROOT_DIR=str(sysroot),
                 PKG_CONFIG_LIBDIR=f"{libraries[0]}/pkgconfig"))


def image():
    def build(path):
        root = path / "root"
        shutil.rmtree(root, ignore_errors=True)
        cross_build(path)
        for name in ("pattern", "setup", "overlay"):
            rootfs.add_libraries(root / f"usr/bin/kyocera-{name}", product.sysroot(), root)
        for name, text in SYSTEM.items():
            (root / name).parent.mkdir(exist_ok=True)
            (root / name).write_text(text)
        (root / "sbin").mkdir()
        (root / "sbin/init").symlink_to("/bin/busybox")
        rootfs.archive(path)

    inputs = product.sources("Makefile", "drivers/core", "dts", "tests/pattern", "tools")
    inputs += sorted(file for file in (ROOT / "packaging").rglob("*") if file.is_file())
    return cached(BUILD / "image", "building the image", build,
                  digest(*inputs, BUILDROOT, SYSTEM), keep=True) / "cpio"


@pytest.mark.parametrize("kernel", ["minimal"])
def test_an_image_without_systemd_or_udev(boot, kernel):
    """The contrast and the tube's hours outlast a power-off, though the root is read-only."""
    def power_on(**files):
        return boot(KCG057, load=False, console=True, archives=[image()], files=files,
                    arguments="rdinit=/sbin/init")

    def hours():
        return json.loads(m.sh("kyocera-pattern --hours --json"))["panels"][0]["total_seconds"]

    assert "CONFIG_NET=y" not in (ALL[kernel].tree / ".config").read_text()
    with power_on() as m:
        assert m.sh("tail -1 /tmp/start") == "0", m.sh("cat /tmp/start")
        assert m.sh("which kyocera-pattern") == "/usr/bin/kyocera-pattern"
        assert "Read-only" in m.attempt("touch /var/written")[1]
        m.wait_ready()
        assert m.sh("realpath /dev/kyocera/card /dev/kyocera/fb").split() == [
            m.card, "/dev/fb" + re.search(r"(\d+) kyocera", m.sh("cat /proc/fb"))[1]]
        assert m.sh("kyocera-setup --version").split()[-1] == m.sh(
            "kyocera-pattern --version").split()[-1]

        m.sh("/etc/init.d/S15kyocera-panels start && /etc/init.d/S15kyocera-panels restart")
        m.until(lambda: m.attempt("pidof kyocera-pattern")[1].isdigit(), "one keeper")
        m.show()
        checks.assert_shows_pattern(m)
        m.sh(f"echo 2100000 >{PANEL}/vcont_microvolt; kyocera-pattern --save")
        m.until(lambda: int(m.health()["backlight_seconds"]) >= 3, "the tube's count")
        m.halt("poweroff")
        assert m.on == set()
        data = base64.b64decode(re.search(r"data: (\S+) end", m.log)[1])

    with power_on(**{"data.tgz": data}) as m:
        assert m.sh("tail -1 /tmp/start") == "0", m.sh("cat /tmp/start")
        assert m.sh(f"cat {PANEL}/vcont_microvolt") == "2100000"
        assert hours() - int(m.health()["backlight_seconds"]) >= 2

        # A damaged file fails the script, but the hours are still kept.
        status, said = m.attempt("echo junk >/data/panel/panel.contrast; "
                                 "/etc/init.d/S15kyocera-panels restart")
        assert status == 1 and "panel.contrast" in said
        m.until(lambda: m.attempt("pidof kyocera-pattern")[1].isdigit(), "one keeper")
