# SPDX-License-Identifier: GPL-2.0-only
"""Folders that look like a board's system to kyocera-setup, around the kernel's own trees."""
import os
import subprocess

from . import fdt, headers, product, trees
from .kernels import source

MODULES = "updates/dkms/panel-kyocera.ko.xz:\nupdates/dkms/kyocera-stn-dpi.ko.xz:\n"
# What Raspberry Pi's trees add to mainline's: parameters, and a console group for the firmware.
DOWNSTREAM = """
&gpio { uart0_pins: uart0_pins { brcm,pins = <32 33>; }; uart1_pins: uart1_pins { brcm,pins; }; };
&uart0 { pinctrl-0 = <&uart0_pins>; };
&uart1 { pinctrl-0 = <&uart1_pins>; };
&spi { pinctrl-0 = <&spi0_gpio7>; };
&i2s { pinctrl-0 = <&pcm_gpio18>; };
/ { aliases { serial0 = &uart1; };
    __overrides__ { spi = <&spi>, "status"; i2s = <&i2s>, "status"; i2c_arm = <&i2c1>, "status";
                    uart0 = <&uart0>, "status"; }; };
"""
PI_OVERLAYS = {
    "vc4-kms-v3d": "/ { fragment@0 { target = <&gpio>; own: __overlay__ { kms; }; }; };",
    "disable-bt": """&uart1 { status = "disabled"; }; &uart0_pins { brcm,pins; };
        &{/aliases} { serial0 = "/soc/serial@7e201000"; };""",
    "button": """/ {
        fragment@0 { target-path = "/"; __overlay__ { b: button { gpios = <&gpio 5 0>; }; }; };
        fragment@1 { target-path = "/"; __dormant__ { lamp { gpios = <&gpio 26 0>; }; }; };
        __overrides__ { pin = <&b>, "gpios:4"; lamp = <0>, "=1"; }; };""",
}


class Root:
    """A subclass has a board's release, flavour and tree, and fills in its boot files."""

    def __init__(self, path):
        self.path, self.packages = path, {}
        board = fdt.load(self.tree())
        self.put("proc/device-tree/compatible", board.properties["compatible"])
        self.put("proc/device-tree/model", board.properties["model"])
        self.put("proc/sys/kernel/osrelease", self.release + "\n")
        self.put("var/lib/dkms/kyocera-panels/1/source", "")
        self.install(f"linux-image-{self.flavour}", f"linux-headers-{self.flavour}")
        self.add_kernel(self.release)

    def put(self, name, data, mode=0o644):
        file = self.path / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(data.encode() if isinstance(data, str) else data)
        file.chmod(mode)
        return file

    def put_overlay(self, name, text):
        trees.compile_tree(f"/dts-v1/; /plugin/; {text}", self.put(name, ""))

    def install(self, *packages, more="Architecture: arm64"):
        self.packages |= dict.fromkeys(packages, more)
        self.put("var/lib/dpkg/status", "".join(
            f"Package: {name}\nStatus: install ok installed\nVersion: 1\n{more}\n\n"
            for name, more in self.packages.items()))

    def add_kernel(self, release, modules=MODULES):
        self.put(f"lib/modules/{release}/modules.builtin", "")
        self.put(f"lib/modules/{release}/modules.dep", modules)
        return self.put(f"usr/lib/linux-image-{release}/vendor/{self.name}.dtb",
                        self.tree().read_bytes())

    def tree(self):
        return trees.board(source("6.12"), self.name, False)

    def files(self):
        return {str(file.relative_to(self.path)): file.read_bytes()
                for file in self.path.rglob("*") if file.is_file()}

    def run(self, *command):
        done = subprocess.run(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              env=dict(os.environ, KYOCERA_ROOT=str(self.path)), timeout=60)
        return done.returncode, done.stdout

    def setup(self, *arguments):
        return self.run(product.host_setup(), *arguments)

    def ok(self, *arguments):
        status, said = self.setup(*arguments)
        assert status == 0, said
        return said

    def overlay(self, *arguments):
        """What it hands to the boot loader."""
        self.ok(*arguments)
        return next(self.path.rglob("kyocera-panel.dtbo"))

    def refused(self, *arguments, status=1):
        """It must have changed nothing."""
        before = self.files()
        found, said = self.setup(*arguments)
        assert found == status and self.files() == before, said
        return said


