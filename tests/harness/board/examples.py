# SPDX-License-Identifier: GPL-2.0-only
"""The trees in dts/examples/, compiled against a kernel's source."""
import functools
from typing import NamedTuple

from model.datasheets import KCG057, TCG057, TCG062, Panel

from . import trees
from .host import BUILD, ROOT, cached, digest
from .kernels import MAIN, source


class Example(NamedTuple):
    board: str
    controller: str     # its model in controllers.py
    panel: Panel

    def __str__(self):
        return f"{self.board}-{self.panel.name}"

    @property
    def file(self):
        return ROOT / f"dts/examples/{self}.dts"

    def compile(self, output, changes="", kernel=MAIN):
        """Like most kernels' builds, this leaves the symbols out."""
        return trees.compile_tree(f'#include "{self.file}"\n{changes}\n', output,
                                  board_folder(kernel, self.board),
                                  source(kernel) / "scripts/dtc/include-prefixes", symbols=False)

    def tree(self, kernel=MAIN):
        return cached(BUILD / f"trees/{self}-{kernel}", f"building the tree of {self}",
                      lambda path: self.compile(path / "board.dtb", kernel=kernel),
                      digest(self.file, source(kernel) / "Makefile")) / "board.dtb"


@functools.cache
def board_folder(kernel, board):
    return next((source(kernel) / "arch/arm/boot/dts").rglob(f"{board}.dts")).parent


IMX_TFT = Example("imx6ull-14x14-evk", "mxsfb", TCG057)
IMX_STN = Example("imx6ull-14x14-evk", "mxsfb", KCG057)
STM32_TFT = Example("stm32mp135f-dk", "ltdc", TCG062)
STM32_STN = Example("stm32mp135f-dk", "ltdc", KCG057)
ALL = (IMX_TFT, IMX_STN, STM32_TFT, STM32_STN)
