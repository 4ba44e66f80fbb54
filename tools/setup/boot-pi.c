// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Raspberry Pi's firmware, which reads config.txt. On Raspberry Pi OS it is given our
 * overlay. Debian's device trees have no symbols, so on Debian it is given a merged tree.
 */

#include <libgen.h>
#include <stdlib.h>

#include "extlinux.h"
#include "kernels.h"
#include "loaders.h"
#include "parameters.h"
#include "pi-config.h"
#include "pi-overlay.h"

#define CUSTOM		"/etc/default/raspi-firmware-custom"
#define KMS		"vc4-kms-v3d"

/* The state of one rehearsal. */
struct firmware {
	struct boot *boot;
	const struct pi_line *lines;
	const struct pi_line *kms;	/* the user's line that always loads KMS, or NULL */
	const struct pi_line *audio;	/* the line that has switched the audio on, or NULL */
	/*
	 * The last dtoverlay= is not applied yet, since later dtparam= lines may set its
	 * parameters. @open is NULL if that overlay cannot be applied.
	 */
	const struct pi_line *open_line;
	void *open;
};

static const char *pi_value(const struct pi_line *lines, const char *key, enum pi_when when,
			    const char *usual)
{
	const struct pi_line *line = pi_last(lines, key, when);

	return line ? line->value : usual;
}

/* Returns the path of @name among the overlays, at a boot that reads the lines up to @when. */
static char *pi_overlay_path(const struct pi_line *lines, enum pi_when when, const char *name)
{
	const char *prefix = pi_value(lines, "overlay_prefix", when, "overlays/");
	char *own = text("%s/%s%s", pi_folder(), pi_value(lines, "os_prefix", when, ""), prefix);

	/* The firmware takes overlays from under os_prefix only if there is a README among them. */
	if (!exists(text("%sREADME", own)))
		own = text("%s/%s", pi_folder(), prefix);

	return text("%s%s", own, name);
}

/* Returns the overlay that this model gets for @name, or NULL if the firmware gives it none. */
static const char *pi_map_overlay(const struct firmware *f, const char *name)
{
	const void *map = fdt_read(pi_overlay_path(f->lines, PI_ALWAYS, "overlay_map.dtb"));
	int node = map ? fdt_subnode_offset(map, 0, name) : -1;
	const char *platform = f->boot->board->platform;

	if (node < 0)
		return name;
	if (!fdt_getprop(map, node, platform, NULL))
		return fdt_stringlist_get(map, node, "renamed", 0, NULL);

	return fdt_stringlist_get(map, node, platform, 0, NULL) ?: name;
}

static void *pi_read_overlay(const struct firmware *f, const char *name)
{
	static const char * const endings[] = { ".dtbo", "", "-overlay.dtb" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(endings); i++) {
		const char *file = text("%s%s", name, endings[i]);
		const char *path = pi_overlay_path(f->lines, PI_ALWAYS, file);

		if (!exists(path) && strchr(name, '/'))
			path = text("%s/%s", pi_folder(), file);
		if (strstr(file, ".dtb") && exists(path))
			return fdt_read(path);
	}

	return NULL;
}

/* Returns the overlay @name, ready for its parameters; or says why not, and returns NULL. */
static void *pi_open_overlay(const struct firmware *f, const char *name, const char *where)
{
	const char *missing;
	void *overlay;

	name = pi_map_overlay(f, name);
	if (!name) {
		remark("the firmware skips %s: that overlay is not for this model", where);
		return NULL;
	}

	overlay = pi_read_overlay(f, name);
	if (!rehearse_admits(overlay, where))
		return NULL;
	if (pi_overlay_bind(overlay, f->boot->tree, &missing))
		return overlay;

	if (missing)
		remark("the firmware skips %s: the board's tree lacks the label %s", where,
		       printable(missing));
	else
		rehearse_merged(f->boot, NULL, where);

	return NULL;
}

static u64 claimed_pins(const struct boot *boot, const void *fdt)
{
	const struct claim *claim = claims_read(boot->board->header, fdt, NULL, NULL);
	u64 pins = 0;

	for (; claim; claim = claim->next)
		pins |= claim->pins;

	return pins;
}

