# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board: how it is built, run and watched."""
