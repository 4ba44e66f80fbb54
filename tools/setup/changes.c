// SPDX-License-Identifier: GPL-2.0-only
/* Changes are made in the caller's order, which must leave a bootable board after each step. */

#include "changes.h"
#include "tree.h"

void changes_add(struct changes *c, const char *path, struct blob new, mode_t mode)
{
	struct blob old = file_read(path, TREE_MOST_BYTES);

	if (blob_same(old, new))
		return;

	c->file = need(reallocarray(c->file, c->count + 1, sizeof(*c->file)));
	c->file[c->count++] = (typeof(*c->file)) { path, old, new, mode };
}

void changes_command(struct changes *c, const char *command)
{
	c->command = command;
	c->before_command = c->count;
}

static __noreturn void changes_undo(const struct changes *c, int done, const char *why)
{
	bool ran = c->command && done >= c->before_command, whole = true;

	while (done--)
		whole &= !file_replace(c->file[done].path, c->file[done].old, c->file[done].mode);
	if (ran)
		command_run(c->command);

	die(STATUS_FAILED, "%s. %s", why,
	    whole ? "All changes were undone" :
		    "Some changes could not be undone: fix the cause, and run this again");
}

static void changes_write(const struct changes *c, int i, bool dry)
{
	const char *path = c->file[i].path;
	bool removes = !c->file[i].new.data;
	int error;

	if (dry) {
		printf("Would %s %s\n", removes ? "remove" : "write", path);
		return;
	}

	error = file_replace(path, c->file[i].new, c->file[i].mode);
	if (error)
		changes_undo(c, i, text("cannot write %s: %s%s", path, strerror(-error),
					error == -EACCES ? "; use sudo" : ""));
	printf("%s %s\n", removes ? "Removed" : "Wrote", path);
}

static void changes_run(const struct changes *c, bool dry)
{
	printf("%s %s\n", dry ? "Would run" : "Running", c->command);
	if (dry)
		return;

	if (!command_run(c->command))
		changes_undo(c, c->before_command, text("%s failed", c->command));
}

void changes_make(const struct changes *c, bool dry)
{
	int i;

	for (i = 0; i < c->before_command; i++)
		changes_write(c, i, dry);
	if (c->command)
		changes_run(c, dry);
	for (; i < c->count; i++)
		changes_write(c, i, dry);
}
