// SPDX-License-Identifier: GPL-2.0-only
/* kyocera-setup: makes this board boot with a panel. */

#include <getopt.h>

#include "check.h"
#include "choice.h"
#include "detect.h"
#include "free.h"
#include "kernels.h"
#include "mounts.h"
#include "plain.h"
#include "plan.h"
#include "rivals.h"
#include "settings.h"
#include "sheet.h"

static const char usage[] =
	"Usage: kyocera-setup [--dry-run] [--this-kernel] [--defaults] PANEL [NAME=VALUE]...\n"
	"       kyocera-setup --status\n"
	"       kyocera-setup [--dry-run] --remove\n"
	"       kyocera-setup [--json] --check BOARD.dtb\n"
	"Makes a Raspberry Pi or a BeagleBone Black boot with a panel.\n"
	"\n"
	"PANEL is a part number such as KCG057QV1DB-G00, or the path of an overlay.\n"
	"NAME=VALUE is one of the overlay's parameters, such as rotate=90.\n"
	"pins=free chooses an STN's pins around those that the system uses.\n"
	"\n"
	"  -n, --dry-run       check and tell, but change nothing\n"
	"      --this-kernel   go on although later kernels will lack the modules\n"
	"      --defaults      forget the pins that earlier runs chose\n"
	"      --status        tell what is set up, and check it again\n"
	"      --remove        take it out\n"
	"      --check         judge a finished tree, of any board\n"
	"      --json          print the report of --check as JSON\n"
	"      --refresh       follow a new kernel or overlay; the hooks run this\n"
	"  -h, --help\n"
	"  -V, --version\n";

struct run {
	bool dry, this_kernel, defaults;
	struct words choice;
	struct boot boot;
	struct lines config;	/* as it was before the rehearsal read it */
	const struct kyo_panel_settings *settings;
	struct wiring wiring;
};

/* Prints @fault unless it is NULL, and returns the number of faults. */
static int tell_fault(const char *fault)
{
	if (fault)
		remark("%s", fault);

	return !!fault;
}

/* An input may have the pull resistor that a line of the boot loader gives it. */
static void allow_pulls_on_inputs(struct claim *claim, const struct wiring *w)
{
	int i;

	for (; claim; claim = claim->next)
		for (i = 0; i < w->count; i++)
			if (claim->pull_only && w->wires[i].input)
				claim->pins &= ~pin_bit(w->wires[i].pin);
}

/* Rehearses the boot. Returns the number of faults in the system, having named each. */
static int rehearse(struct run *r)
{
	struct boot *boot = &r->boot;
	int i;

	choice_to_overlay(boot, &r->choice);
	boot->rehearse(boot);
	boot_tell_add_ons();
	for (i = 0; i < boot->obstacles.count; i++)
		remark("%s", boot->obstacles.word[i]);

	return boot->obstacles.count + rivals_refuse(boot);
}

/* Judges the panel in the rehearsed tree. Returns the number of faults, having named each. */
static int examine(struct run *r)
{
	struct boot *boot = &r->boot;
	const struct tree *tree = tree_index(boot->tree);

	if (!panel_find(tree))
		die(STATUS_USAGE, "%s has no panel for these drivers", boot->overlay_name);

	r->settings = settings_need(panel_find(tree), stn_controller_find(tree));
	wiring_read(&r->wiring, boot->board->header, tree, r->settings->desc);
	allow_pulls_on_inputs(boot->held, &r->wiring);
	if (settings_check_providers(&r->wiring))
		die(STATUS_USAGE, "nothing was changed");

	return check_tree(boot->tree, boot->board, boot->claims);
}

static struct changes plan(const struct run *r)
{
	return plan_set_up(&r->boot, r->config,
			   r->settings->rotates_itself ? 0 : r->settings->rotation);
}

