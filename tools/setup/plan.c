// SPDX-License-Identifier: GPL-2.0-only
/*
 * A run may be killed after any change, so each prefix of a plan leaves a board that boots:
 *
 * - The hooks come first and go last, so no overlay is ever active without them.
 * - The payload comes before the line that names it, and goes after that line.
 * - A plan is made from the files as they are, so the next run completes an interrupted one.
 */

#include "choice.h"
#include "plan.h"

#define HOOK		"/etc/kernel/postinst.d/kyocera-setup"
#define MARK		"kyocera-setup"

static const struct blob none;

static struct blob payload(const struct boot *boot)
{
	return fdt_blob(boot->whole_tree ? boot->merged : boot->overlay);
}

static struct blob receipt(const struct boot *boot)
{
	return boot->receipt ? file_read(boot->receipt, TREE_MOST_BYTES) : none;
}

bool plan_has_traces(const struct boot *boot)
{
	return exists(choice_record_path()) || blob_has(receipt(boot), MARK) ||
	       (boot->config && block_present(boot->config));
}

/* A file that is no device tree at all is a damaged payload, if there has been a set-up. */
static bool is_users(const struct boot *boot, const char *path)
{
	if (fdt_read(path))
		return !choice_in_file(path).count;

	return file_read(path, TREE_MOST_BYTES).size && !plan_has_traces(boot) &&
	       !exists(rooted(HOOK));
}

const char *plan_in_the_way(const struct boot *boot)
{
	int i;

	for (i = 0; i < boot->copies.count; i++)
		if (is_users(boot, boot->copies.word[i]))
			return boot->copies.word[i];

	return is_users(boot, boot->payload) ? boot->payload : NULL;
}

bool plan_delivered(const struct boot *boot)
{
	if (!boot->command)
		return true;
	if (boot->config)
		return blob_has(receipt(boot), BLOCK_END);

	return blob_same(receipt(boot), payload(boot));
}

static void change_payload(struct changes *changes, const struct boot *boot, struct blob new)
{
	int i;

	for (i = 0; i < boot->copies.count; i++)
		if (!is_users(boot, boot->copies.word[i]))
			changes_add_tree(changes, boot->copies.word[i], new);
	if (!is_users(boot, boot->payload))
		changes_add_tree(changes, boot->payload, new);
}

/* The hooks' names put them after DKMS's, and before those that feed the boot loader. */
static void change_other_hooks(struct changes *changes, const struct boot *boot, struct blob hook)
{
	changes_add(changes, rooted("/etc/kernel/postrm.d/kyocera-setup"), hook, 0755);
	changes_add(changes, rooted("/etc/kernel/postinst.d/zzz-kyocera-setup"),
		    boot->late_hook ? hook : none, 0755);
}

/* Unlike the console, Xorg does not follow the panel's rotation. */
static void change_xorg(struct changes *changes, u32 turn)
{
	static const char * const turns[] = { NULL, "right", "inverted", "left" };
	struct blob snippet = { };

	if (turn)
		snippet = blob_of(text("# Written by kyocera-setup, and removed by its --remove.\n"
				       "Section \"Monitor\"\n\tIdentifier \"DPI-1\"\n"
				       "\tOption \"Rotate\" \"%s\"\nEndSection\n",
				       turns[turn / 90]));
	changes_add(changes, rooted("/etc/X11/xorg.conf.d/21-kyocera-setup.conf"), snippet, 0644);
}

void plan_record(struct changes *changes, const struct boot *boot)
{
	changes_add(changes, choice_record_path(), choice_record(boot), 0644);
}

struct changes plan_set_up(const struct boot *boot, struct lines config, u32 turn)
{
	struct blob hook = hook_script(&(struct words) { (const char *[]) { "--refresh" }, 1 },
				       "--remove");
	struct changes changes = { };
	int before_config;

	changes_add(&changes, rooted(HOOK), hook, 0755);
	change_other_hooks(&changes, boot, hook);
	change_xorg(&changes, turn);
	change_payload(&changes, boot, payload(boot));
	before_config = changes.count;
	if (boot->config)
		changes_edit(&changes, boot->config, config.file,
			     block_put(config, &boot->block, boot->crlf), 0644);
	if (boot->command && (changes.count > before_config || !plan_delivered(boot)))
		changes_command(&changes, boot->command, boot->receipt);

	return changes;
}

/* It leaves the block alone: the user may have taken that out to get a board back. */
struct changes plan_refresh(const struct boot *boot)
{
	struct changes changes = { };
	bool stale;

	change_payload(&changes, boot, payload(boot));
	stale = changes.count || (blob_has(receipt(boot), MARK) && !plan_delivered(boot));
	if (!boot->config && stale)
		changes_command(&changes, boot->command, boot->receipt);

	return changes;
}

/* raspi-firmware's hook empties config.txt first, so an empty one means an interrupted run. */
static bool needs_command(const struct boot *boot)
{
	struct blob now = receipt(boot);

	if (blob_has(now, MARK))
		return true;

	return now.data && !now.size && exists(rooted(HOOK));
}

struct changes plan_remove(const struct boot *boot, struct lines config)
{
	struct changes changes = { };

	changes_add(&changes, choice_record_path(), none, 0644);
	if (boot->config)
		changes_edit(&changes, boot->config, config.file,
			     block_remove(config, boot->optional), 0644);
	else
		change_payload(&changes, boot, none);
	if (needs_command(boot))
		changes_command(&changes, boot->command, boot->receipt);
	if (boot->config)
		change_payload(&changes, boot, none);
	change_xorg(&changes, 0);
	change_other_hooks(&changes, boot, none);
	/* The packages' scripts run --remove for as long as this hook exists. */
	changes_add(&changes, rooted(HOOK), none, 0755);

	return changes;
}
