# SPDX-License-Identifier: GPL-2.0-only
"""The ways to build and install, other than those that the boots use."""
import os
import re
import shutil
from pathlib import Path

import pytest

import checks
from board import packages, product
from board.host import HARNESS, JOBS, ROOT, Failed, run
from board.kernels import ALL
from model.datasheets import KHB104

pytestmark = pytest.mark.slow


def amd64_headers():
    return max(Path("/usr/src").glob("linux-headers-*-amd64"))


def test_amd64(tmp_path):
    product.copy_sources(tmp_path, *product.PRODUCT)
    built = product.kbuild(amd64_headers(), tmp_path)
    assert [file.name for file in built] == product.MODULES


def test_arm64():
    built = product.modules(ALL["stock-arm64"])
    assert [file.name for file in built] == product.MODULES
    assert "kyo_pack_neon" in run("aarch64-linux-gnu-nm", built[0])


def test_built_in(tmp_path):
    """Compiles drivers/ in a kernel tree, as the manual says to."""
    kernel, source = ALL["6.12"], tmp_path / "linux"
    shutil.copytree(kernel.source, source, symlinks=True, copy_function=(
        lambda old, new: os.symlink(old, new)))
    drm = source / "drivers/gpu/drm"
    shutil.copytree(ROOT / "drivers", drm / "kyocera", ignore=packages.LEFT_OUT)
    for name, line in (("Kconfig", 'source "drivers/gpu/drm/kyocera/Kconfig"'),
                       ("Makefile", "obj-y += kyocera/")):
        text = (drm / name).read_text()
        (drm / name).unlink()
        (drm / name).write_text(f"{text}{line}\n")

    # The top Makefile finds the tree by its own real path.
    (source / "Makefile").unlink()
    shutil.copy(kernel.source / "Makefile", source)
    (tmp_path / "config").write_text(
        (HARNESS / "board/base.config").read_text()
        + "CONFIG_DRM_PANEL_KYOCERA=y\n"
        "CONFIG_DRM_KYOCERA_STN_DPI=y\n")
    for goal in ("allnoconfig", "drivers/gpu/drm/kyocera/"):
        assert "warning" not in run(
            "make", "-s", JOBS, "-C", source, f"O={tmp_path}/out",
            f"KCONFIG_ALLCONFIG={tmp_path}/config", *kernel.variables,
            goal).lower()
    symbols = run("arm-linux-gnueabihf-nm", "built-in.a",
                  cwd=tmp_path / "out/drivers/gpu/drm/kyocera")
    assert len(re.findall(r"__initcall_\w*kyo\w*init", symbols)) == 2
    shutil.rmtree(source)


def test_make_follows_a_kernel_built_with_clang(tmp_path):
    """Only the kernel's preparation is built, so its symbols are missing."""
    kernel, tree, ours = ALL["6.12"], tmp_path / "kernel", tmp_path / "ours"
    for goal in "allnoconfig", "modules_prepare":
        kernel.make(tree, "LLVM=1", f"KCONFIG_ALLCONFIG={HARNESS}/board/base.config", goal)
    product.copy_sources(ours, "Makefile", *product.PRODUCT)
    said = run("make", "-s", JOBS, f"KDIR={tree}", *kernel.variables, "KBUILD_MODPOST_WARN=1",
               "modules", cwd=ours)
    assert "warning:" not in said
    for name in product.MODULES:
        assert b"clang version" in (ours / "drivers" / name).read_bytes()


def test_missing_headers_are_named():
    with pytest.raises(Failed, match="No kernel headers in /none.*set KDIR"):
        run("make", "-s", "KDIR=/none", "modules", cwd=ROOT)


@pytest.mark.ci
def test_lintian():
    run("lintian", "--fail-on", "error,warning",
        *packages.build().glob("*.changes"))