/* Names each reason why @changes would fail or would not last, and returns their number. */
static int check_mounts(const struct changes *changes)
{
	int i;

	if (changes_any(changes) && tell_fault(mount_root_is_volatile()))
		return 1;
	for (i = 0; i < changes->count; i++)
		if (tell_fault(mount_is_read_only(changes->file[i].path)))
			return 1;

	return 0;
}

static void tell_wiring(const struct run *r)
{
	printf("\n%s on %s, through %s:\n", r->settings->desc->part, r->boot.model, r->boot.method);
	sheet_print(&r->wiring, r->settings, r->boot.config);
	rivals_tell_losses(&r->boot);
	printf("\nIf the board stays dark, unplug the panel. Then log in over the network and run\n"
	       "'sudo kyocera-setup --remove'; or put its card in another computer, and\n%s.\n",
	       r->boot.way_back);
}

/* Adds to the command line what it keeps from the last set-up, and the pins of pins=free. */
static void complete_choice(struct run *r)
{
	struct words last = choice_last(&r->boot), given = r->choice;

	if (!given.count && !last.count)
		die(STATUS_USAGE, "no panel is set up, so give one after --defaults; see --help");
	if (!given.count)
		words_add(&given, last.word[0]);

	r->choice = choice_inherit(&r->boot, &given, &last, r->defaults);
	r->choice = free_pins(&r->boot, &r->choice, &given);
}

static enum status action_set_up(struct run *r)
{
	struct boot *boot = &r->boot;
	const char *later = later_kernels_lack(boot->release);
	const char *own = plan_in_the_way(boot);
	struct changes changes;
	bool needed;
	int faults;

	complete_choice(r);
	/* A panel's node that has been mixed with another's would only give misleading faults. */
	if (rehearse(r))
		die(STATUS_FAILED, "nothing was changed");

	faults = examine(r);
	faults += tell_fault(kernel_lacks(boot->release, r->wiring.stn));
	if (later && !r->this_kernel)
		faults += tell_fault(text("%s; or accept that with --this-kernel", later));
	if (own)
		faults += tell_fault(text("%s is %s of your own: move it away; if kyocera-overlay made it, also run kyocera-overlay --forget",
					  own, boot->whole_tree ? "a tree" : "an overlay"));

	changes = plan(r);
	needed = changes_any(&changes);
	plan_record(&changes, boot);
	faults += check_mounts(&changes);
	if (faults)
		die(STATUS_FAILED, "nothing was changed");

	changes_make(&changes, r->dry);
	if (!r->dry && !plan_delivered(boot))
		die(STATUS_FAILED, "%s did not put the panel into %s, so the board will boot without it: read what it printed, and run this again",
		    boot->command, boot->receipt);

	if (!changes_any(&changes))
		puts("It is set up already; nothing was changed.");
	else if (boot->config)
		printf("Our block there has: %s\n", words_join(&boot->block, ", "));
	tell_wiring(r);
	if (!r->dry && needed)
		puts("\nNow reboot with the panel unplugged, and go on with bring-up.md in the manual.");

	return STATUS_OK;
}

static char *choice_text(const struct words *choice)
{
	return make_printable(words_join(choice, " "));
}

static const char *lost_payload(const struct run *r)
{
	return text("%s is missing or damaged, or a run was interrupted: run 'sudo kyocera-setup %s' again, or --remove",
		    r->boot.payload, r->choice.count ? choice_text(&r->choice) : "PANEL");
}

static enum status action_status(struct run *r)
{
	struct words running = choice_running();
	struct boot *boot = &r->boot;
	bool lost = !choice_in_file(boot->payload).count, ignored;
	struct changes changes;
	int faults;

	r->choice = choice_last(boot);
	if (!r->choice.count && plan_has_traces(boot)) {
		tell_fault(kernel_lacks(boot->release, false));
		die(STATUS_FAILED, "%s", lost_payload(r));
	}
	if (!r->choice.count) {
		printf("No panel is set up on this %s.\n", boot->model);
		return STATUS_FAILED;
	}

