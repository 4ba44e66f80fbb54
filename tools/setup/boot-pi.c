// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Raspberry Pi's firmware, which reads config.txt. On Raspberry Pi OS it is given our
 * overlay. Debian's device trees have no symbols, so on Debian it is given a merged tree.
 */

#include <ctype.h>
#include <libgen.h>
#include <strings.h>

#include "kernels.h"
#include "loaders.h"
#include "parameters.h"

/* The firmware ignores the rest of a longer line. */
#define MOST_LINE	98
#define MOST_INCLUDES	4
#define MOST_RENAMES	4
#define CUSTOM		"/etc/default/raspi-firmware-custom"
#define KMS		"vc4-kms-v3d"

/* The state of one pass over config.txt. @take is called for each line that applies. */
struct reading {
	struct boot *boot;
	void (*take)(struct reading *r, const char *key, char *value, const char *where);
	bool other_model;	/* the current [filter] selects another model */
	bool nobody;		/* the current [filter] never applies to a normal boot */

	const char *tree, *tree_cause;
	const char *os_prefix, *overlay_prefix;
	bool has_kms;
	/*
	 * The last dtoverlay= is not applied yet, since later dtparam= lines may set its
	 * parameters.
	 */
	void *open;
	const char *open_cause;
};

static char *pi_folder(void)
{
	return exists(rooted("/boot/firmware/config.txt")) ? rooted("/boot/firmware") :
							     rooted("/boot");
}

/*
 * Whether a [filter] of config.txt selects this board. A model's filter also selects the
 * model's variants, which have filters of their own in addition.
 */
