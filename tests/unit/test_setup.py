# SPDX-License-Identifier: GPL-2.0-only
"""kyocera-setup on each way of booting, judged by the files that it leaves."""
import random
import re

import pytest

from board import fdt, headers, trees
from board.host import ROOT, Failed, run
from board.roots import BeagleBoardOrg, BoneDebian, PiDebian, PiOs
from model.datasheets import KCG057, KHB104, PANELS, TCG057

KINDS = (PiOs, PiDebian, BoneDebian, BeagleBoardOrg)
BLOCK = re.compile(rb"# BEGIN kyocera-setup.*# END kyocera-setup", re.S)
SAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "mark": lambda text: ("\ufeff" + text).encode(),
    "no-last-newline": lambda text: text.rstrip().encode(),
    "crlf-no-last-newline": lambda text: text.rstrip().replace("\n", "\r\n").encode(),
    "latin-1": lambda text: ("# f\xfcr das Ger\xe4t\n" + text).encode("latin-1"),
    "blanks": lambda text: ("  " + text.replace("\n", " \t\n\t") + "\n\n").encode(),
}


@pytest.fixture
def pi(tmp_path):
    return PiOs(tmp_path / "it's a Pi")


def with_lines(root, text):
    root.put(root.config, f"{root.TEXT}{'[all]' * isinstance(root, PiOs)}\n{text}\n")
    return root


@pytest.mark.parametrize("kind", KINDS)
def test_each_panel_on_each_system(tmp_path, kind):
    root = kind(tmp_path / "root")
    before = root.files()
    assert "Would write" in root.refused("--dry-run", KCG057.part, status=0)
    assert "No panel" in root.refused("--status")
    for panel in PANELS:
        said = root.ok(panel.part, "rotate=270")
        tree = headers.BOARDS[root.board](root.booted(tmp_path / "booted.dtb"))
        assert tree.root["panel"].cells("rotation") == [270]
        assert dict(re.findall(r"^  (\S+(?: \S+)?) +(GPIO \d+|P[89]\.\d+)", said, re.M)) == \
            tree.wires(panel) == headers.reference(tmp_path, root.board, panel).wires(panel)
        assert "stays dark" in said

    assert "nothing was changed" in root.refused(panel.name, "rotate=270", status=0)
    assert f"Set up: {panel.part} rotate=270\nRunning: none" in root.refused("--status", status=0)
    assert "Would remove" in root.refused("--remove", "-n", status=0)
    assert "UNPLUG" in root.ok("--remove") and root.files() == before
    assert "nothing was changed" in root.refused("--remove", status=0)


@pytest.mark.parametrize("form", SAVED)
def test_the_users_lines_stay_as_they_were_saved(pi, form):
    pi.put(pi.config, SAVED[form]("dtparam=spi=on\n" + pi.TEXT))
    assert "'dtparam=spi=on'" in pi.refused(KCG057.part)

    file = pi.put(pi.config, saved := SAVED[form](pi.TEXT), 0o600)
    pi.ok(KCG057.part)
    now = file.read_bytes()
    assert now.startswith(saved) and file.stat().st_mode & 0o777 == 0o600
    assert BLOCK.search(now)[0].splitlines()[1:-1] == [b"[all]", b"dtoverlay=kyocera-panel"]
    assert now[BLOCK.search(now).start() - 1] == 10 and max(map(len, now.splitlines())) <= 98
    assert (b"\r" in BLOCK.search(now)[0]) == ("crlf" in form)
    pi.refused(KCG057.part, status=0)
    pi.ok("--remove")
    assert file.read_bytes() == saved


def test_the_block_stays_where_it_is(pi):
    file = pi.put("boot/firmware/real.txt", "")
    (pi.path / pi.config).unlink()
    (pi.path / pi.config).symlink_to("real.txt")
    pi.ok(KCG057.part)
    assert b"\ndtoverlay=vc4-kms-v3d\ndtoverlay=kyocera-panel\n" in file.read_bytes()
    block = file.read_text()
    file.write_text(f"a=1\n{block}dtparam=i2c_arm=on\n")
    pi.ok(KHB104.part)
    assert file.read_text() == f"a=1\n{block}dtparam=i2c_arm=on\n"
    # After the overlay, that line undoes its work.
    assert "GPIO 2, GPIO 3, which i2c@7e804000 takes: remove line 7" in pi.refused(TCG057.part)

    for text, cause in ((block.split("# END")[0], "without '# END"),
                        (block + "\n" + block, "second"),
                        (block.split("\n", 1)[1], "line 4 of .* has no partner"),
                        (block.encode("utf-16"), "UTF-16"), ("#" * 300000, "at most 262144")):
        pi.put("boot/firmware/real.txt", text)
        assert re.search(cause, pi.refused(KCG057.part))


