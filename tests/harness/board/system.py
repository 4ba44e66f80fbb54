# SPDX-License-Identifier: GPL-2.0-only
"""A whole Debian on the emulated board: systemd, udev, Plymouth, DKMS and flash-kernel.

Two things stand in. The harness is the boot loader, and takes what flash-kernel put in /boot.
And DKMS's compile step copies modules that the host has built from the package's own
source: the emulated compiler would take half an hour each time.
"""
import contextlib
import shutil
import time

from . import controllers, platforms, product, rootfs
from .debian import SYSTEM
from .emulator import PATIENCE, Emulator
from .host import BUILD, CACHE, HARNESS, cached, digest, run
from .kernels import ALL
from .machine import Machine

OLD, NEW = ALL["stock-6.1"], ALL["stock-6.12"]
PLATFORM = platforms.BY_ARCH["arm"]
PACKAGES = """apt base-files base-passwd bash coreutils dash debianutils diffutils dpkg findutils
    grep gzip hostname init-system-helpers libc-bin login mawk mount ncurses-base perl-base sed
    sysvinit-utils tar util-linux usr-is-merged systemd-sysv udev sudo initramfs-tools zstd
    plymouth fontconfig fonts-dejavu-core flash-kernel dkms device-tree-compiler
    libdrm2 libpng16-16 libjson-c5 libfdt1 libzip4""".split()
DRIVERS = ("virtio_mmio", "virtio_blk", "ext4", "crc32c_generic", "9pnet_virtio", "9p")
# Each module costs time in every depmod.
KEPT = ("drivers/virtio drivers/block/virtio* drivers/gpu/drm/drm* drivers/video/backlight/gpio* "
        "drivers/regulator/fixed* drivers/regulator/gpio* drivers/iio/industrialio.* fs/ext4 "
        "fs/jbd2 fs/mbcache* fs/9p fs/netfs fs/fscache fs/autofs net/9p lib/crc* crypto/crc32c*")
EXCLUDED = ["path-exclude=/lib/modules/*/kernel/*.ko*", "path-exclude=/usr/share/doc/*",
            "path-exclude=/usr/share/man/*/*", "path-exclude=/usr/share/locale/*",
            "path-exclude=/usr/lib/linux-image-*.dtb", "path-exclude=/usr/src/linux-headers-*.h",
            "path-include=/usr/lib/linux-image-*/vexpress*",
            *(f"path-include=/lib/modules/*/kernel/{name.rstrip('*')}*" for name in KEPT.split())]
SPLASH = (255, 0, 255)
FILES = {
    "etc/dpkg/dpkg.cfg.d/quick": "\n".join([*EXCLUDED, "force-unsafe-io"]),
    "etc/fstab": "/dev/vda / ext4 rw 0 0",
    "etc/hostname": "board",
    "etc/hosts": "127.0.0.1 localhost board",
    "etc/initramfs-tools/conf.d/quick": "MODULES=list\nCOMPRESS=zstd\nCOMPRESSLEVEL=1\nRESUME=none",
    "usr/share/initramfs-tools/modules.d/disk": "\n".join(DRIVERS),
    "etc/dkms/framework.conf.d/unsigned.conf": "sign_file=/none",
    "etc/dkms/kyocera-panels.conf":
        'MAKE[0]="cp /host/modules/$module_version/$kernelver/*.ko drivers/ && :"\nCLEAN=true',
    "usr/share/plymouth/themes/flat/flat.plymouth":
        "[Plymouth Theme]\nModuleName=script\n[script]\nImageDir=/usr/share/plymouth/themes/flat\n"
        "ScriptFile=/usr/share/plymouth/themes/flat/flat.script",
    # Plymouth 22 crashes on a theme with no sprite.
    "usr/share/plymouth/themes/flat/flat.script":
        "nothing = Sprite();\n"
        "Window.SetBackgroundTopColor(1, 0, 1);\nWindow.SetBackgroundBottomColor(1, 0, 1);",
    "etc/systemd/system/serve.service":
        "[Service]\nExecStart=/bin/bash /serve\nEnvironment=DEBIAN_FRONTEND=noninteractive",
    # The splash stays until the test has seen it.
    "etc/systemd/system/plymouth-quit.service.d/wait.conf":
        "[Service]\nTimeoutSec=infinity\n"
        "ExecStartPre=/bin/sh -c 'until [ -e /run/seen ]; do sleep 2; done'",
}
CONFIGURE = """set -e; export DEBIAN_FRONTEND=noninteractive PATH=/usr/sbin:/usr/bin
printf '#!/bin/sh\\nexit 101\\n' > /usr/sbin/policy-rc.d; chmod +x /usr/sbin/policy-rc.d
ldconfig; dpkg --force-depends --configure base-passwd base-files
mv /usr/sbin/update-initramfs /; ln -s /bin/true /usr/sbin/update-initramfs
# Other boards' entries take flash-kernel minutes to read.
echo > /usr/share/flash-kernel/db/all.db
FK_MACHINE=none dpkg --force-depends --configure -a
mv /update-initramfs /usr/sbin
printf 'Machine: V2P-CA9\\nKernel-Flavors: armmp\\nDTB-Id: vexpress-v2p-ca9.dtb\\n' \
    >> /etc/flash-kernel/db
plymouth-set-default-theme flat
systemctl add-wants multi-user.target serve.service
systemctl mask apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer \
    serial-getty@ttyAMA1.service
update-initramfs -c -k all
"""
ARGUMENTS = ("root=/dev/vda rw cma=48M vt.global_cursor_default=0 splash "
             "plymouth.ignore-serial-consoles systemd.show_status=false "
             "systemd.default_timeout_start_sec=900 systemd.condition-needs-update=no")
