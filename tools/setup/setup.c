// SPDX-License-Identifier: GPL-2.0-only
/* kyocera-setup: makes this board boot with a panel. */

#include <getopt.h>

#include "changes.h"
#include "choice.h"
#include "detect.h"
#include "kernels.h"
#include "settings.h"

#define MOST_RECEIPT	TREE_MOST_BYTES

static const char usage[] =
	"Usage: kyocera-setup [--dry-run] [--this-kernel] PANEL [NAME=VALUE]...\n"
	"       kyocera-setup --status\n"
	"       kyocera-setup [--dry-run] --remove\n"
	"       kyocera-setup --check BOARD.dtb\n"
	"Makes a Raspberry Pi or a BeagleBone Black boot with a panel.\n"
	"\n"
	"PANEL is a part number such as KCG057QV1DB-G00, or the path of an overlay.\n"
	"NAME=VALUE is one of the overlay's parameters, such as rotate=90.\n"
	"\n"
	"  -n, --dry-run       check and tell, but change nothing\n"
	"      --this-kernel   go on although later kernels will lack the modules\n"
	"      --status        tell what is set up, and check it again\n"
	"      --remove        take it out\n"
	"      --check         run the modules' checks on a finished tree, of any board\n"
	"      --refresh       follow a new kernel or overlay; the hooks run this\n"
	"  -h, --help\n"
	"  -V, --version\n";

struct run {
	bool dry, this_kernel;
	struct words choice;
	struct boot boot;
	const struct kyo_panel_settings *settings;
	struct wiring wiring;
};

/* Rehearses the boot. Returns the number of faults, having named each. */
static int examine(struct run *r)
{
	struct boot *boot = &r->boot;
	const struct tree *tree;
	const char *fault;
	int faults;

	choice_to_overlay(boot, &r->choice);
	boot->rehearse(boot);
	tree = tree_index(boot->tree);
	if (!panel_find(tree))
		die(STATUS_USAGE, "%s has no panel for these drivers", boot->overlay_name);

	r->settings = settings_need(panel_find(tree), stn_controller_find(tree));
	wiring_read(&r->wiring, boot->board->header, tree, r->settings->desc);
	settings_check_providers(&r->wiring);
	faults = wiring_clashes(&r->wiring, boot->claims);

	fault = kernel_lacks(boot->release, r->wiring.stn);
	if (fault)
		remark("%s", fault);

	return faults + !!fault;
}

static struct blob payload(const struct boot *boot)
{
	return fdt_blob(boot->whole_tree ? boot->tree : boot->overlay);
}

/* Whether the boot loader's own file is as the command would leave it, with us or without. */
static bool delivered(const struct boot *boot, bool with_us)
{
	struct blob receipt = file_read(boot->receipt, MOST_RECEIPT);
	const char *name = "kyocera-setup";

	if (with_us && !boot->config)
		return blob_same(receipt, payload(boot));

	return with_us == (receipt.data && memmem(receipt.data, receipt.size, name, strlen(name)));
}

static void change_hooks(struct changes *changes, bool wanted)
{
	struct blob hook = { };

	if (wanted)
		hook = hook_script(&(struct words) { (const char *[]) { "--refresh" }, 1 }, "--remove");
	/* The name puts them after DKMS's, and before those that feed the boot loader. */
	changes_add(changes, rooted("/etc/kernel/postinst.d/kyocera-setup"), hook, 0755);
	changes_add(changes, rooted("/etc/kernel/postrm.d/kyocera-setup"), hook, 0755);
	/* On BeagleBoard.org's images, only this hook tells which kernel will boot. */
	if (!exists(rooted("/etc/kernel/postinst.d/zz-uenv_txt")))
		hook = (struct blob) { };
	changes_add(changes, rooted("/etc/kernel/postinst.d/zzz-kyocera-setup"), hook, 0755);
}

