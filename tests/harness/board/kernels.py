# SPDX-License-Identifier: GPL-2.0-only
"""The kernels under test, built once from Debian's packages and cached."""
import functools
import os
import re
import shutil
import struct
import sys
from pathlib import Path

from .debian import ARM64, KERNELS
from .host import CACHE, JOBS, ROOT, Failed, cached, digest, run

HERE = Path(__file__).parent
STOCK_IMAGES = {"6.1": "linux-image-armmp", "6.12": "linux-image-6.12-armmp"}
CROSS = {"arm": "arm-linux-gnueabihf-", "arm64": "aarch64-linux-gnu-"}
LINUX = os.environ.get("KYOCERA_LINUX")
# The kernel of "make test"; "make test-all" adds the others.
MAIN = "own" if LINUX else "6.12"
FRAGMENT = ROOT / "packaging/kyocera-panels.cfg"
ENTRY = 0x60008000
# Where the main kernel spends most of its time, and meets no driver's memory. It goes
# without KASAN's checks there; the other two have them everywhere.
UNCHECKED = ("arch/% mm/% kernel/locking/lockdep.o kernel/rcu/% kernel/trace/% kernel/printk/% "
             "kernel/sched/core.o kernel/sched/fair.o kernel/sched/build_policy.o kernel/fork.o "
             "kernel/context_tracking.o kernel/stacktrace.o lib/maple_tree.o")
# A third of the source by size, and of no use here.
UNUSED = ("drivers/gpu/drm/amd/include", "tools/testing", "tools/perf")


def source(series):
    """The source tree; where a stock image is used too, of its version."""
    def fetch(path):
        package = f"linux-source-{series}"
        if series in STOCK_IMAGES:
            meta = STOCK_IMAGES[series]
            image = KERNELS.field(meta, "Depends").split()[0]
            package += "=" + KERNELS.field(meta, "Version")
            # Fetched now: the archive drops old versions.
            KERNELS.unpack(path / "stock", image,
                           image.replace("image", "headers"))
        KERNELS.unpack(path / "deb", package)
        (path / "linux").mkdir()
        run("tar", "-x", "-I", "xz -T0", "--strip-components=1",
            *(f"--exclude={name}" for name in UNUSED), "-C", path / "linux",
            "-f", path / f"deb/usr/src/linux-source-{series}.tar.xz")
        shutil.rmtree(path / "deb")

    return cached(CACHE / f"source-{series}", f"fetching Linux {series}",
                  fetch) / "linux"


