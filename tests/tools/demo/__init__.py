# SPDX-License-Identifier: GPL-2.0-only
"""What "make demo" and "make weston" run."""