class PiOs(Root):
    name, board, release, flavour = "bcm2711-rpi-4-b", "rpi", "6.12.47+rpt-rpi-v8", "rpi-v8"
    config = "boot/firmware/config.txt"
    TEXT = ("# For more options see the manual\n#dtparam=spi=on\ndtparam=audio=on\n"
            "dtoverlay=vc4-kms-v3d\nmax_framebuffers=2\n\n[cm5]\ndtparam=i2s=on\n")

    def __init__(self, path):
        super().__init__(path)
        self.put(self.config, self.TEXT)
        folder = source("6.12") / "arch/arm/boot/dts/broadcom"
        self.base = trees.compile_tree(
            f'#include "{self.name}.dts"\n{DOWNSTREAM}',
            self.put(f"boot/firmware/{self.name}.dtb", ""), folder,
            source("6.12") / "scripts/dtc/include-prefixes")
        for name, text in PI_OVERLAYS.items():
            self.put_overlay(f"boot/firmware/overlays/{name}.dtbo", text)

    def booted(self, output):
        assert b"\ndtoverlay=kyocera-panel" in (self.path / self.config).read_bytes()
        return trees.fdtoverlay(self.base, self.path / "boot/firmware/overlays/kyocera-panel.dtbo",
                                output)


class PiDebian(Root):
    name, board, release, flavour = "bcm2837-rpi-3-b", "rpi", "6.1.0-9-arm64", "arm64"
    config = "etc/default/raspi-firmware-custom"
    TEXT = "disable_overscan=1\n"

    def __init__(self, path):
        super().__init__(path)
        self.put(self.config, self.TEXT)
        self.run(self.put("etc/kernel/postinst.d/z50-raspi-firmware", f"""#!/bin/sh
            cd "$KYOCERA_ROOT" && [ "${{DEB_MAINT_PARAMS-}}" = configure -o ! -e boot ] || exit 0
            mkdir -p boot/firmware
            {{ echo '# Generated: use /{self.config}'; cat {self.config} || :; }} \\
                > boot/firmware/config.txt""", 0o755))

    def booted(self, output):
        assert "\ndevice_tree=kyocera-panel.dtb" in (
            self.path / "boot/firmware/config.txt").read_text()
        return self.path / "boot/firmware/kyocera-panel.dtb"


class BoneDebian(Root):
    name, board, release, flavour = "am335x-boneblack", "beaglebone", "6.1.0-9-armmp", "armmp"
    config = None

    def __init__(self, path):
        super().__init__(path)
        (path / "etc/flash-kernel/dtbs").mkdir(parents=True)
        self.run(self.put("usr/sbin/flash-kernel", f"""#!/bin/sh
            cd "$KYOCERA_ROOT" && mkdir -p boot && v=$(ls lib/modules | sort -V | tail -n 1)
            cp $(find etc/flash-kernel usr/lib/*$v -name {self.name}.dtb | head -n 1) boot/dtb-$v
            """, 0o755))

    def booted(self, output):
        return max((self.path / "boot").glob("dtb-*"), key=lambda file: (len(file.name), file))


class BeagleBoardOrg(Root):
    name, board, release, flavour = "am335x-boneblack", "beaglebone", "6.1.80-ti-r34", "none"
    config = "boot/uEnv.txt"
    TEXT = f"uname_r={release}\n#dtb=\nenable_uboot_overlays=1\nenable_uboot_cape_universal=1\n"

    def __init__(self, path):
        super().__init__(path)
        self.put(self.config, self.TEXT)
        self.base = headers.beagleboard(path, 1).rename(
            self.put(f"boot/dtbs/{self.release}/am335x-boneblack-uboot-univ.dtb", ""))
        self.put("etc/kernel/postinst.d/zz-uenv_txt", """#!/bin/sh
            cd "$KYOCERA_ROOT/boot" && cp -r dtbs/* "dtbs/$1"
            sed -i "s/^uname_r=.*/uname_r=$1/" uEnv.txt""", 0o755)

    def booted(self, output):
        assert "=/lib/firmware/kyocera-panel.dtbo\n" in (self.path / self.config).read_text()
        return trees.fdtoverlay(self.base, self.path / "lib/firmware/kyocera-panel.dtbo", output)
