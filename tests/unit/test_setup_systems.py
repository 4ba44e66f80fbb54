# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-setup on systems as people have them: with other devices, and other ways to boot."""
import copy
import re
import shutil
import time

import pytest

import released
from board import fdt
from board.host import run
from board.roots import BeagleBoardOrg, BoneDebian, PiDebian, PiOs
from model.datasheets import KCG057, TCG057

STN, TFT = KCG057.part, TCG057.part
PAYLOAD = "boot/firmware/overlays/kyocera-panel.dtbo"
RECORD = "var/lib/misc/kyocera-setup"
OVERLAYS = {
    "fan": """&gpio { f: f { brcm,pins = <13>; }; };
        &pwm { pinctrl-0 = <&f>; status = "okay"; };""",
    "beeper": "&{/} { beeper { pwms = <&pwm 1 1000 0>; }; };",
    "lcd": '&{/} { panel { compatible = "panel-dpi"; }; };',
    "vga": """&dpi { status = "okay"; port { o: endpoint { remote-endpoint = <&i>; }; }; };
        &{/} { dac { port { i: endpoint { remote-endpoint = <&o>; }; }; }; };""",
    "no-dpi": '&dpi { status = "disabled"; };',
    "composite": '&pixelvalve0 { status = "disabled"; };',
    "pi5-only": "&rp1_gpio { x; };",
    "expander": """/ {
        fragment@0 { target = <&bus>; __overlay__ { c: chip@20 { reg = <0x20>;
            interrupts = <5 2>; }; }; };
        fragment@1 { target = <&i2c1>; bus: __overlay__ { interrupt-parent = <&gpio>; }; };
        __overrides__ { addr = <&c>, "reg:0";
            irq = <&c>, "interrupts:0{a=6,b='26',c=", <25>, "=5}"; }; };""",
    "touch": '&i2c1 { status = "okay"; touch@48 { compatible = "ti,tsc2007"; }; };',
    "mux": """&gpio { a: a { brcm,pins = <0 1>; }; b: b { brcm,pins = <44 45>; }; };
        &{/} { mux { compatible = "i2c-mux-pinctrl"; pinctrl-names = "a", "b";
            pinctrl-0 = <&a>; pinctrl-1 = <&b>; i2c@1 { reg = <1>; camera@10 {}; };
            i2c@0 { reg = <0>; r: rtc@68 { status = "disabled"; }; }; }; };
        / { __overrides__ { rtc = <&r>, "status"; }; };""",
}


@pytest.fixture(scope="module")
def originals():
    return {}


@pytest.fixture
def system(originals, tmp_path_factory, tmp_path):
    """Makes a system of a kind. It copies one, because compiling its trees takes long."""
    def make(kind, lines=None):
        if kind not in originals:
            originals[kind] = kind(tmp_path_factory.mktemp("original"))
            for name, text in OVERLAYS.items() if kind is PiOs else ():
                originals[kind].put_overlay(f"boot/firmware/overlays/{name}.dtbo", text)
        root = copy.deepcopy(originals[kind])
        root.path = shutil.copytree(root.path, tmp_path / "root")
        if lines is not None:
            root.put(root.config, f"{root.TEXT}{'[all]' * (kind is PiOs)}\n{lines}\n")
        return root
    return make


def append(root, text):
    with (root.path / root.config).open("a") as file:
        file.write(text)


def judge(root, cause, *arguments):
    """The set-up must be refused for that cause, or pass without a remark if there is none."""
    if cause:
        assert re.search(cause, root.refused(*arguments))
    else:
        assert "kyocera-setup: " not in root.ok("--dry-run", *arguments)


