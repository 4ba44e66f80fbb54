# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board with a panel on it, and what a tester does to it."""
import re
import shutil

from model import glass, power

from . import fdt, product, rootfs, snapshot, trees, wiring
from .emulator import Emulator
from .host import run
from .pins import BASE, Pins

PANEL = "/sys/devices/platform/panel"
PARTS = "/sys/kernel/debug/parts"
PL111_DRIVER = "/sys/bus/amba/drivers/drm-clcd-pl111"
REPORT = re.compile(r"^.*(WARNING:|BUG:|Oops|Internal error|INFO: |refcount_t"
                    r"|ODEBUG|\*ERROR\*|Kernel panic|new suspected).*", re.M)
ARGUMENTS = "cma=48M vt.global_cursor_default=0 no_console_suspend"


class Machine(Emulator):
    """Boots; load() then brings the drivers in.

    It starts from the shared snapshot, unless cold is set or an option needs
    a boot of its own.
    """

    def __init__(self, folder, kernel, panel, change=wiring.NONE, *,
                 console=False, overlay=None, cold=False, **boot_options):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        self.folder, self.kernel, self.panel = folder, kernel, panel
        overlay = overlay or trees.changed_overlay(
            "vexpress", panel, change.text, folder / "board.dtbo")
        self.tree = folder / "board.dtb"
        run(trees.APPLY, boot_options.get("base") or trees.board(
            kernel.source, "vexpress-v2p-ca9"), overlay, self.tree)
        root = fdt.load(self.tree)
        self.nodes = root.children
        self.carrier = "stn-controller" in self.nodes
        self.lanes = self.carrier and trees.lanes(root)
        self.jobs = 0
        self.process = None

        try:
            if cold or boot_options or not kernel.takes_overlays:
                self._boot(console, **boot_options)
            else:
                self._resume(console, overlay)
        except BaseException:
            if self.process:
                super().close()
            raise
        self._pins = Pins(folder / "trace.log", panel, [
            gate for gate, name in (("gate", "kyo,bus-enable-gpios"),
                                    ("pins", "pinctrl-1"))
            if name in root["panel"].properties])

    def _archives(self, modules=None):
        label, ours = modules or ("product", product.modules(self.kernel))
        if self.kernel.takes_overlays or "parts" in self.nodes:
            label, ours = f"{label}-parts", ours + product.parts(self.kernel)
        return [rootfs.programs(), rootfs.modules(self.kernel, ours, label)]

    def _resume(self, console, overlay):
        saved = snapshot.take(self.kernel, self._archives(), ARGUMENTS)
        super().__init__(self.folder, self.kernel.image, saved / "board.dtb",
                         saved / "initramfs", ARGUMENTS, "-incoming", "defer")
        snapshot.resume(self, saved, overlay, console)

    def _boot(self, console, *, arguments="", modules=None, archives=(),
              files=None, base=None, cpus=1, boot_loader=(), icount=False):
        trees.keep_cpus(self.tree, cpus)
        archives = [*self._archives(modules), *archives]
        if files:
            archives.append(rootfs.pack(self.folder, files))
        initramfs = self.folder / "initramfs"
        initramfs.write_bytes(b"".join(path.read_bytes() for path in archives))
        super().__init__(
            self.folder, self.kernel.image, self.tree, initramfs,
            f"{self.kernel.arguments} {ARGUMENTS} "
            f"drm_kms_helper.fbdev_emulation={int(console)} {arguments}",
            "-smp", str(cpus), *["-icount", "shift=0,sleep=off"] * icount)
        self.boot(boot_loader)
        initramfs.unlink()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.close()

    def close(self):
        super().close()
        self._pins.update().file.close()
        (self.folder / "trace.log").unlink()

    @property
    def pins(self):
        return self._pins if self._pins.file.closed else self._pins.update()

    @property
    def on(self):
        """The steps that are on now."""
        levels = self.pins.levels
        return {step for step in power.steps(self.panel) if levels[step]}

    def wait_lit(self):
        self.until(lambda: self.on == set(power.steps(self.panel)), "light")

    def wait_dark(self, but=()):
        self.until(lambda: self.on == set(but), "the panel to go off")

    def load_providers(self):
        self.sh("modprobe -qa gpio_backlight gpio-regulator; " +
                ("modprobe test-parts" if "parts" in self.nodes else ":"))

    def load(self, *order):
        """Returns once a client could use the panel."""
        self.load_providers()
        for module in order or (
                "panel-kyocera", *["kyocera-stn-dpi"] * self.carrier,
                "test-soc" if "soc" in self.nodes else "pl111_drm"):
            self.sh(f"modprobe {module}")
        self.wait_ready()
        return self

    def wait_ready(self):
        self.until(lambda: self.attempt("ls /dev/dri/card*")[0] == 0 and (
            not self.carrier or self.stn_counters()["port"] != "absent"),
            "a display")
        owner = ("/sys/devices/platform/stn-controller/drm" if self.carrier
                 else "/dev/dri")
        self.card = "/dev/dri/" + self.sh(f"ls {owner} | grep card")

    def stn_counters(self):
        text = self.attempt("cat /sys/kernel/debug/dri/*/stn")[1]
        return {"port": "absent"} | {
            name: int(value) if value.isdigit() else value
            for name, value in re.findall(r"^(.*?): (.*)", text, re.M)}

    def start(self, command):
        """Starts a client and waits for its first line; returns its pid."""
        self.jobs += 1
        output = f"/tmp/job{self.jobs}"
        return int(self.sh(
            f"{command} >{output} 2>&1 & while kill -0 $! && "
            f"[ ! -s {output} ]; do usleep 20000; done; "
            f"kill -0 $! && echo $! || "
            f"{{ cat {output}; false; }}"))

    def stop(self, pid, signal="TERM"):
        """Returns the client's exit status."""
        return self.attempt(f"kill -{signal} {pid}; wait {pid}")[0]

    def show(self, arguments=""):
        pid = self.start(f"kyocera-pattern {arguments}")
        self.wait_lit()
        return pid

    def poke(self, words):
        return self.sh(f"kms-poke {self.card} {words}")

    def fail(self, wire, call, times=1):
        self.sh(f"echo {times} > {PARTS}/{wire}-{call}")

    def halt(self, command):
        """Runs a command that ends the emulator."""
        self.send(command)
        self.until(lambda: self.process.poll() is not None, command)

    def settle(self):
        """Lets every dither phase catch up with the picture."""
        def sent():
            return self.stn_counters()["frames sent"]

        if self.carrier:
            goal = sent() + self.stn_counters()["phases"] + 1
            self.until(lambda: sent() >= goal, "a dither cycle")

    def frames(self):
        """One dither cycle as the controller sent it, in words."""
        self.settle()
        cycle = [address for _, address, _ in self.pins.flips][::-1]
        cycle = list(dict.fromkeys(cycle[:self.stn_counters()["phases"]]))
        found = {}

        def catch():
            self.qmp("stop")
            address = self.pins.registers[BASE]
            if address not in found:
                found[address] = glass.words(self.screenshot())
            self.qmp("cont")
            return found.keys() >= set(cycle)

        self.until(catch, "every phase")
        return [found[address] for address in cycle[::-1]]

    def phases(self, vdd=None):
        """The dots that the model of the glass lights in each frame."""
        return [glass.watch(self.panel, frame, self.pins.timing, self.lanes, vdd)
                for frame in self.frames()]

    def picture(self):
        """What someone in front of the panel sees."""
        return (glass.blend(self.phases()) if self.carrier
                else self.screenshot())

    def faults(self, waits=None, intervals=True):
        history = self.pins.history
        return power.order_faults(self.panel, history) + (
            power.interval_faults(self.panel, history, waits)
            if intervals else [])

    def reports(self):
        """The kernel's warnings. The board's own power-off trips lockdep."""
        log = re.split(r"reboot: (?:Power down|Restarting)", self.log)[0]
        return [found[0] for found in REPORT.finditer(log)
                if snapshot.REMARK not in found[0]][:10]

    def leaks(self):
        """Needs kmemleak=on. It reports what has been lost for 5 s."""
        file = "/sys/kernel/debug/kmemleak"
        return self.sh(f"echo scan > {file}; sleep 5; echo scan > {file}; "
                       f"cat {file}")