static bool pi_is(const struct boot *boot, const char *filter)
{
	static const char * const variants[][2] = {
		{ "pi3+", "plus" }, { "pi400", ",400" }, { "pi500", ",500" },
		{ "pi02", "zero-2" }, { "pi0", "zero-2" }, { "pi0w", "zero-2" },
		{ "cm3", ",3-compute" }, { "cm3+", ",3-compute" }, { "cm4", ",4-compute" },
		{ "cm4s", "module-s" }, { "cm5", ",5-compute" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(variants); i++)
		if (!strcasecmp(filter, variants[i][0]))
			return strstr(boot->compatible, variants[i][1]);

	return !strcasecmp(filter, boot->board->filter);
}

/* Enters a [filter] section. A filter that depends on what is plugged in is assumed to match. */
static void pi_filter(struct reading *r, const char *filter)
{
	if (!strcasecmp(filter, "all")) {
		r->other_model = false;
		r->nobody = false;
	} else if (!strcasecmp(filter, "none") || !strcasecmp(filter, "tryboot")) {
		r->nobody = true;
	} else if ((!strncasecmp(filter, "pi", 2) || !strncasecmp(filter, "cm", 2)) &&
		   isdigit((unsigned char)filter[2])) {
		r->other_model = !pi_is(r->boot, filter);
	}
}

/* Reads @path and its includes. Our own block is reported once, with the key BLOCK_BEGIN. */
static void pi_read(struct reading *r, const char *path, int depth)
{
	struct lines lines;

	for (lines_open(&lines, path); lines_next(&lines);) {
		char *key = text("%.*s", MOST_LINE, lines.line);
		char *end = key + strcspn(key, "= \t"), *value = end + strspn(end, "= \t");

		if (begins(key, BLOCK_BEGIN)) {
			pi_filter(r, "all");
			r->take(r, BLOCK_BEGIN, value, NULL);
		} else if (!lines.ours && *key == '[') {
			pi_filter(r, text("%.*s", (int)strcspn(key + 1, "]"), key + 1));
		} else if (!lines.ours && *key != '#' && !r->other_model && !r->nobody) {
			*end = '\0';
			value[strcspn(value, " \t")] = '\0';
			if (!strcasecmp(key, "include") && depth < MOST_INCLUDES)
				pi_read(r, text("%s/%s", pi_folder(), value), depth + 1);
			else
				r->take(r, key, value, lines_where(&lines));
		}
	}
}

static void pi_take_names(struct reading *r, const char *key, char *value, const char *where)
{
	if (!strcasecmp(key, "device_tree")) {
		r->tree = value;
		r->tree_cause = where;
	} else if (!strcasecmp(key, "os_prefix")) {
		r->os_prefix = value;
	} else if (!strcasecmp(key, "overlay_prefix")) {
		r->overlay_prefix = value;
	} else if (!strcasecmp(key, "dtoverlay")) {
		r->has_kms |= begins(value, KMS);
	}
}

static struct reading pi_names(struct boot *boot, const char *path)
{
	struct reading r = { boot, pi_take_names, .os_prefix = "", .overlay_prefix = "overlays/" };

	pi_read(&r, path, 0);
	pi_filter(&r, "all");

	return r;
}

static char *pi_overlay_path(const struct reading *r, const char *name)
{
	char *own = text("%s/%s%s", pi_folder(), r->os_prefix, r->overlay_prefix);

	/* The firmware takes overlays from under os_prefix only if there is a README among them. */
	if (!exists(text("%sREADME", own)))
		own = text("%s/%s", pi_folder(), r->overlay_prefix);

	return text("%s%s", own, name);
}

static void *pi_load_overlay(const struct reading *r, const char *name)
{
	const void *map = fdt_read(pi_overlay_path(r, "overlay_map.dtb"));
	int turn;

	for (turn = 0; map && turn < MOST_RENAMES; turn++) {
		int node = fdt_subnode_offset(map, 0, name);
		const char *mapped = fdt_stringlist_get(map, node, r->boot->board->platform, 0,
							NULL);

		if (!mapped)
			mapped = fdt_stringlist_get(map, node, "renamed", 0, NULL);
		if (mapped)
			name = mapped;
	}

	return fdt_read(pi_overlay_path(r, text("%s%s", name, ends(name, ".dtbo") ? "" : ".dtbo")));
}

/*
 * Edits an overlay so that libfdt applies it as the firmware would. The firmware does not
 * export an overlay's labels. It also keeps a target node's phandle, even if the fragment has
 * its own phandle for its parameters to refer to.
 */
static void *pi_as_firmware(void *overlay)
{
	int fragment;

	if (!overlay)
		return NULL;

	fdt_del_node(overlay, fdt_path_offset(overlay, "/__symbols__"));
	fdt_for_each_subnode(fragment, overlay, 0)
		fdt_nop_property(overlay, fdt_subnode_offset(overlay, fragment, "__overlay__"),
				 "phandle");

	return overlay;
}

static void pi_close_overlay(struct reading *r)
{
	if (r->open_cause)
		rehearse_overlay(r->boot, pi_as_firmware(r->open), r->open_cause);
	r->open = NULL;
	r->open_cause = NULL;
}

static void pi_set_parameters(struct reading *r, char *list, const char *where)
{
	const char *setting, *why;

	while ((setting = strsep(&list, ","))) {
		bool own = r->open && parameter_known(r->open, setting);

		/* The firmware ignores parameters that it does not know. */
		if (!own && !parameter_known(r->boot->tree, setting))
			continue;

		why = parameter_set(own ? r->open : r->boot->tree, setting);
		if (why)
			remark("cannot follow '%s' in %s: %s", printable(setting), where, why);
		if (!own)
			rehearse_note(r->boot, where);
	}
}

static void pi_take_ours(struct reading *r)
{
	struct boot *boot = r->boot;

	pi_close_overlay(r);
	words_add(&boot->block, "[all]");
	/* On a Pi 5 the DPI port is a separate device, which does not need vc4. */
	if (!r->has_kms && !pi_is(boot, "pi5")) {
		words_add(&boot->block, "dtoverlay=" KMS);
		rehearse_overlay(boot, pi_as_firmware(pi_load_overlay(r, KMS)), "the overlay " KMS);
	}
	words_add(&boot->block, "dtoverlay=" PAYLOAD);
	/* The Pi 3's headphone jack is on the PWM that the overlay takes. */
	if (pi_is(boot, "pi3"))
		words_add(&boot->block, "dtparam=audio=off");
	rehearse_ours(boot);
}

static void pi_take_overlays(struct reading *r, const char *key, char *value, const char *where)
{
	if (!strcmp(key, BLOCK_BEGIN)) {
		pi_take_ours(r);
	} else if (!strcasecmp(key, "dtparam")) {
		pi_set_parameters(r, value, where);
	} else if (!strcasecmp(key, "dtoverlay")) {
		const char *name = strsep(&value, ",:");

		pi_close_overlay(r);
		if (begins(name, "vc4-fkms"))
			die(STATUS_FAILED, "the firmware's display driver (vc4-fkms) cannot drive the panel: remove %s",
			    where);
		r->open = *name ? pi_load_overlay(r, name) : NULL;
		r->open_cause = *name ? where : NULL;
		pi_set_parameters(r, value, where);
	}
}

static void pi_rehearse_os(struct boot *boot)
{
	struct reading r = pi_names(boot, boot->config);
	char *stem = text("%s/%s%s", pi_folder(), r.os_prefix, r.tree ?: boot->board->trees);
	char *folder = dirname(text("%s", stem));
	struct words trees = trees_under(folder, strrchr(stem, '/') + 1);

	rehearse_base(boot, r.tree ? stem : boot_choose_tree(boot, &trees, folder));
	r.take = pi_take_overlays;
	pi_read(&r, boot->config, 0);
	pi_close_overlay(&r);
	if (!boot->block.count)
		pi_take_ours(&r);
}

static void pi_rehearse_debian(struct boot *boot)
{
	struct reading r = pi_names(boot, boot->config);
	struct words trees = kernel_trees(boot->release, r.tree ?: boot->board->trees);

	if (r.tree && !trees.count)
		die(STATUS_FAILED, "the board boots a tree of your own: remove %s; if kyocera-overlay made it, also run kyocera-overlay --forget",
		    r.tree_cause);

	rehearse_base(boot, r.tree ? trees.word[0] :
			    boot_choose_tree(boot, &trees, text("the kernel %s", boot->release)));
	rehearse_ours(boot);
	words_add(&boot->block, "[all]");
	words_add(&boot->block, "device_tree=" PAYLOAD ".dtb");
}

bool boot_find_pi(struct boot *boot)
{
	char *config = text("%s/config.txt", pi_folder());
	struct reading r;
	struct lines lines;

	lines_open(&lines, config);
	if (!boot->board->filter || !lines.file.data)
		return false;

	boot->crlf = true;
	boot->way_back = "delete our block from config.txt on its first partition";
	/* Debian regenerates config.txt for each kernel, and the file then names CUSTOM. */
	if (strstr(lines.file.data, CUSTOM)) {
		boot->method = "Debian's raspi-firmware";
		boot->config = rooted(CUSTOM);
		boot->payload = text("%s/" PAYLOAD ".dtb", pi_folder());
		boot->whole_tree = true;
		boot->command = rooted("/etc/kernel/postinst.d/z50-raspi-firmware");
		boot->receipt = config;
		boot->rehearse = pi_rehearse_debian;
		return true;
	}

	r = pi_names(boot, config);
	boot->method = "Raspberry Pi OS's config.txt";
	boot->config = config;
	boot->payload = pi_overlay_path(&r, PAYLOAD ".dtbo");
	boot->rehearse = pi_rehearse_os;

	return true;
}
