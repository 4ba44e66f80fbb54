# SPDX-License-Identifier: GPL-2.0-only
"""Device trees: the boards' own, and the overlays applied to them."""
import tempfile
from pathlib import Path

from model import glass

from . import product
from .host import BUILD, ROOT, cached, digest, run

CPP = ("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-P")
APPLY = ROOT / "dts/kyocera-overlay"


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

    folder = f"{source.parent.name}-{name}{'-symbols' * symbols}"
    return cached(BUILD / "trees" / folder, f"building the tree of {name}",
                  build, digest(source / "Makefile")) / "board.dtb"


def overlay(board_name, panel, variant=""):
    return product.overlays() / f"kyocera-{board_name}-{panel.name}{variant}.dtbo"


def apply(base, board_name, panel, output, changes=""):
    """Applies the shipped overlay; with changes, as if they ended its file."""
    with tempfile.TemporaryDirectory() as scratch:
        blob = overlay(board_name, panel)
        if changes:
            blob = compile_tree(
                f'#include "include/{panel.name}.h"\n'
                f'#include "include/{board_name}.dtsi"\n{changes}\n',
                Path(scratch, "changed.dtbo"), ROOT / "dts")
        run(APPLY, base, blob, output)
    return output


def lanes(root):
    def read(name):
        return root["stn-controller"].cells(f"kyo,{name}")

    return glass.Wiring(*read("cp-lane"), *read("load-lane"),
                        *read("frm-lane"), tuple(read("data-lanes")),
                        "kyo,alternate-bytes" in root["panel"].properties)