/* Unlike the console, Xorg does not follow the panel's rotation. Without @s the snippet goes. */
static void change_xorg(struct changes *changes, const struct kyo_panel_settings *s)
{
	static const char * const turns[] = { NULL, "right", "inverted", "left" };
	const char *turn = s && !s->rotates_itself ? turns[s->rotation / 90] : NULL;
	struct blob snippet = { };

	if (turn)
		snippet = blob_of(text("# Written by kyocera-setup, and removed by its --remove.\n"
				       "Section \"Monitor\"\n\tIdentifier \"DPI-1\"\n"
				       "\tOption \"Rotate\" \"%s\"\nEndSection\n", turn));
	changes_add(changes, rooted("/etc/X11/xorg.conf.d/21-kyocera-setup.conf"), snippet, 0644);
}

/* The payload comes before the line that names it. */
static struct changes plan(const struct run *r)
{
	const struct boot *boot = &r->boot;
	struct changes changes = { };

	changes_add(&changes, boot->payload, payload(boot), 0644);
	if (boot->config)
		changes_add(&changes, boot->config,
			    block_put(boot->config, &boot->block, boot->crlf), 0644);
	if (boot->command && !delivered(boot, true))
		changes_command(&changes, boot->command);
	change_hooks(&changes, true);
	change_xorg(&changes, r->settings);

	return changes;
}

/* It only offers pins to the user, with two nodes for each. */
static bool is_cape_universal(const struct node *node)
{
	return ends(node->name, "_pinmux") || strstr(node->path, "/cape-universal/");
}

static void tell_displaced(const struct run *r)
{
	const struct claim *was, *now;

	for (was = r->boot.displaced; was; was = was->next) {
		for (now = r->boot.claims; now && strcmp(now->node->path, was->node->path);)
			now = now->next;
		if (!now && was->pins & r->wiring.pins && !is_cape_universal(was->node))
			printf("The panel takes the pins of %s, which is switched off.\n",
			       printable(was->node->name));
	}
}

static void tell_wiring(const struct run *r)
{
	printf("\n%s on %s, through %s:\n", r->settings->desc->part, r->boot.model, r->boot.method);
	wiring_print(&r->wiring);
	tell_displaced(r);
	printf("\nIf the board stays dark, unplug the panel. Then log in over the network and run\n"
	       "'sudo kyocera-setup --remove'; or put its card in another computer, and\n%s.\n",
	       r->boot.way_back);
}

static enum status action_set_up(struct run *r)
{
	struct boot *boot = &r->boot;
	int faults = examine(r);
	const char *later = later_kernels_lack(boot->release);
	struct changes changes;

	if (later && !r->this_kernel) {
		remark("%s; or accept that with --this-kernel", later);
		faults++;
	}
	if (!boot->config && exists(boot->payload) && !choice_in_file(boot->payload).count) {
		remark("%s is a tree of your own: move it away; if kyocera-overlay made it, also run kyocera-overlay --forget",
		       boot->payload);
		faults++;
	}
	if (faults)
		die(STATUS_FAILED, "nothing was changed");

	changes = plan(r);
	changes_make(&changes, r->dry);
	if (!changes.count && !changes.command)
		puts("It is set up already; nothing was changed.");
	else if (boot->config)
		printf("Our block there has: %s\n", words_join(&boot->block, ", "));
	tell_wiring(r);
	if (!r->dry && (changes.count || changes.command))
		puts("\nNow reboot with the panel unplugged, and go on with bring-up.md in the manual.");

	return STATUS_OK;
}

static enum status action_status(struct run *r)
{
	struct words running = choice_running();
	struct changes changes;
	const char *later;
	int faults;

	r->choice = choice_in_file(r->boot.payload);
	if (!r->choice.count) {
		printf("No panel is set up on this %s.\n", r->boot.model);
		return STATUS_FAILED;
	}

	printf("Set up: %s\n", words_join(&r->choice, " "));
	printf("Running: %s\n", running.count ? words_join(&running, " ") : "none; reboot for it");
	printf("Kernel that will boot: %s\n", r->boot.release);
	faults = examine(r);
	later = later_kernels_lack(r->boot.release);
	if (later)
		remark("%s", later);
	changes = plan(r);
	if (changes.count || changes.command)
		remark("%s is not as it should be: run the set-up again",
		       changes.count ? changes.file[0].path : r->boot.receipt);
	tell_wiring(r);

