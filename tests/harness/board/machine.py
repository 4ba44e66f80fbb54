# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board with a panel on it, and what a tester does to it."""
import contextlib
import re
import shutil

import numpy as np

from model import glass, power

from . import controllers, fdt, platforms, product, rootfs, snapshot, trees, wiring
from .emulator import COUNT_INSTRUCTIONS, Emulator
from .host import Failed
from .kernels import LINUX
from .pins import Pins

PANEL = "/sys/devices/platform/panel"
PARTS = "/sys/kernel/debug/parts"
REPORT = re.compile(r"^.*(WARNING:|BUG:|Oops|Internal error|INFO: |refcount_t"
                    r"|ODEBUG|\*ERROR\*|Kernel panic|new suspected|Please fix).*", re.M)
ARGUMENTS = "cma=48M vt.global_cursor_default=0 no_console_suspend"
# What any test may need, where the kernel has it as a module.
HELPERS = ("drm_kms_helper", "drm_dma_helper", "drm_shmem_helper", "drm_client_lib",
           "industrialio")
PROVIDERS = ("gpio_backlight", "pwm_bl", "gpio-regulator", "fixed")
# vc4's, which take longer to load than a test to run.
SOUND = ("snd-soc-core", "snd-pcm-dmaengine", "snd-soc-hdmi-codec", "drm_display_helper")


# A command of one of these kinds may take a lit panel down before it returns.
SWITCHES_OFF = re.compile(r"\bkill|blank|kms-(poke|fuzz|scene)|kyocera-pattern|modetest|>&3"
                          r"|unbind|rmmod|modprobe|insmod|reboot|poweroff|/sys/power/state")
# Each of these faults may take it down once, at any later time.
FAULT = re.compile(rf"echo [1-9]\d* > (?:{PARTS}/(?:stopped|hung|clock_percent|power_fail)"
                   r"|\S+/event)|raise=")


class Missing(Failed):
    """The kernel has no driver for the controller."""