@pytest.mark.parametrize("panel,lines,cause", [
    (STN, "gpio=5,24-25=op,dh", "GPIO 25, which the firmware takes: remove line 10"),
    (STN, "gpio=0-27=a2", "GPIO 9, .*GPIO 27, which the firmware"),
    (STN, "gpio=26=ip,pu", "GPIO 26, which the firmware"),
    (STN, "gpio=25=op,dh\ngpio=25=dl", None),
    (STN, "gpio=25=op,dh\n[gpio4=1]\ngpio=25=dl", "GPIO 25"),
    (TFT, "gpio=0-8,14=op,dl", None),
    (f"{STN} power-fail-gpio=24", "gpio=24=ip,pu", None),
    (STN, "enable_jtag_gpio=1", "GPIO 22, .*enable_jtag_gpio"),
    (STN, "enable_jtag_gpio=1\nenable_jtag_gpio=0", None),
    (STN, "device_tree_param=spi=on", "GPIO 9, .*device_tree_param"),
    (STN, "device_tree_overlay=overlays/button.dtbo,lamp", "GPIO 26, which lamp"),
    (STN, "dtparam=spi=on\n[EDID=DEL-U2422H]\ndtparam=spi=off", "GPIO 9, .*line 10"),
    (STN, "[0x12345678]\ndtparam=spi=on", "GPIO 9"),
    (STN, "[0x12345679]\ndtparam=spi=on\n[all]\n[tryboot]\ndtparam=i2s=on", None),
    (STN, "enable_dpi_lcd=1", "an earlier panel: remove line 10"),
    (STN, "boot_ramdisk=1", "boot.img"),
    (STN, "include config.txt\n" * 9, "one include too many, allowed: 64"),
    (STN, "dtoverlay=fan", "needs /soc/pwm@.*remove line 10"),
    (STN, "dtoverlay=beeper", "channel 1 of pwm@.*beeper uses: remove line 10"),
    (STN, "dtoverlay=lcd", "needs /panel, .*remove line 10"),
    (STN, "dtoverlay=vga", "needs /soc/dpi@.*endpoint, .*remove line 10"),
    (STN, "dtoverlay=composite", "pixelvalve@7e206000, which is off"),
    (STN, "dtoverlay=expander,irq=a\ndtoverlay=expander,irq=other", None),
    (STN, "dtoverlay=expander,irq=c", "GPIO 25, which chip@20"),
    (STN, "dtoverlay=expander,irq=b,addr=0x21\ndtoverlay=expander", "GPIO 26, which chip@21"),
    (STN, "dtoverlay=button,pin=up", None),
    (STN, "dtoverlay=button,pin=032", "GPIO 26, which button"),
    (TFT, "dtoverlay=mux", None),
    (TFT, "dtoverlay=mux,rtc", "GPIO 0, GPIO 1, which mux")])
def test_something_else_has_a_pin_the_pwm_or_the_port(system, panel, lines, cause):
    pi = system(PiOs, lines)
    pi.put("proc/device-tree/serial-number", "1000000012345678\0")
    judge(pi, cause, *panel.split())


@pytest.mark.parametrize("kind,line,cause", [
    (PiOs, "dtoverlay=fan", "needs /soc/pwm@.*dtoverlay=fan"),
    (PiOs, "dtoverlay=no-dpi", "dpi@.*switched off again.*no-dpi"),
    (PiDebian, "gpio=26=op,dh", "GPIO 26, which the firmware"),
    (PiDebian, "device_tree=bcm2837-rpi-3-b.dtb", "undoes our block"),
    (BeagleBoardOrg, "enable_uboot_overlays=", "undoes our block")])
def test_a_line_that_is_added_after_the_set_up(system, kind, line, cause):
    root = system(kind)
    root.ok(STN)
    append(root, line + "\n")
    assert re.search(cause, root.refused("--status"))


def test_what_is_not_checked_is_named(system):
    pi = system(PiOs, "dtoverlay=pi5-only")
    pi.put("proc/device-tree/hat/product", "Relay board\0")
    said = pi.ok("-n", STN)
    assert "HAT 'Relay board' was not checked" in said and "lacks the label rp1_gpio" in said


def test_a_device_that_is_switched_off_is_named(system):
    pi = system(PiOs, "dtoverlay=touch")
    assert "switches off" not in pi.ok("-n", STN)
    assert re.search(r"switches off i2c@7e804000 \(i2c1\).*\n"
                     r"With it goes touch@48 \(ti,tsc2007\), of line 10", pi.ok(TFT))