/* A line that may not apply is followed if it takes pins, but not if it only frees some. */
static void pi_take_tree(struct boot *boot, void *fdt, const struct pi_line *line)
{
	if (fdt && line->when == PI_PERHAPS) {
		u64 before = claimed_pins(boot, boot->tree), after = claimed_pins(boot, fdt);

		if (before & ~after && !(after & ~before))
			return;
	}

	rehearse_merged(boot, fdt, line->where);
}

static void pi_close_overlay(struct firmware *f)
{
	if (f->open)
		pi_take_tree(f->boot, pi_overlay_merge(f->open, f->boot->tree), f->open_line);
	f->open = NULL;
}

/* The firmware also takes a pull's direction, and an octal number, where it wants a number. */
static const char *pi_plain_number(const char *setting)
{
	int length = strcspn(setting, "=");
	const char *value = setting + length;

	if (!strcmp(value, "=down") || !strcmp(value, "=up"))
		return text("%.*s=%d", length, setting, value[1] == 'u' ? 2 : 1);
	if (begins(value, "=0") && !value[1 + strspn(value + 1, "01234567")])
		return text("%.*s=%lu", length, setting, strtoul(value + 1, NULL, 8));

	return setting;
}

static void pi_set_parameter(struct firmware *f, const char *setting, const struct pi_line *line)
{
	bool own = f->open && parameter_known(f->open, setting);
	void *fdt = own ? f->open : fdt_copy(f->boot->tree, 1024);
	const char *why;

	if (!own && (!strcmp(setting, "audio") || begins(setting, "audio=")))
		f->audio = ends(setting, "=off") || ends(setting, "=0") ? NULL : line;
	/* The firmware ignores parameters that it does not know. */
	if (!parameter_known(fdt, setting))
		return;

	why = parameter_set(fdt, pi_plain_number(setting));
	if (why)
		remark("cannot follow '%s' in %s: %s", printable(setting), line->where, why);
	if (!own)
		pi_take_tree(f->boot, fdt, line);
}

static void pi_follow(struct firmware *f, const struct pi_line *line)
{
	char *list = text("%s", line->value);
	struct words settings;
	int i;

	if (!strcmp(line->key, "dtoverlay")) {
		const char *name = strsep(&list, ",:");

		pi_close_overlay(f);
		if (begins(name, "vc4-fkms"))
			die(STATUS_FAILED, "the firmware's display driver (vc4-fkms) cannot drive the panel: remove %s",
			    line->where);
		f->open_line = line;
		f->open = *name ? pi_open_overlay(f, name, line->where) : NULL;
	} else if (strcmp(line->key, "dtparam")) {
		return;
	}

	settings = words_split(list, ",");
	for (i = 0; i < settings.count; i++)
		pi_set_parameter(f, settings.word[i], line);
}

static void pi_follow_ours(struct firmware *f)
{
	static const struct pi_line kms = { "dtoverlay", KMS, "the overlay " KMS };
	struct boot *boot = f->boot;

	words_add(&boot->block, "[all]");
	/* On a Pi 5 the DPI port is a separate device, which does not need vc4. */
	if (!f->kms && !pi_is(boot, "pi5")) {
		words_add(&boot->block, "dtoverlay=" KMS);
		pi_follow(f, &kms);
	}
	pi_close_overlay(f);
	words_add(&boot->block, "dtoverlay=" PAYLOAD);
	/* The Pi 3's headphone jack is on the PWM that the overlay takes. */
	if (pi_is(boot, "pi3")) {
		words_add(&boot->block, "dtparam=audio=off");
		if (f->audio)
			words_add(&boot->losses,
				  text("the headphone jack, of %s", f->audio->where));
	}
	f->audio = NULL;
	rehearse_ours(boot);
}

/* Follows the lines of a normal boot. A merged tree has our overlay in it before the first. */
static void pi_follow_all(struct firmware *f)
{
	const struct pi_line *line;

	for (line = f->lines; line->key; line++) {
		if (!strcmp(line->key, BLOCK_BEGIN) && !f->boot->block.count)
			pi_follow_ours(f);
		else if (line->when <= PI_PERHAPS)
			pi_follow(f, line);
	}
	if (!f->boot->block.count)
		pi_follow_ours(f);
	pi_close_overlay(f);
}

static void pi_refuse(struct boot *boot, const struct pi_line *line, const char *why)
{
	if (line)
		words_add(&boot->obstacles, text("%s: remove %s", why, line->where));
}