class Machine(Emulator):
    """Boots; load() then brings the drivers in.

    It starts from a shared snapshot, unless cold is set or an option needs a
    boot of its own. Under a modelled controller the guest counts instructions.
    """

    snapshot = None
    # The blinks that the test is yet to cause, and the spans of the history in which it may.
    due_blinks, spans, strict = (), (), False

    def __init__(self, folder, kernel, panel, change=wiring.NONE, *, controller="pl111",
                 console=False, overlay=None, parameters=(), cold=False, cpus=1,
                 **boot_options):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        self.folder, self.kernel, self.panel = folder, kernel, panel
        self.platform = platforms.BY_ARCH[kernel.arch]
        self.controller = controllers.ALL["test-soc" if "test,soc" in change.text else controller]
        self.jobs, self.process = 0, None
        if not self.controller.is_in(kernel):
            raise Missing(f"Linux {kernel.series} has no driver for {self.controller.name}")

        overlays = [overlay or trees.changed_overlay(self.controller.overlays, panel,
                                                     change.text, folder / "board.dtbo")]
        if self.controller.rig:
            overlays.insert(0, trees.rig(self.controller.rig, self.platform, panel,
                                         folder / "rig.dtbo", kernel.has("drm-rp1-dpi")))
        base = boot_options.pop("base", None)
        self.tree = base or self.platform.tree(kernel)
        for count, each in enumerate(overlays):
            before, self.tree = self.tree, folder / f"board{count}.dtb"
            # Many tests boot a bad tree on purpose, which kyocera-overlay would refuse. But only
            # it sets parameters, and takes a base without symbols.
            if base or parameters and each is overlays[-1]:
                trees.merge(before, each, self.tree, *parameters * (each is overlays[-1]))
            else:
                trees.fdtoverlay(before, each, self.tree)
        self._read_tree()

        try:
            if cold or boot_options or not kernel.takes_overlays:
                self._boot(console, cpus, **boot_options)
            else:
                self._resume(console, cpus, overlays)
        except BaseException:
            if self.process:
                super().close()
            raise
        self._attach_pins()

    def _read_tree(self):
        root = fdt.load(self.tree)
        self.nodes = root.children
        self.carrier = "stn-controller" in self.nodes
        self.lanes = self.carrier and trees.lanes(root)

    def _attach_pins(self):
        self._pins = Pins(self.folder / "trace.log", self.panel, [
            gate for gate, name in (("gate", "kyo,bus-enable-gpios"), ("pins", "pinctrl-1"))
            if "panel" in self.nodes and name in self.nodes["panel"].properties
        ], guest_time=bool(self.controller.rig))

    def _archives(self, drivers, modules=None):
        label, ours = modules or ("product", product.modules(self.kernel))
        if self.kernel.takes_overlays or "parts" in self.nodes:
            label, ours = f"{label}-parts", ours + product.parts(self.kernel)
        return [rootfs.programs(),
                rootfs.modules(self.kernel, HELPERS + PROVIDERS + drivers, ours, label)]

    def _resume(self, console, cpus, overlays):
        if self.controller.rig:
            label, preload, options = "socs", HELPERS + SOUND, COUNT_INSTRUCTIONS
            drivers = sum((controllers.ALL[name].modules for name in controllers.MODELLED), ())
        else:
            label, preload, options = "pl111", HELPERS, ()
            drivers = ("pl111_drm", "panel-simple", "drm_display_helper")
        options = (*options, "-smp", str(cpus))
        saved = snapshot.take(self.kernel, self.platform, self._archives(drivers + preload),
                              ARGUMENTS, f"{label}-{cpus}", preload, cpus, options)
        super().__init__(self.folder, self.platform, self.kernel.image, saved / "board.dtb",
                         saved / "initramfs", ARGUMENTS, *options, "-incoming", "defer")
        self.snapshot = saved
        snapshot.resume(self, saved, overlays, console)

    def _boot(self, console, cpus, *, arguments="", modules=None, drivers=(), archives=(),
              files=None, boot_loader=(), options=()):
        self.platform.keep_cpus(self.tree, cpus)
        archives = [*self._archives(self.controller.modules + drivers, modules), *archives]
        if files:
            archives.append(rootfs.pack(self.folder, files))
        initramfs = self.folder / "initramfs"
        initramfs.write_bytes(b"".join(path.read_bytes() for path in archives))
        super().__init__(
            self.folder, self.platform, self.kernel.image, self.tree, initramfs,
            f"{self.kernel.arguments} {ARGUMENTS} "
            f"drm_kms_helper.fbdev_emulation={int(console)} {arguments}", "-smp", str(cpus),
            *COUNT_INSTRUCTIONS * bool(self.controller.rig), *options)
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

    def expect_blink(self, count=1):
        self.due_blinks += (len(self.pins.history),) * count

    @contextlib.contextmanager
    def switching(self):
        """Whatever darkens the panel meanwhile is the test's doing."""
        start = len(self.pins.history)
        yield
        self.spans += (range(start, len(self.pins.history)),)

    @contextlib.contextmanager
    def steady(self):
        """No command excuses a blink meanwhile."""
        self.wait_lit()
        self.strict = True
        yield
        self.strict = False
        assert self.blinks() == [] and self.on == set(power.steps(self.panel))

    def attempt(self, command, **options):
        if self.strict or not hasattr(self, "_pins"):
            return super().attempt(command, **options)
        if faults := len(FAULT.findall(command)):
            self.expect_blink(faults)
        with self.switching() if SWITCHES_OFF.search(command) else contextlib.nullcontext():
            return super().attempt(command, **options)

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
        self.sh(f"modprobe -qa {' '.join(PROVIDERS)}; " +
                ("modprobe test-parts" if "parts" in self.nodes else ":"))

    def load(self, *order):
        """Returns once a client could use the panel."""
        self.load_providers()
        self.sh("modprobe -a " + " ".join(order or (
            "panel-kyocera", *["kyocera-stn-dpi"] * self.carrier, *self.controller.modules)))
        self.wait_ready()
        return self

    def unbind(self):
        """Unbinds the controller's driver; returns the command that binds it again."""
        driver, name = self.sh(f"cd -P {self.controller.device}; realpath driver; "
                               "echo ${PWD##*/}; cd /").split()
        if self.attempt(f"ls {driver}/unbind")[0]:
            self.sh(f"rmmod {self.controller.modules[-1]}")
            return f"modprobe {self.controller.modules[-1]}"
        self.sh(f"echo {name} > {driver}/unbind")
        return f"echo {name} > {driver}/bind"

    def _glob(self, pattern):
        return [path for path in self.sh(f"echo {pattern}").split() if "*" not in path]

    def wait_ready(self):
        self.until(lambda: self.stn_counters()["port"] != "absent" if self.carrier
                   else self._glob("/dev/dri/card*"), "a display")
        owner = "/sys/devices/platform/stn-controller/drm" if self.carrier else "/dev/dri"
        self.card = "/dev/dri/" + self._glob(f"{owner}/card*")[0].split("/")[-1]

    def health(self):
        names = ("state", "faults", "backlight_seconds")
        words = self.sh("; ".join(f"show {PANEL}/{name}" for name in names)).split()
        return dict(zip(names, words))

    def stn_counters(self, text=None):
        text = text or self.attempt("show /sys/kernel/debug/dri/[0-9]/stn")[1]
        return {"port": "absent"} | {
            name: int(value) if value.isdigit() else value
            for name, value in re.findall(r"^(.*?): (.*)", text, re.M)}

    def start(self, command):
        """Starts a client and waits for its first line; returns its pid."""
        self.jobs += 1
        output = f"/tmp/job{self.jobs}"
        return int(self.sh(
            f"{command} >{output} 2>&1 & while kill -0 $! && "
            f"[ ! -s {output} ]; do nap 0.05; done; "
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
        with self.switching():
            self.send(command)
            self.until(lambda: self.process.poll() is not None, command)

    def scan(self):
        """What the controller's registers say that it sends."""
        return self.controller.scan(self)

    def settle(self):
        """Lets every dither phase be sent anew; returns their addresses.

        A picture without greys rests in one frame, which then stands for them all.
        """
        phases, since = self.stn_counters()["phases"], len(self.pins.flips) + 2

        def cycle():
            found = list(dict.fromkeys(flip[1] for flip in self.pins.flips[since:]))
            if len(found) >= phases:
                return found[-phases:]
            return self.stn_counters().get("resting") and [self.scan().address] * phases

        return self.until(cycle, "a dither cycle") if phases > 1 else [self.scan().address]

    def frames(self):
        """One dither cycle as the controller sent it, in words."""
        cycle = self.settle()
        with self.paused():
            scan = self.scan()
            # The emulated PL111's own output proves that its memory is read correctly.
            assert self.controller.rig or np.array_equal(scan.words(self.memory),
                                                         glass.words(self.screenshot()))
            return [scan.words(self.memory, address) for address in cycle]

    def phases(self, vdd=None):
        """The dots that the model of the glass lights in each frame."""
        frames, scan = self.frames(), self.scan()
        return [glass.watch(self.panel, frame, scan.timing, self.lanes, vdd, scan.tick)
                for frame in frames]

    def picture(self):
        """What someone in front of the panel sees."""
        if self.carrier:
            return glass.blend(self.phases())
        if self.controller.rig:
            return glass.rgb(self.scan().words(self.memory))
        return self.screenshot()

    def blinks(self):
        """Each time that the panel went dark, and the test had not caused it."""
        history, due, found = self.pins.history, list(self.due_blinks), []
        for index in power.darkenings(self.panel, history):
            if any(index in span for span in self.spans):
                continue
            if due and due[0] <= index:
                del due[0]
            else:
                found.append(f"{history[index][0]:.4f} s: a blink")
        return found

    def faults(self, waits=None, intervals=True):
        history = self.pins.history
        return power.order_faults(self.panel, history) + self.blinks() + (
            power.interval_faults(self.panel, history, waits)
            if intervals else [])

    def reports(self):
        """The kernel's warnings. The board's own power-off trips lockdep."""
        log = re.split(r"reboot: (?:Power down|Restarting)", self.log)[0]
        passed = [snapshot.REMARK]
        if LINUX:
            # A vendor's kernel may warn of itself, before any code of ours has run.
            boot = (self.snapshot or self.folder) / "console.log"
            passed += re.findall(r"WARNING: .* (at \S+ )",
                                 boot.read_text(errors="replace").partition("Run /init")[0])
        return [found[0] for found in REPORT.finditer(log)
                if not any(text in found[0] for text in passed)]

    def leaks(self):
        """Needs kmemleak=on. It reports what has been lost for 5 s."""
        file = "/sys/kernel/debug/kmemleak"
        return self.sh(f"echo scan > {file}; sleep 5; echo scan > {file}; "
                       f"cat {file}")