EXTLINUX = "default b\nlabel a\n\tfdt /boot/dtb\nlabel b\n\tlinux /boot/vmlinuz\n\t"
MOUNTED = "/dev/a / ext4 rw,errors=remount-ro 0 0\n/dev/b /boot/firmware vfat "


@pytest.mark.parametrize("kind,files,cause", [
    (BoneDebian, {"boot/extlinux/extlinux.conf": EXTLINUX + "fdtdir /usr/lib/x/"}, "line 6 of"),
    (BoneDebian, {"boot/extlinux/extlinux.conf": EXTLINUX}, "extlinux.conf, and not from"),
    (BoneDebian, {"boot/extlinux/extlinux.conf": EXTLINUX + "FDT ../dtb"}, None),
    (BeagleBoardOrg, {"boot/extlinux/extlinux.conf": EXTLINUX}, "may boot from .*extlinux"),
    (BeagleBoardOrg, {"boot/boot.scr": "x"}, "may boot from .*boot.scr"),
    (BeagleBoardOrg, {"uEnv.txt": "uenvcmd=run loadall; run go\n"}, "remove line 1 .*uenvcmd"),
    (BeagleBoardOrg, {"uEnv.txt": "#uenvcmd=bootz\nuenvcmd=gpio set 60\n"}, None),
    (BeagleBoardOrg, {"boot/uEnv.txt": BeagleBoardOrg.TEXT.replace("\n", "\r\n")}, "has a CR"),
    (PiOs, {"proc/mounts": "overlayroot / overlay rw 0 0\n"}, "overlayroot off"),
    (PiOs, {"proc/cmdline": "quiet boot=overlay\n"}, "overlayroot off"),
    (PiOs, {"proc/cmdline": "overlayroot=tmpfs\n", "proc/mounts": MOUNTED + "rw 0 0\n"}, None),
    (PiOs, {"proc/mounts": MOUNTED + "ro,noatime 0 0\n"}, "remount,rw /boot/firmware"),
    (PiOs, {"etc/fstab": MOUNTED + "defaults 0 2\n", "proc/mounts": "/dev/a / ext4 rw 0 0\n"},
     "sudo mount /boot/firmware")])
def test_the_boot_would_not_read_it(system, kind, files, cause):
    root = system(kind)
    for name, text in files.items():
        root.put(name, text)
    judge(root, cause, STN)


def test_an_unmounted_boot_partition_is_not_taken_for_an_empty_one(system):
    pi = system(PiOs)
    pi.ok(STN)
    shutil.rmtree(pi.path / "boot/firmware")
    pi.put("boot/config.txt", "This file has moved to /boot/firmware/config.txt\n")
    assert "not mounted" in pi.refused("--remove")


def test_the_folder_for_tryboot_gets_the_overlay_too(system):
    pi = system(PiOs, "os_prefix=current/\n[tryboot]\nos_prefix=new/")
    folder = pi.path / "boot/firmware"
    pi.put("boot/firmware/overlays/README", "")
    clean = shutil.copytree(folder, pi.path / "clean")
    shutil.copytree(clean, folder / "current")
    assert "tryboot" in pi.ok(STN)

    shutil.copytree(clean, folder / "new")
    pi.run(pi.path / "etc/kernel/postinst.d/zzz-kyocera-setup")
    assert len(list(folder.glob("*/overlays/kyocera-panel.dtbo"))) == 2
    pi.ok("--status")
    pi.ok("--remove")
    assert not list(folder.rglob("kyocera*"))


def test_kms_under_an_unknown_filter_is_loaded_anyway(system):
    pi = system(PiOs)
    pi.put(pi.config, "[gpio4=0]\ndtoverlay=vc4-kms-v3d\n")
    assert "[all], dtoverlay=vc4-kms-v3d, dtoverlay=kyocera-panel" in pi.ok(STN)


def test_status_notices_an_overlay_that_the_boot_ignored(system):
    pi = system(PiOs)
    pi.ok(STN)
    pi.put("proc/stat", "cpu 1 2\nbtime 1000\n")
    assert "reboot for it" in pi.ok("--status")
    pi.put("proc/stat", f"cpu 1 2\nbtime {int(time.time()) + 3600}\n")
    assert "the last boot ignored" in pi.refused("--status")
    pi.put("proc/device-tree/chosen/kyocera-setup", f"{STN}\0")
    pi.ok("--status")