@pytest.mark.parametrize("panel,lines,cause", [
    (KCG057, "dtparam=spi=on", "GPIO 9, GPIO 10, GPIO 11, which spi@.* remove line 10 .*spi=on"),
    (KCG057, "[pi4]\ndtparam=audio=off,i2s", "GPIO 18, .*21, which i2s@.* remove line 11"),
    (KCG057, "[pi3]\ndtparam=spi=on\n[none]\n[pi4]\ndtparam=i2s=on", None),
    (KCG057, "dtparam=spi=on\ndtparam=spi=off", None),
    (KCG057, "include more.txt", "line 1 of .*more.txt"),
    (KCG057, "dtoverlay=disable-bt", None),
    (KHB104, "dtoverlay=disable-bt", "GPIO 14, GPIO 15, which serial@7e201000.*disable-bt"),
    (KHB104, "dtoverlay=disable-bt\ndtparam=uart0=off", None),
    (TCG057, "dtparam=i2c_arm=on", None),
    (KCG057, "dtoverlay=button", None),
    (KCG057, "dtoverlay=button\ndtparam=pin=20", "GPIO 20, which button"),
    (KCG057, "dtoverlay=button,lamp", "GPIO 26, which lamp"),
    (KCG057, f"dtoverlay=button,{'x' * 75},pin=20", None),
    (KCG057, "dtoverlay=vc4-fkms-v3d", "remove line 10"),
    (KCG057, "dtoverlay=kyocera-rpi-kcg057qv1db-g00", "a panel already: remove line 10")])
def test_a_pis_clashes_are_named_with_their_line(pi, panel, lines, cause):
    pi.put("boot/firmware/more.txt", "dtparam=spi=on")
    old = trees.overlay("rpi", KCG057)
    pi.put(f"boot/firmware/overlays/{old.name}", old.read_bytes())
    with_lines(pi, lines)
    assert re.search(cause, pi.refused(panel.part)) if cause else "cannot" not in pi.ok(panel.part)


def test_a_capes_clash_is_named_and_its_place_kept(tmp_path):
    root = BeagleBoardOrg(tmp_path)
    root.put_overlay("lib/firmware/UART5.dtbo", """&am33xx_pinmux { u: u {
        pinctrl-single,pins = <0xc0 4 0xc4 0x2c>; }; };
        &uart5 { status = "okay"; pinctrl-0 = <&u>; };""")
    said = with_lines(root, "uboot_overlay_addr4=UART5.dtbo").refused(KCG057.part)
    assert re.search("P8.37, P8.38, which serial@0 takes: remove line 6 of .*uEnv.txt", said)

    assert "cannot follow line 6" in with_lines(root, "dtb_overlay=gone.dtbo").ok(KCG057.part)
    assert "\nuboot_overlay_addr7=/lib/firmware/kyo" in (tmp_path / root.config).read_text()


@pytest.mark.parametrize("arguments,status,cause", [
    ("", 2, "give one of"), ("--status --remove", 2, "give one of"), ("--force", 2, "unknown flag"),
    ("KCG057", 2, "allowed on this board: .*kcg057qv1db-g00"), ("./none", 1, "not a readable"),
    ("PART colour=1", 2, "this overlay has: .*rotate"), ("PART rotate=45", 2, "is 45, allowed"),
    ("PART vcont=1.8", 2, "a whole number"), ("PART vcont=4296767296", 2, "32 bits"),
    ("PART vcont=2500000", 2, "is 2500000, allowed: 1200000 to 2400000"),
    ("PART phases=4", 2, "is 4, allowed: odd"), ("PART backlight-def-brightness=6", 2, "0 to 5"),
    ("PART clock-frequency=9600", 2, "allowed: 1000000"), ("PART rotate=$(x)\n[all]", 2, r"x\)\?"),
    ("PART clock-frequency=2000000", 2, "no carrier.* no legal frame rate.*-hz 2000000.* 70 to"),
    ("PART vdd-gpio=2", 1, "VDD is on GPIO 2, which is high from reset"),
    ("PART vdd-gpio=20", 1, "GPIO 20 is both CP and VDD"),
    ("PART disp-gpio=40", 2, "disp-gpio .* is 40, allowed: 0 to 27")])
def test_bad_arguments(pi, arguments, status, cause):
    words = arguments.replace("PART", KCG057.part).split(" ") if arguments else []
    assert re.search(cause, pi.refused(*words, status=status))


