// SPDX-License-Identifier: GPL-2.0-only
/* Knows where Debian and its relatives put kernels, and how they name their packages. */

#include <ctype.h>

#include "kernels.h"
#include "pi-config.h"

#define MOST_LIST_BYTES	(64 << 20)
#define MOST_DEPTH	3
#define IMAGE		"linux-image-"
#define BEAGLE_IMAGE	"bbb.io-kernel-"
#define OLDEST		"6.1"

/* A release's flavour is what follows its version and ABI: armmp, rt-arm64, rpi-v8. */
static const char *kernel_flavour(const char *release)
{
	const char *dash = strchr(release, '-');

	while (dash && (isdigit(dash[1]) || (begins(dash, "-rpi") && isdigit(dash[4]))))
		dash = strchr(dash + 1, '-');

	return dash ? dash + 1 : "";
}

const char *kernel_next(void)
{
	char *running = file_read(rooted("/proc/sys/kernel/osrelease"), 256).data;
	struct words all = folder_list(rooted("/lib/modules"));

	if (!running)
		die(STATUS_FAILED, "cannot tell which kernel runs: is /proc mounted?");
	running[strcspn(running, "\n")] = '\0';

	/* A removed kernel leaves its folder in /lib/modules behind, but not modules.builtin. */
	while (all.count--)
		if (!strcmp(kernel_flavour(all.word[all.count]), kernel_flavour(running)) &&
		    exists(rooted("/lib/modules/%s/modules.builtin", all.word[all.count])))
			return all.word[all.count];

	return running;
}

static void find_trees(struct words *found, const char *folder, const char *start, int depth)
{
	struct words names = folder_list(folder);
	int i;

	for (i = 0; i < names.count; i++) {
		char *path = text("%s/%s", folder, names.word[i]);

		if (!ends(path, ".dtb") && depth)
			find_trees(found, path, start, depth - 1);
		else if (ends(path, ".dtb") && begins(names.word[i], start))
			words_add(found, path);
	}
}

struct words trees_under(const char *folder, const char *start)
{
	struct words found = { };

	find_trees(&found, folder, start, 0);

	return found;
}

struct words kernel_trees(const char *release, const char *start)
{
	struct words found = { };

	find_trees(&found, rooted("/usr/lib/" IMAGE "%s", release), start, MOST_DEPTH);
	find_trees(&found, rooted("/usr/lib/modules/%s/dtb", release), start, MOST_DEPTH);

	return found;
}

const char *kernel_newest_tree(const char *name)
{
	struct words releases = folder_list(rooted("/usr/lib/modules"));
	struct words folders = folder_list(rooted("/usr/lib"));
	const char *newest = NULL, *tree = NULL;
	int i;

	for (i = 0; i < folders.count; i++)
		if (begins(folders.word[i], IMAGE))
			words_add(&releases, folders.word[i] + strlen(IMAGE));

	for (i = 0; i < releases.count; i++) {
		struct words found = kernel_trees(releases.word[i], name);

		if (found.count && (!newest || strverscmp(releases.word[i], newest) > 0)) {
			newest = releases.word[i];
			tree = found.word[0];
		}
	}

	return tree;
}

static bool kernel_has(const char *release, const char *module)
{
	static const char * const lists[] = { "modules.dep", "modules.builtin" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lists); i++) {
		struct blob list = file_read(rooted("/lib/modules/%s/%s", release, lists[i]),
					     MOST_LIST_BYTES);

		if (list.data && strstr(list.data, text("/%s.ko", module)))
			return true;
	}

	return false;
}

/*
 * Returns a line for each installed package: its name, architecture and pre-dependencies, each
 * followed by a blank.
 */
static struct words packages_list(void)
{
	static const char state[] = "installed ";
	FILE *list = popen("DPKG_ROOT=$KYOCERA_ROOT dpkg-query 2>/dev/null -Wf '${db:Status-Status} ${Package} ${Architecture} ${Pre-Depends} \\n'",
			   "r");
	struct words packages = { };
	char *line = NULL;
	size_t size;

	if (!list)
		die(STATUS_FAILED, "cannot run dpkg-query: %s", strerror(errno));

	while (getline(&line, &size, list) > 0)
		if (begins(line, state))
			words_add(&packages, text("%s", line + strlen(state)));
	pclose(list);

	return packages;
}

/* The line of the first package that begins with @start and holds @part; or NULL. */
static const char *package_with(const char *start, const char *part)
{
	static struct words packages;
	int i;

	if (!packages.count)
		packages = packages_list();

	for (i = 0; i < packages.count; i++)
		if (begins(packages.word[i], start) && strstr(packages.word[i], part))
			return packages.word[i];

	return NULL;
}