SLOW = 8 * PATIENCE


def release(kernel):
    return kernel.image.name.removeprefix("vmlinuz-")


def _options(folder):
    return ("-smp", "1", "-drive", f"if=none,id=disk,format=raw,cache=unsafe,file={folder}/disk",
            "-device", "virtio-blk-device,drive=disk",
            "-fsdev", f"local,id=host,path={folder}/host,security_model=none",
            "-device", "virtio-9p-device,fsdev=host,mount_tag=host")


def _take_boot_files(emulator, root=""):
    """flash-kernel's link names the kernel that is to boot."""
    emulator.sh(f"v=$(readlink {root}/boot/dtb | cut -d/ -f2); b={root}/boot; "
                "cp $b/vmlinuz-$v /host/vmlinuz && cp $b/initrd.img-$v /host/initrd && "
                "cp $b/dtb /host/dtb && chmod 644 /host/vmlinuz /host/initrd /host/dtb",
                patience=SLOW)


def _mount_host(emulator):
    emulator.sh("mkdir -p /host && mount -t 9p -o trans=virtio,msize=512000 host /host")


def _configure(path):
    """In the small guest, with the disk as a chroot."""
    tree, initramfs = path / "board.dtb", path / "initramfs"
    shutil.copy(OLD.board, tree)
    PLATFORM.keep_cpus(tree, 1)
    initramfs.write_bytes(b"".join(file.read_bytes() for file in (
        rootfs.programs(), rootfs.modules(OLD, DRIVERS, product.modules(OLD), "disk"))))
    (path / "host").mkdir()
    (path / "host/configure").write_text(CONFIGURE)
    with contextlib.closing(Emulator(path, PLATFORM, OLD.image, tree, initramfs, OLD.arguments,
                                     *_options(path), trace=False)) as guest:
        guest.boot()
        guest.sh(f"modprobe -a {' '.join(DRIVERS)} && mkdir /d && mount -t ext4 /dev/vda /d && "
                 "for f in dev proc sys; do mount -o bind /$f /d/$f; done")
        _mount_host(guest)
        guest.sh("chroot /d /bin/bash -c \"$(cat /host/configure)\" > /host/log 2>&1 || "
                 "{ tail -n 40 /host/log; false; }", patience=SLOW)
        _take_boot_files(guest, "/d")
        guest.sh("umount /d/dev /d/proc /d/sys /d", patience=SLOW)