@pytest.mark.parametrize("panel,old,new,cause", [
    (TCG057, "", "", None), (TCG057, "<48>", "<96>", "panel-timing: .* is 152.*104"),
    (TCG057, "hactive", "active", "panel-timing: it lacks a property.* hactive"),
    (TCG057, None, "kyo,vdd-on-delay-ms = <46>;", "is 46, allowed: 1 to 45"),
    (KHB104, None, "kyo,disp-rest-ms = <499>;", "is 499, allowed: 500 to"),
    (TCG057, None, 'kyo,bus-format = "rgb24";', 'is "rgb24", allowed'),
    (KCG057, None, "}; &kyo_stn { kyo,cp-lane = <30>;", "kyo,cp-lane is 30, allowed: 0 to 23"),
    (KCG057, None, "}; &kyo_vdd { regulator-min-microvolt = <12000000>; "
     "regulator-max-microvolt = <12000000>;", "power-supply is 12000000 uV"),
    (KCG057, None, 'compatible = "kyo,kcg057qv1db";', "knows no panel")])
def test_an_overlay_of_the_users_own(pi, tmp_path, panel, old, new, cause):
    timing = re.search(r"panel-timing {.*?};", (ROOT / "Documentation/reference.md").read_text(),
                       re.S)[0]
    text = new if old is None else timing.replace(old, new)
    file = trees.changed_overlay("rpi", panel, f"&kyo_panel {{ {text} }};", tmp_path / "own.dtbo")
    assert re.search(cause, pi.refused(file, status=2)) if cause else pi.ok(file)


@pytest.mark.parametrize("lines,xorg_turns", [
    ("", False), ("/delete-property/ kyo,rl-gpios;", True),
    ("/delete-property/ kyo,ud-gpios;", True)])
def test_xorg_turns_a_panel_that_cannot_turn_itself(pi, tmp_path, lines, xorg_turns):
    pi.ok(trees.changed_overlay("rpi", TCG057, f"&kyo_panel {{ {lines} }};", tmp_path / "own.dtbo"),
          "rotate=180")
    assert (pi.path / "etc/X11/xorg.conf.d/21-kyocera-setup.conf").exists() == xorg_turns


def test_the_kernel_that_will_boot_and_later_ones(pi):
    pi.add_kernel("6.12.50+rpt-rpi-2712", "")
    pi.ok("-n", KCG057.part)
    pi.add_kernel("6.12.100+rpt-rpi-v8", "updates/panel-kyocera.ko:\n")
    pi.ok("-n", TCG057.part)
    assert "6.12.100+rpt-rpi-v8, lacks the module kyocera-stn-dpi: install linux-headers-rpi-v8 " \
        in pi.refused("--this-kernel", KCG057.part)
    pi.install("dpkg", more="Architecture: armhf")
    assert "arm_64bit=0" in pi.refused(KCG057.part)

    pi.packages = {}
    pi.install("linux-image-rpi-v8", f"linux-headers-{pi.release}")
    assert "without its headers" in pi.refused(TCG057.part)
    run("rm", "-r", pi.path / "var/lib/dkms")
    assert "nothing builds the modules" in pi.refused(TCG057.part)
    pi.ok("--this-kernel", TCG057.part)
    assert "nothing builds the modules" in pi.refused("--status")


@pytest.mark.parametrize("kind", [PiDebian, BoneDebian])
def test_the_tree_follows_a_new_kernel(tmp_path, kind):
    def install(release, *modules):
        run("fdtput", "-ts", root.add_kernel(release, *modules), "/", "model", release)
        status, said = root.run("run-parts", "--exit-on-error", tmp_path / "etc/kernel/postinst.d")
        tree = fdt.load(root.booted(None))
        assert status == 0 and tree.strings("model") == [release]
        assert tree["panel"].cells("kyo,vcont-microvolt") == [1870000]
        return said

    root = kind(tmp_path)
    root.ok(KCG057.part, "vcont=1870000")
    assert "MEND" not in install(f"6.1.0-10-{root.flavour}")
    assert re.search("(?s)lacks the module.*MEND", install(f"6.12.1+deb12-{root.flavour}", ""))


def test_beagleboard_orgs_later_kernels(tmp_path):
    """The names are those of its bbb.io-kernel and bb-customizations packages."""
    def install(release, *modules):
        root.add_kernel(release, *modules)
        return root.run("run-parts", f"--arg={release}", tmp_path / "etc/kernel/postinst.d")[1]

    root, new = BeagleBoardOrg(tmp_path), "6.12.100-bone68"
    root.install("bbb.io-kernel-6.1-ti", more=f"Pre-Depends: linux-image-{root.release}")
    assert re.search(f"without its headers.* linux-headers-{root.release} .*by hand",
                     root.refused(KCG057.part))
    root.ok("--this-kernel", KCG057.part)

    root.install("bbb.io-kernel-6.12-bone", more=f"Pre-Depends: linux-image-{new}")
    assert re.search(f"(?s){new}, lacks the module.* bbb.io-headers-6.12-bone .*MEND",
                     install(new, ""))
    root.add_kernel(new)
    assert "without its headers" in root.refused("--status")
    root.install("bbb.io-headers-6.12-bone")
    root.ok("--status")