/* On a Pi 4, the KMS overlay's parameter "composite" leaves this pixel valve off. */
static void pi_check_valve(const struct firmware *f)
{
	const struct node *node;

	for_each_node(node, f->boot->steps[f->boot->step_count - 1].tree)
		if (!node->enabled && ends(node_text(node, "compatible") ?: "", "-pixelvalve0"))
			words_add(&f->boot->obstacles,
				  text("the panel's port needs %s, which is off, as it is for composite video: leave 'composite' out of the parameters of %s",
				       printable(node->name), f->kms ? f->kms->where : KMS));
}

static void pi_check(const struct firmware *f)
{
	const struct pi_line *kernel = pi_last(f->lines, "kernel", PI_PERHAPS);
	const char *extlinux = extlinux_path(), *where;
	struct boot *boot = f->boot;

	if (!pi_is(boot, "pi5"))
		pi_check_valve(f);
	pi_refuse(boot, pi_switched_on(f->lines, "enable_dpi_lcd"),
		  "the firmware drives the panel's port for an earlier panel");
	pi_refuse(boot, pi_switched_on(f->lines, "boot_ramdisk"),
		  "the firmware reads its files from boot.img, and not from the boot partition");
	if (pi_is(boot, "pi3") && !boot->whole_tree)
		pi_refuse(boot, f->audio, "the headphone jack needs the panel's PWM");
	if (!kernel || !strstr(kernel->value, "u-boot"))
		return;
	if (extlinux && extlinux_tree(extlinux, &where))
		words_add(&boot->obstacles,
			  text("U-Boot replaces the firmware's tree: remove %s", where));
}

static struct firmware pi_start(struct boot *boot)
{
	struct firmware f = { boot, pi_config_read(boot, boot->config) };
	const struct pi_line *line;

	for (line = f.lines; line->key; line++)
		if (line->when == PI_ALWAYS && !strcmp(line->key, "dtoverlay") &&
		    begins(line->value, KMS))
			f.kms = line;
	boot->held = pi_held_pins(boot, f.lines);

	return f;
}

/*
 * The firmware's own trees are named bcm27*, and mainline's, which may lie beside them, bcm28*.
 * A model that has no tree of its own, such as the Pi 3 A+, boots that of its SoC's model B.
 */
static const char *pi_own_tree(const struct firmware *f, const char *stem)
{
	static const char * const model_b[][2] = {
		{ "pi3+", "710-rpi-3-b-plus" }, { "pi3", "710-rpi-3-b" },
		{ "pi4", "711-rpi-4-b" }, { "pi5", "712-rpi-5-b" },
	};
	const char *folder = dirname(text("%s", stem)), *start = strrchr(stem, '/') + 1;
	struct words all = trees_under(folder, start);
	struct words own = trees_under(folder, text("%s7", start));
	const char *path = boot_match_tree(f->boot, &own);
	unsigned int i;

	if (pi_switched_on(f->lines, "upstream_kernel"))
		return boot_choose_tree(f->boot, &all, folder);

	for (i = 0; !path && i < ARRAY_SIZE(model_b); i++)
		if (pi_is(f->boot, model_b[i][0]) && exists(text("%s%s.dtb", stem, model_b[i][1])))
			path = text("%s%s.dtb", stem, model_b[i][1]);

	return path ?: boot_choose_tree(f->boot, &all, folder);
}

static void pi_tell_other_boots(const struct firmware *f)
{
	static const char * const files[] = { "tryboot.txt", "autoboot.txt" };
	const struct pi_line *prefix = pi_last(f->lines, "os_prefix", PI_TRYBOOT);
	unsigned int i;

	if (prefix && prefix->when != PI_ALWAYS)
		remark("some boots, such as a new kernel's tryboot, take their overlays from another folder (%s): whenever that folder is made anew, run 'sudo kyocera-setup --refresh' before you reboot",
		       prefix->where);
	for (i = 0; i < ARRAY_SIZE(files); i++)
		if (exists(text("%s/%s", pi_folder(), files[i])))
			remark("%s/%s can make the firmware read another config.txt, which is not set up for the panel",
			       pi_folder(), files[i]);
}