class Kernel:
    """A kernel built from configuration fragments."""

    arch = "arm"
    arguments = ""

    def __init__(self, name, series, *fragments, extra=""):
        self.name = name
        self.series = series
        self.config = "".join((HERE / f"{fragment}.config").read_text()
                              for fragment in fragments) + extra

    @functools.cached_property
    def source(self):
        return source(self.series)

    @functools.cached_property
    def tree(self):
        """The build directory: what users call KDIR."""
        key = digest(self.config, self.source / "Makefile")
        return cached(CACHE / f"kernel-{self.name}",
                      f"building kernel {self.name} (once)", self.build, key)

    @property
    def image(self):
        """A uImage: QEMU misplaces a raw one, and a zImage unpacks slowly."""
        def wrap(path):
            raw = (self.tree / "arch/arm/boot/Image").read_bytes()
            # Linux, ARM, kernel, not compressed. QEMU checks no checksum.
            header = struct.pack(">7I4B32x", 0x27051956, 0, 0, len(raw),
                                 ENTRY, ENTRY, 0, 5, 2, 2, 0)
            (path / "uImage").write_bytes(header + raw)

        return cached(self.tree / "wrapped", f"wrapping kernel {self.name}",
                      wrap) / "uImage"

    @property
    def takes_overlays(self):
        return "CONFIG_OF_OVERLAY=y" in self.config

    @property
    def variables(self):
        return [f"ARCH={self.arch}", f"CROSS_COMPILE={CROSS[self.arch]}"]

    def make(self, tree, *goals):
        return run("make", "-s", JOBS, "-C", self.source, f"O={tree}",
                   *self.variables, *goals)

    def configure(self, tree):
        (tree / "wanted.config").write_text(self.config)
        self.make(tree, f"KCONFIG_ALLCONFIG={tree}/wanted.config",
                  "allnoconfig")

    def build(self, tree, *more):
        self.configure(tree)
        self.make(tree, "Image", "modules", *more, *[
            f"KASAN_SANITIZE=$(if $(filter {UNCHECKED},$@),n)"] * (self.name in ("6.12", MAIN)))

    def prepare(self, tree, package):
        """Makes a KDIR like an unpacked headers package, for cross builds.

        The package's own modpost is an ARM program, and the machine's own
        misreads 32-bit device tables.
        """
        headers = next(package.glob("usr/src/linux-headers-*"))
        shutil.copy(headers / ".config", tree)
        run(self.source / "scripts/config", "--file", tree / ".config",
            "-d", "DEBUG_INFO_BTF_MODULES", "-d", "MODULE_SIG_ALL")
        self.make(tree, "olddefconfig")
        self.make(tree, "modules_prepare")
        shutil.copy(headers / "Module.symvers", tree)

    def _module_files(self):
        return [*self.tree.glob("drivers/**/*.ko"), *self.tree.glob("sound/**/*.ko")]

    @functools.cached_property
    def _known(self):
        return {path.name.split(".")[0].replace("-", "_"): path for path in self._module_files()}

    def has(self, module):
        return module.replace("-", "_") in self._known

    def modules(self, names):
        """Those of the named modules that this kernel has, and what they need."""
        wanted, found = list(names), []
        for name in wanted:
            path = self._known.get(name.replace("-", "_"))
            if path and path not in found:
                found.append(path)
                wanted += run("/sbin/modinfo", "-F", "depends", path).strip().split(",")
        return found


class RealTime(Kernel):
    """Kconfig hides PREEMPT_RT under COMPILE_TEST, which the SoCs' drivers need."""

    def configure(self, tree):
        kconfig = self.source / "kernel/Kconfig.preempt"
        kconfig.write_text(kconfig.read_text().replace(" && !COMPILE_TEST", ""))
        super().configure(tree)
        if "CONFIG_PREEMPT_RT=y" not in (tree / ".config").read_text():
            raise Failed(f"Linux {self.series} does not offer PREEMPT_RT in {tree}/.config")


class Own(Kernel):
    """The user's source tree, which stays as it is."""

    # Its Kconfig asks for the Pi 5's PCI chip, which its code does without.
    RP1 = "drivers/gpu/drm/rp1/rp1-dpi"

    def __init__(self, folder, *fragments, **options):
        self.source = Path(folder).expanduser().resolve()
        if not (self.source / "arch/arm/Kconfig").exists():
            raise Failed(f"LINUX is '{folder}', allowed: the top of a kernel's source tree")
        if re.search(r"[\s:]", str(self.source)):
            raise Failed(f"LINUX is '{self.source}', allowed by kbuild: no blank and no colon")
        if (self.source / "include/config").exists() or (self.source / ".config").exists():
            raise Failed(f"LINUX is '{folder}', which was configured in place; allowed: "
                         "a clean tree, such as one from 'git worktree add'")
        series = re.findall(r"^(?:VERSION|PATCHLEVEL) = (\d+)",
                            (self.source / "Makefile").read_text(), re.M)
        if [*map(int, series)] < [6, 1]:
            raise Failed(f"LINUX is version {'.'.join(series)}, allowed: 6.1 or later")
        super().__init__(MAIN, ".".join(series), *fragments, **options)

    @functools.cached_property
    def tree(self):
        """It follows changes of the source, as kbuild finds them."""
        newest = max(map(float, run("find", self.source, "-name", ".git", "-prune", "-o",
                                    "-printf", "%T@\\n").split()))
        return cached(CACHE / f"kernel-{MAIN}-{digest(str(self.source))}",
                      f"building the kernel in {self.source}", self.build,
                      digest(self.config, newest), keep=True)

    def build(self, tree):
        shutil.rmtree(tree / "wrapped", ignore_errors=True)
        has_rp1 = (self.source / self.RP1).exists()
        # Its console needs these, and only its Kconfig would select them.
        super().build(tree, *["CONFIG_DRM_TTM=m", "CONFIG_DRM_TTM_HELPER=m"] * has_rp1)
        if has_rp1:
            shutil.copytree(self.source / self.RP1, tree / self.RP1, dirs_exist_ok=True)
            self.make(tree, f"M={tree / self.RP1}", "CONFIG_DRM_RP1_DPI=m", "modules")