def test_a_block_that_was_deleted_stays_so(pi):
    pi.ok(KCG057.part)
    pi.put(pi.config, pi.TEXT)
    pi.refused("--refresh", status=0)
    assert "config.txt is not as it should be" in pi.refused("--status")


def test_a_failure_undoes_what_was_done(tmp_path):
    root = BoneDebian(tmp_path / "bone")
    root.put("usr/sbin/flash-kernel", "#!/bin/sh\nexit 1", 0o755)
    assert "flash-kernel failed. All changes were undone" in root.refused(KCG057.part)
    root = PiDebian(tmp_path / "pi")
    root.put("etc/kernel/postrm.d", "in the way")
    assert re.search("cannot write .*postrm.d.* All changes were undone", root.refused(KCG057.part))


def test_a_tree_of_the_users_own_is_left(tmp_path):
    root = BoneDebian(tmp_path / "bone")
    root.put(f"etc/flash-kernel/dtbs/{root.name}.dtb", root.tree().read_bytes())
    assert "a tree of your own" in root.refused(KCG057.part)
    root.refused("--remove", status=0)
    root = with_lines(PiDebian(tmp_path / "pi"), "device_tree=kyocera.dtb")
    assert "a tree of your own: remove line 3" in root.refused(KCG057.part)


def test_an_unknown_board_is_left_alone(tmp_path):
    root = BoneDebian(tmp_path)
    root.put("sys/firmware/efi/systab", "")
    assert re.search("unknown way.*boards.md", root.refused(KCG057.part))
    for compatible in ("fsl,imx6q\0", "ti,am335x-bone-green-wireless\0ti,am335x-bone-black\0",
                       ""):
        root.put("proc/device-tree/compatible", compatible)
        assert re.search("allowed: a Raspberry Pi.*boards.md", root.refused(KCG057.part))


def test_kyocera_overlay_names_clashes_and_takes_parameters(tmp_path):
    overlay = trees.changed_overlay("rpi", KCG057, """
        &spi { status = "okay"; pinctrl-0 = <&spi0_gpio7>; };""", tmp_path / "a.dtbo")
    with pytest.raises(Failed, match="GPIO 11, which spi@7e204000 takes: add to the overlay "
                       "&{/soc/spi@7e204000} {"):
        trees.merge(headers.base("rpi"), overlay, tmp_path / "a.dtb")
    trees.merge(headers.base("rpi"), trees.overlay("rpi", KCG057), tmp_path / "a.dtb", "phases=5")
    assert fdt.load(tmp_path / "a.dtb")["stn-controller"].cells("kyo,dither-phases") == [5]


@pytest.mark.parametrize("kind,panel,line,pin", [
    (PiOs, KCG057, 24, "GPIO 24"), (PiDebian, TCG057, 19, "GPIO 19"),
    (BoneDebian, KCG057, 28, "P9.12")])
def test_the_power_fail_input(tmp_path, kind, panel, line, pin):
    root = kind(tmp_path / "root")
    said = root.ok(panel.part, f"power-fail-gpio={line}", "power-fail-active-low=0")
    assert re.search(f"Power-fail input +{pin}\\s", said)
    node = fdt.load(root.booted(tmp_path / "booted.dtb"))["panel"]
    assert node.cells("kyo,power-fail-gpios")[1:] == [line, 0]


@pytest.mark.parametrize("line,status,cause", [
    (26, 1, "GPIO 26 is both"), (28, 2, "power-fail-gpio (kyo,power-fail-gpios) is 28, allowed")])
def test_a_power_fail_input_that_cannot_be(pi, line, status, cause):
    assert cause in pi.refused(KCG057.part, f"power-fail-gpio={line}", status=status)


def test_a_damaged_overlay_of_the_users_is_no_crash(pi):
    rng, file = random.Random(1), pi.path / "boot/firmware/overlays/button.dtbo"
    whole = file.read_bytes()
    with_lines(pi, "dtoverlay=button,lamp=off,pin=6")
    for _ in range(60):
        blob = bytearray(whole)
        blob[rng.randrange(len(blob))] = rng.choice(b"\0\xff:=?#9")
        file.write_bytes(blob)
        status, said = pi.setup("-n", KCG057.part)
        assert status in (0, 1) and "runtime error" not in said, said