	ignored = strcmp(choice_text(&running), choice_text(&r->choice)) && boot_has_seen(boot);
	printf("Set up: %s\n", choice_text(&r->choice));
	if (running.count)
		printf("Running: %s\n", choice_text(&running));
	else
		printf("Running: none%s\n", ignored ? "" : "; reboot for it");
	printf("Kernel that will boot: %s\n", boot->release);

	faults = tell_fault(lost ? lost_payload(r) : NULL);
	faults += rehearse(r);
	faults += examine(r);
	faults += tell_fault(kernel_lacks(boot->release, r->wiring.stn));
	faults += tell_fault(later_kernels_lack(boot->release));
	changes = plan(r);
	if (!lost && changes_any(&changes))
		faults += tell_fault(text("%s is not as it should be: run the set-up again",
					  changes.count ? changes.file[0].path : boot->receipt));
	else if (!lost && ignored)
		faults += tell_fault(text("the last boot ignored %s, which is older than it: see \"The boot ignored it\" in the manual's setup.md",
					  boot->payload));
	tell_wiring(r);

	return faults ? STATUS_FAILED : STATUS_OK;
}

/*
 * A deleted payload stays deleted: the user may have done that to get a board back. A damaged
 * one is made anew, or else removed, since the boot loader's hook would pass it on.
 */
static enum status action_refresh(struct run *r)
{
	const struct boot *boot = &r->boot;
	struct blob payload = file_read(boot->payload, TREE_MOST_BYTES);
	struct changes changes = { };
	int faults;

	r->choice = choice_last(boot);
	if (!r->choice.count && !plan_has_traces(boot))
		return STATUS_OK;

	/* This comes first, because the rehearsal ends the program if a file is missing. */
	faults = tell_fault(kernel_lacks(boot->release, blob_has(payload, KYO_STN_CONTROLLER)));
	if (r->choice.count && payload.data && !plan_in_the_way(boot)) {
		faults += rehearse(r);
		faults += examine(r);
		changes = plan_refresh(boot);
		plan_record(&changes, boot);
	} else {
		faults += tell_fault(lost_payload(r));
		if (!fdt_read(boot->payload))
			changes_add_tree(&changes, boot->payload, (struct blob) { });
	}
	changes_make(&changes, r->dry);
	if (faults)
		die(STATUS_FAILED, "MEND THAT BEFORE YOU REBOOT: the panel would stay dark, and on a Pi HDMI too");

	return STATUS_OK;
}

static enum status action_remove(struct run *r)
{
	struct changes changes = plan_remove(&r->boot, r->config);

	changes_make(&changes, r->dry);
	if (!changes_any(&changes)) {
		puts("No panel is set up; nothing was changed.");
		return STATUS_OK;
	}

	puts("UNPLUG THE PANEL BEFORE THE NEXT BOOT: other devices then drive its pins while it has no VDD.");

	/* A Pi's boot partition is outside an overlay root, so the removal lasts there. */
	return tell_fault(mount_root_is_volatile()) ? STATUS_FAILED : STATUS_OK;
}

int main(int argc, char **argv)
{
	static const struct option flags[] = {
		{ "check", required_argument, NULL, 'c' },
		{ "defaults", no_argument, NULL, 'd' },
		{ "dry-run", no_argument, NULL, 'n' },
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, 'j' },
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
	bool json = false;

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
		case 'd':
			r.defaults = true;
			break;
		case 'j':
			json = true;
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
	if (actions + (r.choice.count || r.defaults) != 1)
		die(STATUS_USAGE, "give one of a panel, --status, --remove and --check; see --help");
	if (json && !to_check)
		die(STATUS_USAGE, "--json needs --check; see --help");
	if (to_check)
		return flushed(check_report(to_check, json));

	if (!r.dry && action != action_status)
		changes_lock(action == action_refresh);
	boot_find(&r.boot);
	if (r.boot.config)
		lines_open(&r.config, r.boot.config);

	return flushed(action(&r));
}