static bool installed(const char *name)
{
	return package_with(text("%s ", name), "");
}

/*
 * Returns the series, such as 6.12-bone, of the BeagleBoard.org metapackage that installed
 * @release and will install its successors; or NULL.
 */
static const char *beagle_series(const char *release)
{
	const char *found = package_with(BEAGLE_IMAGE, text(" " IMAGE "%s ", release));

	if (!found)
		return NULL;
	found += strlen(BEAGLE_IMAGE);

	return text("%.*s", (int)strcspn(found, " "), found);
}

/* Returns the metapackage for later kernels' headers, or NULL if none installs later kernels. */
static const char *later_headers(const char *release)
{
	const char *flavour = kernel_flavour(release), *series = beagle_series(release);

	if (series)
		return text("bbb.io-headers-%s", series);

	return installed(text(IMAGE "%s", flavour)) ? text("linux-headers-%s", flavour) : NULL;
}

/* A Pi that is told to boot a 32-bit kernel, and has none for its SoC, does not boot at all. */
static const char *pi_32_bit_advice(void)
{
	struct blob board = file_read(rooted("/proc/device-tree/compatible"), 1024);
	const char *image = blob_has(board, "bcm2711") ? "kernel7l.img" : "kernel7.img";
	const char *config = file_read(text("%s/config.txt", pi_folder()), MOST_LIST_BYTES).data;
	struct words lines = words_split(config, " \t\r\n");
	bool lacks_image = exists(text("%s/kernel8.img", pi_folder())) &&
			   !exists(text("%s/%s", pi_folder(), image));

	if (blob_has(board, "bcm2712") || lacks_image)
		return "install the 64-bit system: this one has no 32-bit kernel for the board";
	if (words_have(&lines, "arm_64bit=0") && !words_have(&lines, "arm_64bit=1"))
		return "reboot into the 32-bit kernel that config.txt asks for, and run this again";

	return PI_OS_32_BIT_ADVICE;
}

static const char *headers_advice(const char *release)
{
	const char *flavour = kernel_flavour(release), *series = beagle_series(release);

	if ((!strcmp(flavour, "rpi-v8") || !strcmp(flavour, "rpi-2712")) &&
	    package_with("dpkg armhf ", ""))
		return text("32-bit Raspberry Pi OS has no headers for %s, so %s", release,
			    pi_32_bit_advice());
	/* Only the -bone series have a metapackage for their headers. */
	if (series && !strstr(series, "-bone"))
		return text("install linux-headers-%s and kyocera-panels-dkms, and each new kernel's headers by hand; or move to bbb.io-kernel-6.12-bone and bbb.io-headers-6.12-bone",
			    release);

	return text("install %s and kyocera-panels-dkms",
		    later_headers(release) ?: text("linux-headers-%s", release));
}

static const char *module_advice(const char *release)
{
	const char *own = text("linux-headers-%s", release), *later = later_headers(release);

	if (strverscmp(release, OLDEST) < 0)
		return text("the modules need Linux " OLDEST " or later, so install a newer kernel and its headers%s",
			    beagle_series(release) ?
			    ", such as bbb.io-kernel-6.12-bone and bbb.io-headers-6.12-bone" : "");
	if (!installed("kyocera-panels-dkms"))
		return headers_advice(release);
	if (installed(own) || exists(rooted("/lib/modules/%s/build", release)))
		return text("its headers are installed, so run 'sudo dkms autoinstall -k %s' and read why the build fails",
			    release);
	if (later && installed(later))
		return text("%s has not brought this kernel's headers, so install %s", later, own);

	return headers_advice(release);
}

const char *kernel_lacks(const char *release, bool stn)
{
	const char *module;

	if (!kernel_has(release, "panel-kyocera"))
		module = "panel-kyocera";
	else if (stn && !kernel_has(release, "kyocera-stn-dpi"))
		module = "kyocera-stn-dpi";
	else
		return NULL;

	return text("the kernel that will boot, %s, lacks the module %s: %s", release, module,
		    module_advice(release));
}

const char *later_kernels_lack(const char *release)
{
	const char *headers = later_headers(release);

	if (!folder_list(rooted("/var/lib/dkms/kyocera-panels")).count)
		return text("nothing builds the modules for the next kernel: %s",
			    headers_advice(release));
	if (headers && !installed(headers))
		return text("the next kernel will come without its headers, and so get no modules: %s",
			    headers_advice(release));

	return NULL;
}
