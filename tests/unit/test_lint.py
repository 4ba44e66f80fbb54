# SPDX-License-Identifier: GPL-2.0-only
"""The linters and the type checkers."""
import sys

import pytest

from board import product
from board.host import ROOT, run
from board.kernels import ALL

SCRIPTS = (".ci/run", "dts/kyocera-overlay", "tests/setup", "tests/harness/guest/init",
           "tests/harness/guest/serve", "tests/harness/debian/fill", "packaging/headers-advice",
           "debian/kyocera-panels-dkms.prerm", "debian/kyocera-panels-tools.postinst",
           "tests/pattern/completion.bash", "packaging/kyocera-report",
           "debian/kyocera-panels-dkms.initramfs-hook", "packaging/kyocera-panels.init")
# User space has libdrm's and the C library's names, and no kernel helpers.
# checkpatch cannot know that die() prints, and that its lines stay whole.
USER_SPACE = ("CAMELCASE,LONG_LINE_STRING,PREFER_DEFINED_ATTRIBUTE_MACRO,"
              "PREFER_KERNEL_TYPES,SSCANF_TO_KSTRTO")


def c_files(*folders):
    return [file.relative_to(ROOT) for file in product.sources(*folders)
            if file.suffix in (".c", ".h", ".S")]


@pytest.mark.parametrize("folders,ignored", [
    # The STN module changes copies of some tables of functions at run time.
    (["drivers"], "CONST_STRUCT"),
    (["tests/harness/parts"], "CAMELCASE,UNDOCUMENTED_DT_STRING"),
    (["tests/pattern", "tests/harness/native", "tests/harness/guest"], USER_SPACE),
    # It knows only the kernel's own loop macros.
    (["tools"], f"{USER_SPACE},MACRO_ARG_REUSE"),
], ids=["drivers", "test-parts", "user-space", "tools"])
def test_checkpatch(tmp_path, folders, ignored):
    """From elsewhere: in a git checkout it would leave a file behind."""
    product.copy_sources(tmp_path, *folders)
    run(ALL["6.12"].source / "scripts/checkpatch.pl", "--strict", "--no-tree",
        "--terse", "--show-types", "--no-summary", f"--ignore={ignored},",
        "--file", *c_files(*folders), cwd=tmp_path)


@pytest.mark.slow
@pytest.mark.ci
def test_sparse_on_the_modules(tmp_path):
    """On 6.1: newer kernels want a newer sparse than Debian 12 has."""
    kernel = ALL["stock-6.1"]
    product.copy_sources(tmp_path, *product.PRODUCT)
    assert product.kbuild(kernel.tree, tmp_path, *kernel.variables, "C=2",
                          "CF=-Wsparse-error")


@pytest.mark.parametrize("folder", ["tests/pattern", "tools/capture", "tools/setup"])
def test_sparse_on_the_programs(folder):
    assert run("make", "-s", "-C", ROOT / folder, "sparse") == ""


def test_shellcheck():
    run("shellcheck", *SCRIPTS, cwd=ROOT)


def test_flake8():
    run(sys.executable, "-m", "flake8", "tests", cwd=ROOT)


def test_spdx_lines():
    files = product.sources("Makefile", "Kbuild", "drivers", "dts", "tools", "tests")
    files += [*ROOT.glob("tests/**/*.py"), *ROOT.glob("dt-bindings/**/*.yaml"),
              *(file for file in ROOT.glob("packaging/**/*") if file.is_file())]
    assert [file for file in files
            if "SPDX-License-Identifier" not in file.read_text()[:120]] == []