	return faults || later || changes.count || changes.command ? STATUS_FAILED : STATUS_OK;
}

/* It leaves the block alone: the user may have taken that out to get a board back. */
static enum status action_refresh(struct run *r)
{
	const struct boot *boot = &r->boot;
	struct changes changes = { };
	int faults;

	r->choice = choice_in_file(boot->payload);
	if (!r->choice.count)
		return STATUS_OK;

	faults = examine(r);
	changes_add(&changes, boot->payload, payload(boot), 0644);
	if (changes.count && !boot->config)
		changes_command(&changes, boot->command);
	changes_make(&changes, r->dry);
	if (faults)
		die(STATUS_FAILED, "MEND THAT BEFORE YOU REBOOT: the panel would stay dark, and on a Pi HDMI too");

	return STATUS_OK;
}

/* The line that names the payload goes before the payload. */
static enum status action_remove(struct run *r)
{
	const struct boot *boot = &r->boot;
	struct changes changes = { };
	struct blob none = { };

	if (boot->config)
		changes_add(&changes, boot->config, block_put(boot->config, NULL, boot->crlf),
			    0644);
	else if (choice_in_file(boot->payload).count)
		changes_add(&changes, boot->payload, none, 0644);
	if (boot->command && !delivered(boot, false))
		changes_command(&changes, boot->command);
	if (boot->config)
		changes_add(&changes, boot->payload, none, 0644);
	change_hooks(&changes, false);
	change_xorg(&changes, NULL);

	changes_make(&changes, r->dry);
	if (!changes.count && !changes.command)
		puts("No panel is set up; nothing was changed.");
	else
		puts("UNPLUG THE PANEL BEFORE THE NEXT BOOT: other devices then drive its pins while it has no VDD.");

	return STATUS_OK;
}

/* Needs neither root nor a board that this program knows. */
static enum status check_tree(const char *path)
{
	const struct tree *tree = tree_index(fdt_need(path));

	if (!panel_find(tree))
		die(STATUS_FAILED, "%s has no enabled panel for these drivers", path);

	return settings_report(tree) ? STATUS_FAILED : STATUS_OK;
}

int main(int argc, char **argv)
{
	static const struct option flags[] = {
		{ "check", required_argument, NULL, 'c' },
		{ "dry-run", no_argument, NULL, 'n' },
		{ "help", no_argument, NULL, 'h' },
		{ "refresh", no_argument, NULL, 'f' },
		{ "remove", no_argument, NULL, 'r' },
		{ "status", no_argument, NULL, 's' },
		{ "this-kernel", no_argument, NULL, 't' },
		{ "version", no_argument, NULL, 'V' },
		{ }
	};
	enum status (*action)(struct run *r) = action_set_up;
	const char *to_check = NULL;
	int flag, actions = 0;
	struct run r = { };

	while ((flag = getopt_long(argc, argv, ":hnV", flags, NULL)) != -1) {
		actions += !!strchr("cfrs", flag);
		switch (flag) {
		case 'c':
			to_check = optarg;
			break;
		case 'f':
			action = action_refresh;
			break;
		case 'r':
			action = action_remove;
			break;
		case 's':
			action = action_status;
			break;
		case 'n':
			r.dry = true;
			break;
		case 't':
			r.this_kernel = true;
			break;
		case 'h':
			fputs(usage, stdout);
			return flushed(STATUS_OK);
		case 'V':
			puts("kyocera-setup " VERSION);
			return flushed(STATUS_OK);
		default:
			die_of_flag(flag, argv[optind - 1]);
		}
	}
	for (; optind < argc; optind++)
		words_add(&r.choice, argv[optind]);
	if (actions + !!r.choice.count != 1)
		die(STATUS_USAGE, "give one of a panel, --status, --remove and --check; see --help");
	if (to_check)
		return flushed(check_tree(to_check));

	boot_find(&r.boot);

	return flushed(action(&r));
}
