# SPDX-License-Identifier: GPL-2.0-only
"""Device trees: the boards' own, and the overlays applied to them."""
from model import glass

from . import fdt, product
from .host import BUILD, HARNESS, ROOT, cached, digest, run

CPP = ("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-P")
RIGS = HARNESS / "rigs"


def merge(*arguments, **options):
    """kyocera-overlay, which refuses a bad tree; returns what it says."""
    return run(product.host_setup("overlay"), *arguments, **options)


def fdtoverlay(base, overlay, output):
    """As a boot loader does it, with none of our code."""
    run("fdtoverlay", "-i", base, "-o", output, overlay)
    return output


def compile_tree(text, output, *includes, symbols=True):
    source = run(*CPP, *(f"-I{folder}" for folder in includes), "-",
                 input=text)
    run("dtc", "-q", *["-@"] * symbols, *(f"-i{folder}" for folder in includes),
        "-o", output, "-", input=source)
    return output


def board(source, name, symbols=True):
    """A board's tree, built from the kernel's source."""
    def build(path):
        file = next((source / "arch/arm/boot/dts").rglob(f"{name}.dts"))
        compile_tree(f'#include "{file}"\n', path / "board.dtb", file.parent,
                     source / "scripts/dtc/include-prefixes", symbols=symbols)

    folder = f"{digest(str(source))}-{name}{'-symbols' * symbols}"
    return cached(BUILD / "trees" / folder, f"building the tree of {name}",
                  build, digest(source / "Makefile")) / "board.dtb"


def overlay(board_name, panel, variant=""):
    return product.overlays() / f"kyocera-{board_name}-{panel.name}{variant}.dtbo"


def changed_overlay(board_name, panel, changes, output):
    """The shipped overlay; with changes, as if they ended its file."""
    if not changes and board_name != "rig":
        return overlay(board_name, panel)
    files = [f"include/{panel.name}.h", f"include/{board_name}.dtsi"]
    if (ROOT / f"dts/include/{panel.name}.dtsi").exists():
        files.append(f"include/{panel.name}.dtsi")
    return compile_tree("".join(f'#include "{file}"\n' for file in files) + f"{changes}\n",
                        output, ROOT / "dts", RIGS)


def apply(base, board_name, panel, output, changes=""):
    """Nothing checks the result, so it may be a bad tree. The base must have symbols."""
    return fdtoverlay(base, changed_overlay(board_name, panel, changes,
                                            output.with_suffix(".dtbo")), output)


def rig(name, platform, panel, output, vendor=False):
    """The overlay that makes the emulated machine look like a SoC."""
    return compile_tree(f"#define BASE {platform.registers}\n"
                        f"#define REG(offset, size) {platform.reg}\n"
                        f"#define IS_STN {int(panel.stn)}\n"
                        f"#define HAS_VLCD {int(panel.vlcd)}\n"
                        f'#define TXP "{"okay" if vendor else "disabled"}"\n'
                        f'#include "{name}.dtso"\n', output, RIGS)


def any_clock(tree):
    """The emulator makes any pixel clock; the real oscillator does not."""
    path, = fdt.load(tree)["__symbols__"].strings("oscclk1")
    run("fdtput", tree, path, "freq-range", 1000000, 80000000)


def lanes(root):
    def read(name):
        return root["stn-controller"].cells(f"kyo,{name}")

    return glass.Wiring(*read("cp-lane"), *read("load-lane"),
                        *read("frm-lane"), tuple(read("data-lanes")),
                        "kyo,alternate-bytes" in root["panel"].properties, *read("m-lane"))