class Dkms:
    """DKMS under a private root, with the headers of Debian's amd64 kernel."""

    def __init__(self, root, with_tree):
        self.root, self.headers = root, root / "headers"
        self.release = amd64_headers().name.removeprefix("linux-headers-")
        for folder in ("dkms", "headers", f"lib/modules/{self.release}"):
            (root / folder).mkdir(parents=True)
        for file in amd64_headers().iterdir():
            if file.name != ".config":
                (self.headers / file.name).symlink_to(file)
        # That kernel has no device tree, but the modules build without.
        (self.headers / ".config").write_text((amd64_headers() / ".config").read_text()
                                              + "CONFIG_OF=y\nCONFIG_REGULATOR=y\n" * with_tree)
        (root / f"lib/modules/{self.release}/build").symlink_to(self.headers)

    def unpack(self, package):
        run("dpkg-deb", "-x", package, self.root)
        return run("dpkg-deb", "-f", package, "Version").strip()

    def __call__(self, action, version, release=None):
        run("/usr/sbin/dkms", action, f"kyocera-panels/{version}", "-k", release or self.release,
            "--dkmstree", self.root / "dkms", "--sourcetree", self.root / "usr/src",
            "--installtree", self.root / "lib/modules", "--kernelsourcedir", self.headers,
            # Or it would make a signing key for this machine.
            "--no-depmod", env=dict(os.environ, sign_file="/none"))


def dkms_package(folder):
    return next(folder.glob("*dkms*.deb"))


@pytest.mark.ci
@pytest.mark.parametrize("with_tree,release", [(False, None), (True, "5.10.0-9-amd64")])
def test_dkms_skips_a_kernel_that_cannot_use_the_modules(tmp_path, with_tree, release):
    dkms = Dkms(tmp_path, with_tree)
    with pytest.raises(Failed, match="(?s)exit 77.*BUILD_EXCLUSIVE"):
        dkms("build", dkms.unpack(dkms_package(packages.build())), release)


@pytest.mark.parametrize("kernel", ["stock-6.1", "stock-6.12", "stock-arm64"])
def test_dkms_takes_debians_arm_kernels(kernel):
    wanted = re.findall(r"CONFIG_\w+", (ROOT / "debian/kyocera-panels-dkms.dkms").read_text())
    config = (ALL[kernel].tree / ".config").read_text()
    assert wanted and [name for name in wanted if not re.search(f"^{name}=", config, re.M)] == []


def released(version):
    if run("git", "rev-parse", "--is-shallow-repository", cwd=ROOT).strip() == "true":
        pytest.skip("a shallow clone lacks the release")
    return packages.build_released(packages.RELEASES[version])


@pytest.mark.parametrize("version", packages.RELEASES)
def test_the_packages_keep_every_released_file(version):
    old, new = released(version), packages.build()
    for name in ("dkms", "tools"):
        was, now = ({line.split()[5] for line in run(
            "dpkg-deb", "-c", next(folder.glob(f"*{name}_*.deb"))).splitlines()
            if "/usr/src/" not in line} for folder in (old, new))
        assert now >= was


def test_an_upgrade_from_the_released_packages(tmp_path):
    """In the order of dpkg and of the packages' scripts; then nothing is left."""
    old, new = released(list(packages.RELEASES)[-1]), packages.build()
    dkms = Dkms(tmp_path, True)
    versions = [dkms.unpack(dkms_package(folder)) for folder in (old, new)]
    run("dpkg", "--compare-versions", versions[0], "lt", versions[1])
    before = checks.files_under(tmp_path)
    for version in versions:
        # Only root may run DKMS's last step.
        dkms("build" if os.geteuid() else "install", version)
        assert sorted(file.name for file in tmp_path.glob(
            f"dkms/*/{version}/*/*/module/*" if os.geteuid() else "lib/modules/*/updates/dkms/*"
        )) == product.MODULES
        if os.geteuid():
            continue
        dkms("remove", version)
        assert checks.files_under(tmp_path) == before


@pytest.mark.ci
def test_the_tools_package(tmp_path):
    run("dpkg-deb", "-x", next(packages.build().glob("*tools_*.deb")), tmp_path)
    assert checks.files_under(tmp_path / "usr") >= {
        "bin/kyocera-report", "share/X11/xorg.conf.d/20-kyocera-stn.conf",
        "bin/kyocera-overlay", "share/man/man1/kyocera-pattern.1.gz",
        "share/bash-completion/completions/kyocera-pattern",
        f"share/kyocera-panels/overlays/kyocera-rpi-{KHB104.name}.dtbo"}
    run(tmp_path / "usr/bin/kyocera-pattern", "--png", tmp_path / "card.png")