@pytest.mark.parametrize("lost", [(PAYLOAD,), (PAYLOAD, RECORD)])
def test_a_lost_overlay_does_not_silence_the_warning(system, lost):
    pi = system(PiOs)
    pi.ok(STN, "vdd-gpio=24")
    pi.add_kernel("6.12.100+rpt-rpi-v8", "")
    for name in lost:
        (pi.path / name).unlink()
    for action in ("--refresh", "--status"):
        said = pi.refused(action)
        assert "lacks the module" in said and "missing or damaged" in said
        assert ("vdd-gpio=24" in said) == (RECORD not in lost)


def test_a_second_run_keeps_the_pins_and_names_what_it_drops(system):
    def vdd():
        return fdt.load(pi.booted(pi.path / "booted"))["regulator-panel-vdd"].cells("gpio")[1]

    pi = system(PiOs)
    pi.ok(STN, "vdd-gpio=24", "rotate=90", "vcont=1800000")
    said = pi.ok(STN, "vcont=1870000")
    assert "--defaults: vdd-gpio=24\nDropping from the last set-up: rotate=90\n" in said
    assert vdd() == 24 and "nothing was changed" in pi.refused(STN, "vcont=1870000", status=0)
    pi.put(PAYLOAD, "")
    pi.ok(STN)
    assert vdd() == 24
    assert "Dropping from the last set-up: vdd-gpio=24" in pi.ok("--defaults") and vdd() == 26


def test_an_overlay_of_the_users_own_is_not_lost(system):
    pi = system(PiOs)
    own = pi.put("own.dtbo", released_overlay().read_bytes())
    pi.ok(own)
    assert f"Replacing your own overlay {own}" in pi.ok(STN)
    pi.ok("--remove")
    for data in (own.read_bytes(), "/dts-v1/;"):
        pi.put(PAYLOAD, data)
        assert "an overlay of your own" in pi.refused(STN)
        pi.refused("--remove", status=0)


def released_overlay():
    return next(file for file in released.OVERLAYS if f"rpi-{KCG057.name}" in file.name)


@pytest.mark.parametrize("kind,saved,added,left", [
    (PiOs, "", "", ""), (PiDebian, "", "", ""),
    (PiOs, "a=1", "b=2\n", "a=1\nb=2\n"),
    (PiOs, "[cm4]\na=1\n", "b=2\n", "[cm4]\na=1\n[all]\nb=2\n"),
    (PiOs, "[cm4]\na=1\n", "# b\n[all]\n", "[cm4]\na=1\n# b\n[all]\n")])
def test_the_users_lines_keep_their_meaning(system, kind, saved, added, left):
    root = system(kind)
    file = root.put(root.config, saved)
    root.ok(STN)
    append(root, added)
    root.ok("--remove")
    assert file.read_text() == left


def test_a_file_that_was_made_for_the_block_goes_with_it(system):
    root = system(PiDebian)
    (root.path / root.config).unlink()
    root.ok(STN)
    root.ok("--remove")
    assert not (root.path / root.config).exists()


@pytest.mark.parametrize("action,end", [(STN, "# END kyocera-setup\nb=2\n"),
                                        ("--remove", "i2s=on\n[all]\nb=2\n")])
def test_a_line_that_the_user_put_in_the_block_is_kept(system, action, end):
    pi = system(PiOs)
    pi.ok(STN)
    file = pi.path / pi.config
    file.write_text(file.read_text().replace("# END", "b=2\n# END"))
    pi.ok(action)
    assert file.read_text().endswith(end)


@pytest.mark.parametrize("glued,left", [("", "dtoverlay=vc4-kms-v3d"),
                                        ("b=2\n", "dtoverlay=vc4-kms-v3d\nb=2\n")])
