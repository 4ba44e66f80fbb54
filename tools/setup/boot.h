/* SPDX-License-Identifier: GPL-2.0-only */
/* This board's way of booting, and the tree that it will make. */

#ifndef BOOT_H
#define BOOT_H

#include "block.h"
#include "claims.h"

/* The name of the overlay, or of the merged tree, that the boot loader gets. */
#define PAYLOAD	"kyocera-panel"
/* Ends the message about a system that this program cannot set up. */
#define SEE_BY_HAND	"Nothing was changed; see \"By hand\" in the manual's boards.md"

struct boot {
	const struct board *board;
	const char *compatible;	/* the board's own, the first */
	const char *model;

	/* These say where things go. Finding them reads no tree, so a removal always can. */
	const char *method;
	const char *release;	/* the kernel that will boot */
	const char *payload;
	bool whole_tree;	/* the payload is the merged tree, and not the overlay */
	const char *config;	/* the file with our block, or NULL */
	bool crlf;		/* its reader takes such line ends */
	/* A command that passes them on, and the file that then has our name in it. */
	const char *command, *receipt;
	const char *way_back;
	/* Builds the tree as the boot loader will, with rehearse_*(), and fills in @block. */
	void (*rehearse)(struct boot *boot);

	const void *overlay;
	const char *overlay_name, *base_name;
	void *tree;
	struct claim *claims;
	struct claim *displaced;	/* the claims just before our overlay */
	struct words block;
};

/* Of these trees, the one that is this board's; or the program ends. */
const char *boot_choose_tree(const struct boot *boot, const struct words *trees, const char *where);
void rehearse_base(struct boot *boot, const char *path);
/* After a change of @boot->tree that the user's line @cause makes. */
void rehearse_note(struct boot *boot, const char *cause);
/* One of the user's; @overlay is NULL if it could not be read. */
void rehearse_overlay(struct boot *boot, const void *overlay, const char *cause);
void rehearse_ours(struct boot *boot);

#endif