static void pi_rehearse_os(struct boot *boot)
{
	struct firmware f = pi_start(boot);
	const char *tree = pi_value(f.lines, "device_tree", PI_PERHAPS, NULL);
	const char *prefix = pi_value(f.lines, "os_prefix", PI_ALWAYS, "");
	const char *stem = text("%s/%s%s", pi_folder(), prefix, tree ?: boot->board->trees);

	if (tree && !*tree)
		die(STATUS_FAILED, "the firmware gives the kernel no device tree: remove %s",
		    pi_last(f.lines, "device_tree", PI_PERHAPS)->where);

	rehearse_base(boot, tree ? stem : pi_own_tree(&f, stem));
	pi_follow_all(&f);
	pi_check(&f);
	pi_tell_other_boots(&f);
}

static void pi_rehearse_debian(struct boot *boot)
{
	struct firmware f = pi_start(boot);
	const struct pi_line *tree = pi_last(f.lines, "device_tree", PI_PERHAPS);
	const struct pi_line *block = pi_last(f.lines, BLOCK_BEGIN, PI_ALWAYS);
	struct words trees = kernel_trees(boot->release, tree ? tree->value : boot->board->trees);

	if (tree && !trees.count)
		die(STATUS_FAILED, "the board boots a tree of your own: remove %s; if kyocera-overlay made it, also run kyocera-overlay --forget",
		    tree->where);
	if (tree && block && tree > block)
		pi_refuse(boot, tree, "a later line undoes our block");

	rehearse_base(boot, tree ? trees.word[0] :
			    boot_choose_tree(boot, &trees, text("the kernel %s", boot->release)));
	rehearse_ours(boot);
	words_add(&boot->block, "[all]");
	words_add(&boot->block, "device_tree=" PAYLOAD ".dtb");
	pi_follow_all(&f);
	pi_check(&f);
}

static void pi_find_os(struct boot *boot, const char *config)
{
	const struct pi_line *lines = pi_config_read(boot, config);
	const struct pi_line *prefix = pi_last(lines, "os_prefix", PI_TRYBOOT);
	enum pi_when when;

	boot->method = "Raspberry Pi OS's config.txt";
	boot->config = config;
	boot->payload = pi_overlay_path(lines, PI_ALWAYS, PAYLOAD ".dtbo");
	boot->rehearse = pi_rehearse_os;

	/* Ubuntu puts a new kernel in the folder for tryboot, and renames that once it boots. */
	boot->late_hook = prefix && prefix->when == PI_TRYBOOT;
	for (when = PI_PERHAPS; when <= PI_TRYBOOT; when++) {
		char *copy = pi_overlay_path(lines, when, PAYLOAD ".dtbo");
		const char *start = pi_value(lines, "os_prefix", when, "");
		char *kernel = text("%s/%skernel", pi_folder(), start);

		if (!exists(dirname(kernel)) || !exists(dirname(text("%s", copy))))
			continue;
		if (strcmp(copy, boot->payload) && !words_have(&boot->copies, copy))
			words_add(&boot->copies, copy);
	}
}

bool boot_find_pi(struct boot *boot)
{
	char *config = text("%s/config.txt", pi_folder());
	char *merged = text("%s/" PAYLOAD ".dtb", pi_folder());
	struct lines lines;

	lines_open(&lines, config);
	if (!boot->board->filter || !lines.file.data)
		return false;

	/* Raspberry Pi OS leaves a note in /boot/config.txt that says where the real file is. */
	if (!ends(config, "/firmware/config.txt") &&
	    blob_has(lines.file, "moved to /boot/firmware/config.txt"))
		die(STATUS_FAILED, "the boot partition is not mounted: run 'sudo mount /boot/firmware', and then this again. Nothing was changed");

	boot->crlf = true;
	boot->way_back = "delete our block from config.txt on its first partition";
	/*
	 * Debian regenerates config.txt for each kernel, and the file then names CUSTOM. It is
	 * empty if that was interrupted.
	 */
	if (!blob_has(lines.file, CUSTOM) && (lines.file.size || !exists(merged))) {
		pi_find_os(boot, config);
		return true;
	}

	boot->method = "Debian's raspi-firmware";
	boot->config = rooted(CUSTOM);
	boot->optional = true;
	boot->payload = merged;
	boot->whole_tree = true;
	boot->command = rooted("/etc/kernel/postinst.d/z50-raspi-firmware");
	boot->receipt = config;
	boot->rehearse = pi_rehearse_debian;

	return true;
}
