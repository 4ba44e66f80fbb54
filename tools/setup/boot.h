/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How this board boots, and the device tree that it will boot with.
 *
 * Before kyocera-setup changes a file it rehearses the next boot: it builds, in memory, the
 * tree that the boot loader will build from the board's tree, the user's overlays and ours.
 * The pins and the settings are checked in that tree.
 */

#ifndef BOOT_H
#define BOOT_H

#include "block.h"
#include "claims.h"

/* Ends the message about a system that this program cannot set up. */
#define SEE_BY_HAND	"Nothing was changed; see \"By hand\" in the manual's boards.md"

/* The tree after one step of the rehearsal. */
struct step {
	const struct tree *tree;
	const char *cause;	/* the user's line that made the step, or NULL */
};

struct boot {
	const struct board *board;
	const char *compatible;	/* the first, most specific string of the root node */
	const char *model;

	/*
	 * Where the files go. These are found without reading the user's overlays, so that
	 * --remove works even if one of those is damaged.
	 */
	const char *method;	/* the boot method's name, for messages */
	const char *release;	/* the kernel that will boot */
	const char *payload;	/* its path */
	struct words copies;	/* where else the boot loader may look for the payload */
	bool whole_tree;	/* the payload is the merged tree, and not the overlay */
	const char *config;	/* the text file that gets our block (block.h), or NULL */
	bool optional;		/* the system boots without that file */
	bool crlf;		/* the boot loader accepts CR LF line ends in it */
	/*
	 * @command, if set, must be run to pass our files on to the boot loader. It writes the
	 * file @receipt, which then contains the string "kyocera-setup".
	 */
	const char *command, *receipt;
	bool late_hook;		/* a kernel's own last hook changes what will boot */
	const char *way_back;	/* tells the user how to undo the setup from another computer */
	/* Builds the tree as the boot loader will, with rehearse_*(), and fills in @block. */
	void (*rehearse)(struct boot *boot);

	/* Our overlay, and the state of the rehearsal. */
	const void *overlay;
	const char *overlay_name, *base_name;
	void *tree;
	const void *merged;		/* the tree just after our overlay */
	struct step *steps;		/* the first is the board's own tree */
	int step_count, our_step;
	struct claim *held;		/* the pins that the boot loader itself sets */
	struct claim *claims;		/* those, and the claims in @tree */
	struct claim *displaced;	/* the claims just before our overlay */
	struct words block;		/* the lines to put in @config */
	struct words losses;		/* the devices that those lines switch off */
	struct words obstacles;		/* why the panel would stay dark, each with its remedy */
};

/* Returns the path among @trees that is for this board, or NULL. */
const char *boot_match_tree(const struct boot *boot, const struct words *trees);
/* The same, but ends the program if there is none. @where names the place that was searched. */
const char *boot_choose_tree(const struct boot *boot, const struct words *trees, const char *where);
/* Starts the rehearsal from the board's own tree. */
void rehearse_base(struct boot *boot, const char *path);
/* Updates @boot->claims after @boot->tree has changed, and blames new claims on the line @cause. */
void rehearse_note(struct boot *boot, const char *cause);
/* Whether to follow the user's line @cause. It has @overlay, or NULL if that is unreadable. */
bool rehearse_admits(const void *overlay, const char *cause);
/* Takes @merged as the tree after the user's line @cause. NULL means that it did not apply. */
void rehearse_merged(struct boot *boot, void *merged, const char *cause);
/* Applies the panel's overlay. */
void rehearse_ours(struct boot *boot);

#endif