def test_what_version_1_3_0_wrote(system, glued, left):
    """It kept no record, and ended the file without a line end if the user's file had none."""
    pi = system(PiOs)
    before = pi.files()
    file = pi.put(pi.config, "dtoverlay=vc4-kms-v3d\n# BEGIN kyocera-setup: it rewrites this "
                  "block, and --remove takes it out\n[all]\ndtoverlay=kyocera-panel\n"
                  f"# END kyocera-setup{glued}")
    payload = pi.put(PAYLOAD, released_overlay().read_bytes())
    run("fdtput", "-pts", payload, "/fragment@999/__overlay__/chosen", "kyocera-setup", STN,
        "vdd-gpio=24")
    pi.ok("--refresh")
    assert f"Set up: {STN} vdd-gpio=24" in pi.setup("--status")[1]
    assert (pi.path / RECORD).read_text() == f"{STN}\0vdd-gpio=24\0"
    pi.ok("--remove")
    assert file.read_text() == left and pi.files().keys() == before.keys()


@pytest.mark.parametrize("kind,compatible", [
    (PiOs, "raspberrypi,400\0brcm,bcm2711\0"),
    (BeagleBoardOrg, "ti,am335x-bone-green\0ti,am335x-bone-black\0")])
def test_a_relative_of_a_board_is_set_up(system, kind, compatible):
    root = system(kind)
    root.put("proc/device-tree/compatible", compatible)
    judge(root, None, STN)


def test_a_capes_slot_that_is_switched_off_takes_no_pin(system):
    root = system(BeagleBoardOrg, "uboot_overlay_addr0=relay.dtbo")
    root.put_overlay("lib/firmware/relay.dtbo", "&{/} { relay { gpios = <&gpio0 26 0>; }; };")
    judge(root, "P8.14, which relay", STN)
    append(root, "disable_uboot_overlay_addr0=1\n")
    judge(root, None, STN)


def test_the_pin_controller_lets_go_of_its_own_groups(system):
    """Mainline's tree for the Zero 2 W gives GPIO 4 to 11 a function, though no device has them."""
    root = system(PiDebian)
    tree, gpio = next(root.path.glob("usr/lib/linux-image-*/*/*.dtb")), "/soc/gpio@7e200000"
    for name, phandle, pins in (("spi", 900, ("9", "10")), ("spare", 901, ("6",))):
        run("fdtput", "-p", tree, f"{gpio}/{name}", "brcm,pins", *pins)
        run("fdtput", tree, f"{gpio}/{name}", "phandle", str(phandle))
    run("fdtput", tree, gpio, "pinctrl-0", "900", "901")
    root.ok(STN)
    assert fdt.load(root.booted(None))["soc"]["gpio@7e200000"].cells("pinctrl-0") == [901]


def test_a_panel_that_fits_only_below_its_typical_rate(system):
    judge(system(PiOs), None, *"""generic-stn mono-4 width=640 height=240 frame-min=63 frame-hz=68
          frame-max=73 cp-max-hz=2800000 load-high-ns=1400 vlcd no-disp""".split())


@pytest.mark.parametrize("images,lines,advice", [
    (("kernel8", "kernel7l"), "", "add arm_64bit=0"),
    (("kernel8", "kernel7"), "", "no 32-bit kernel for the board"),
    (("kernel8", "kernel7l"), "arm_64bit=0", "reboot into the 32-bit kernel")])
def test_the_advice_for_a_32_bit_system_leaves_it_bootable(system, images, lines, advice):
    pi = system(PiOs, lines)
    pi.add_kernel(pi.release, "")
    pi.install("dpkg", more="Architecture: armhf")
    for image in images:
        pi.put(f"boot/firmware/{image}.img", "")
    judge(pi, advice, STN)


@pytest.mark.parametrize("release,packages,advice", [
    ("5.15.0-9-armmp", (), "need Linux 6.1 or later"),
    ("6.1.0-9-armmp", ("linux-headers-6.1.0-9-armmp",), "dkms autoinstall -k 6.1.0-9-armmp"),
    ("6.1.0-9-armmp", (), "so install linux-headers-6.1.0-9-armmp")])
def test_advice_that_has_been_followed_is_not_repeated(system, release, packages, advice):
    root = system(BoneDebian)
    shutil.rmtree(root.path / "lib/modules")
    root.add_kernel(release, "")
    root.install("kyocera-panels-dkms", *packages)
    judge(root, advice, STN)