def image():
    """The folder with the disk and its boot files, and the packages of a newer kernel."""
    def build(path):
        names = [f"linux-{part}-{release(OLD)}" for part in ("image", "headers")]
        old = SYSTEM.with_dependencies(*PACKAGES, *names)
        SYSTEM.download(path / "debs", *old)
        SYSTEM.download(path / "new", *set(SYSTEM.with_dependencies(
            *PACKAGES, *(name.replace(release(OLD), release(NEW)) for name in names))) - set(old))
        (path / "excluded").write_text(" ".join(f"--{line}" for line in EXCLUDED))
        for name, text in FILES.items():
            (path / "files" / name).parent.mkdir(parents=True, exist_ok=True)
            (path / "files" / name).write_text(text + "\n")
        rootfs.install(HARNESS / "guest/serve", path / "files/serve")
        # Debian's kernels lack this board's display driver.
        for kernel in (OLD, NEW):
            rootfs.install(next(kernel.tree.glob("pl111/*.ko")),
                           path / f"files/usr/lib/modules/{release(kernel)}/extra/pl111_drm.ko")
        run("fakeroot", HARNESS / "debian/fill", cwd=path)
        for folder in ("root", "debs", "files"):
            shutil.rmtree(path / folder)
        _configure(path)

    return cached(CACHE / "system", "installing a Debian system (once)", build, digest(
        PACKAGES, FILES, CONFIGURE, release(OLD), release(NEW), HARNESS / "debian/fill",
        HARNESS / "guest/serve"))


def _modules(package, kernel):
    def build(path):
        run("dpkg-deb", "-x", package, path)
        product.kbuild(kernel.tree, next(path.glob("usr/src/*")), *kernel.variables)

    return cached(BUILD / f"dkms-{package.stem}-{kernel.name}", f"building {package.name}", build,
                  digest(package)).rglob("*.ko")


class Card:
    """A copy of the image, as a board's memory card. The guest has its folder host/ as /host."""

    def __init__(self, folder):
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(image() / "host", folder / "host")
        run("cp", "--sparse=always", "--reflink=auto", image() / "disk", folder)
        self.folder, self.host, self.boots = folder, folder / "host", 0

    def offer(self, packages, name, *kernels):
        """Puts our packages in /host/name, as "make deb" leaves them."""
        for package in packages.glob("*.deb"):
            rootfs.install(package, self.host / name / package.name)
        source = next(packages.glob("*dkms*.deb"))
        for kernel in kernels:
            for module in _modules(source, kernel):
                rootfs.install(module, self.host / "modules" / source.name.split("_")[1] /
                               release(kernel) / module.name)

    def offer_new_kernel(self):
        shutil.copytree(image() / "new", self.host / "kernel")


class System(Machine):
    """One boot from a card. Leaving it without a fault reboots, which ends the emulator."""

    def __init__(self, card, panel):
        card.boots += 1
        self.folder, self.panel, self.jobs = card.folder / f"boot{card.boots}", panel, 0
        self.platform, self.controller = PLATFORM, controllers.ALL["pl111"]
        self.folder.mkdir()
        self.tree = self.folder / "board.dtb"
        shutil.copy(card.host / "dtb", self.tree)
        PLATFORM.keep_cpus(self.tree, 1)
        self._read_tree()
        Emulator.__init__(self, self.folder, PLATFORM, card.host / "vmlinuz", self.tree,
                          card.host / "initrd", f"{OLD.arguments} {ARGUMENTS}",
                          *_options(card.folder), trace=self.carrier)
        self._attach_pins()

    def __enter__(self):
        try:
            self.boot(patience=SLOW)
            _mount_host(self)
            if not self.carrier:
                self.sh("touch /run/seen")
        except BaseException:
            self.close()
            raise
        return self

    def __exit__(self, error, *more):
        with contextlib.closing(self):
            if not error:
                _take_boot_files(self)
                with self.switching():
                    self.send("touch /run/seen; reboot")
                    self.until(lambda: self.process.poll() is not None, "the reboot", slow=True)

    def type(self, command):
        """A user's command, which may take long."""
        start = time.monotonic()
        said = self.sh(f"({command}) 2>&1", patience=SLOW)
        with open(self.folder / "typed.log", "a") as log:
            print(f"$ {command}  # {time.monotonic() - start:.0f} s\n{said}", file=log)
        return said
