# SPDX-License-Identifier: GPL-2.0-only
"""The emulated machines that the kernels run on."""
from . import trees
from .host import BUILD, cached, run


class Vexpress:
    """With a PL111, and LEDs for pins."""

    # A snapshot would lose the secure world's registers.
    qemu = ("qemu-system-arm", "-M", "vexpress-a9,secure=off", "-m", "512", "-nic", "none",
            "-audiodev", "none,id=none", "-global", "pl041.audiodev=none")
    arguments = "console=ttyAMA1"
    # Its static RAM.
    registers = 0x48000000
    reg = "<(BASE + offset) size>"

    def serial(self, log):
        return "-serial", "stdio", "-serial", f"file:{log}"

    def tree(self, kernel):
        return trees.board(kernel.source, "vexpress-v2p-ca9")

    def keep_cpus(self, tree, count):
        """The kernel would wait for CPUs that the emulator does not have."""
        run("fdtput", "-r", tree, *(f"/cpus/cpu@{cpu}" for cpu in range(count, 4)))


class Virt:
    """arm64, with the Pi 3's CPU. It runs the same 32-bit programs."""

    qemu = ("qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a53", "-m", "512",
            "-nic", "none")
    arguments = "console=ttyAMA0 shell=ttyS0"
    # The top of its RAM, which the tree keeps from the kernel.
    registers = 0x5fc00000
    reg = "<0 (BASE + offset) 0 size>"

    def serial(self, log):
        return ("-serial", f"file:{log}", "-chardev", "stdio,id=shell",
                "-device", "pci-serial,chardev=shell")

    def tree(self, kernel):
        def build(path):
            run(*self.qemu, "-display", "none", "-M", f"dumpdtb={path}/own.dtb")
            trees.compile_tree(run("dtc", "-q", "-I", "dtb", path / "own.dtb") + f"""
                / {{ root: reserved-memory {{
                    #address-cells = <2>; #size-cells = <2>; ranges;
                    registers {{ reg = <0 {self.registers} 0 0x400000>; no-map; }};
                }}; }};""", path / "board.dtb")

        return cached(BUILD / "trees/virt", "building the tree of virt", build) / "board.dtb"

    def keep_cpus(self, tree, count):
        assert count == 1


BY_ARCH = {"arm": Vexpress(), "arm64": Virt()}
