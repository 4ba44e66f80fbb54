# SPDX-License-Identifier: GPL-2.0-only
"""What a user builds and installs lights a panel under Debian's kernels."""
import pytest

import checks
from board import packages, product
from board.host import JOBS, ROOT, run
from board.kernels import ALL
from model.datasheets import KCG057, KHB104, TCG062


def light(boot, kernel, panel, label, modules):
    with boot(panel, modules=(label, modules),
              base=ALL[kernel].board) as m:
        pid = m.show()
        checks.assert_shows_pattern(m)
        assert m.attempt("rmmod gpio_backlight")[0]
        m.stop(pid)
        assert m.on == set()


@pytest.mark.parametrize("kernel", ["stock-6.1"])
def test_a_clone_installs_and_lights_a_panel(boot, kernel, tmp_path):
    kernel, clone, root = ALL[kernel], tmp_path / "clone", tmp_path / "r"
    run("git", "clone", "-q", f"file://{ROOT}", clone)

    def make(*goals):
        return run("make", "-s", JOBS, f"KDIR={kernel.tree}", "PREFIX=/opt",
                   f"DESTDIR={root}", *goals, cwd=clone)

    # As for someone who lacks the program's libraries.
    assert "Left out: 'make pattern'" in make(*kernel.variables, "PKG_CONFIG=false")
    make(*kernel.variables, "PKG_CONFIG=false", "install")
    modules = sorted(root.rglob("*.ko"))
    assert [file.name for file in modules] == product.MODULES
    light(boot, kernel.name, TCG062, "clone", modules)

    make("install-tools")
    assert "opt/share/man/man1/kyocera-pattern.1" in checks.files_under(root)
    assert run(root / "opt/bin/kyocera-pattern", "--version")
    make("uninstall")
    assert checks.files_under(root) == set()
    make("clean")
    assert run("git", "status", "--short", "--ignored", cwd=clone) == ""


@pytest.mark.parametrize("kernel,panel", [
    pytest.param("stock-6.1", KHB104, marks=pytest.mark.ci), ("stock-6.12", KCG057)])
def test_the_packaged_sources_light_a_panel(boot, tmp_path, kernel, panel):
    run("dpkg-deb", "-x", next(packages.build().glob("*dkms*.deb")), tmp_path)
    modules = product.kbuild(ALL[kernel].tree, next(tmp_path.glob("usr/src/*")),
                             *ALL[kernel].variables)
    light(boot, kernel, panel, "packaged", modules)