class Stock(Kernel):
    """Debian's own armhf image, with the pl111 driver that it lacks."""

    arguments = "initcall_blacklist=amba_clcdfb_init"

    @property
    def package(self):
        return self.source.parent / "stock"

    @property
    def image(self):
        return next(self.package.glob("boot/vmlinuz-*"))

    @property
    def board(self):
        """Debian's own tree of the board, which has no symbols."""
        return next(self.package.rglob("vexpress-v2p-ca9.dtb"))

    def build(self, tree):
        self.prepare(tree, self.package)
        pl111 = tree / "pl111"
        shutil.copytree(self.source / "drivers/gpu/drm/pl111", pl111)
        self.make(tree, f"M={pl111}", "CONFIG_DRM_PL111=m", "modules")

    def add_driver(self, name):
        """One more that Debian leaves out, for this run."""
        def build(path):
            shutil.copytree(self.source / "drivers/gpu/drm" / name, path, dirs_exist_ok=True)
            self.make(self.tree, f"M={path}", f"CONFIG_DRM_{name.upper()}=m", "modules")

        self._known[name] = cached(self.tree / name, f"building {name}", build) / f"{name}.ko"

    def _module_files(self):
        return [*self.tree.glob("pl111/*.ko"), *self.package.rglob("*.ko*")]


class Arm64(Stock):
    """Debian's own arm64 image."""

    arch = "arm64"
    arguments = ""

    @property
    def package(self):
        return self.tree / "package"

    def build(self, tree):
        image = ARM64.field("linux-image-arm64", "Depends").split()[0]
        ARM64.unpack(tree / "package", image, image.replace("image", "headers"))
        self.prepare(tree, tree / "package")


def assignments(fragment):
    """A fragment's options without its comments, so that rewording one rebuilds no kernel."""
    return "".join(re.findall(r"^CONFIG_.*\n", fragment.read_text(), re.M))


# Nothing can ask for the shmem helper but a driver that uses it. 6.1 goes
# without, so that the fall-back to DMA buffers is run too.
SHMEM = "CONFIG_DRM_VGEM=m\n"
ALL = {kernel.name: kernel for kernel in (
    Kernel("6.1", "6.1", "base", "debug"),
    Kernel("6.12", "6.12", "base", "debug", "socs", "main", extra=SHMEM),
    Kernel("7.2", "7.2", "base", "debug", "socs", extra=SHMEM),
    RealTime("7.2-rt", "7.2", "base", "socs", "rt", extra=SHMEM),
    Kernel("minimal", "6.12", extra=assignments(HERE / "minimal.config") + assignments(FRAGMENT)),
    Stock("stock-6.1", "6.1"),
    Stock("stock-6.12", "6.12"),
    Arm64("stock-arm64", "6.1"),
)}
if LINUX:
    try:
        ALL[MAIN] = Own(LINUX, "base", "debug", "socs", "main", extra=SHMEM)
    except Failed as error:
        sys.exit(str(error))

if __name__ == "__main__":
    for wanted in sys.argv[1:] or ALL:
        ALL[MAIN if wanted == "main" else wanted].tree
