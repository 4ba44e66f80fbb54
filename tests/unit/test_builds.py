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


def test_missing_headers_are_named():
    with pytest.raises(Failed, match="No kernel headers in /none.*set KDIR"):
        run("make", "-s", "KDIR=/none", "modules", cwd=ROOT)


def test_lintian():
    run("lintian", "--fail-on", "error,warning",
        *packages.build().glob("*.changes"))


def test_dkms_installs_and_leaves_nothing(tmp_path):
    """Unpacks the package under a private root, where DKMS then works."""
    root, headers = tmp_path / "root", amd64_headers()
    release = headers.name.removeprefix("linux-headers-")
    run("dpkg-deb", "-x", next(packages.build().glob("*dkms*.deb")), root)
    for folder in ("dkms", f"lib/modules/{release}"):
        (root / folder).mkdir(parents=True)
    (root / f"lib/modules/{release}/build").symlink_to(headers)
    before = checks.files_under(root)
    version = next(root.glob("usr/src/*")).name.rsplit("-", 1)[1]

    def dkms(action):
        run("/usr/sbin/dkms", action, f"kyocera-panels/{version}", "-k",
            release, "--dkmstree", root / "dkms", "--sourcetree",
            root / "usr/src", "--installtree", root / "lib/modules",
            "--kernelsourcedir", headers, "--no-depmod",
            # Or it would make a signing key for this machine.
            env=dict(os.environ, sign_file="/none"))

    # Only root may run DKMS's last step.
    if os.geteuid():
        dkms("build")
        assert len(list(root.glob("dkms/**/module/*.ko*"))) == 2
        return
    dkms("install")
    assert sorted(file.name for file in root.glob(
        "lib/modules/*/updates/dkms/*")) == product.MODULES
    dkms("remove")
    assert checks.files_under(root) == before


def test_the_tools_package(tmp_path):
    run("dpkg-deb", "-x", next(packages.build().glob("*tools_*.deb")), tmp_path)
    assert checks.files_under(tmp_path / "usr") >= {
        "bin/kyocera-overlay", "share/man/man1/kyocera-pattern.1.gz",
        "share/bash-completion/completions/kyocera-pattern",
        f"share/kyocera-panels/overlays/kyocera-rpi-{KHB104.name}.dtbo"}
    run(tmp_path / "usr/bin/kyocera-pattern", "--png", tmp_path / "card.png")
