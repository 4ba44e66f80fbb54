# SPDX-License-Identifier: GPL-2.0-only
"""What "make bench" runs. Each measure yields (what, value, target)."""
