# SPDX-License-Identifier: GPL-2.0-only
"""Models written from the datasheets; they share nothing with drivers/."""
