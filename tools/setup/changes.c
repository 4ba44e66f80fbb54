// SPDX-License-Identifier: GPL-2.0-only
/* The order is the caller's: it must leave a board that boots after each step. */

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
	    whole ? "All is as it was" : "Not all could be put back: mend that, and run this again");
}

void changes_make(const struct changes *c, bool dry)
{
	int i, error;

	for (i = 0; i <= c->count; i++) {
		if (c->command && i == c->before_command) {
			printf("%s %s\n", dry ? "Would run" : "Running", c->command);
			if (!dry && !command_run(c->command))
				changes_undo(c, i, text("%s failed", c->command));
		}
		if (i == c->count)
			break;

		error = dry ? 0 : file_replace(c->file[i].path, c->file[i].new, c->file[i].mode);
		if (error)
			changes_undo(c, i, text("cannot write %s: %s%s", c->file[i].path,
						strerror(-error),
						error == -EACCES ? "; use sudo" : ""));
		printf("%s %s\n", c->file[i].new.data ? dry ? "Would write" : "Wrote" :
							dry ? "Would remove" : "Removed",
		       c->file[i].path);
	}
}
