// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changes are made in the caller's order, which must leave a bootable board after each step.
 * They are undone in the reverse order, so an undo that stops halfway leaves such a board too.
 */

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>

#include "changes.h"
#include "tree.h"

/* The lock is on the root folder, which always exists, and ends with the process. */
void changes_lock(bool wait)
{
	int root = open(rooted("/"), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (!flock(root, LOCK_EX | LOCK_NB) || errno != EWOULDBLOCK)
		return;
	if (!wait)
		die(STATUS_FAILED, "another kyocera-setup is running, and has locked %s: run this again when it has ended. Nothing was changed",
		    rooted("/"));

	remark("waiting for another kyocera-setup to end");
	flock(root, LOCK_EX);
}

static void changes_append(struct changes *c, struct change change)
{
	words_add(&c->paths, change.path);
	if (blob_same(change.old, change.new))
		return;

	c->file = need(reallocarray(c->file, c->count + 1, sizeof(*c->file)));
	c->file[c->count++] = change;
}

void changes_edit(struct changes *c, const char *path, struct blob old, struct blob new,
		  mode_t mode)
{
	changes_append(c, (struct change) { path, old, new, old, mode });
}

void changes_add(struct changes *c, const char *path, struct blob new, mode_t mode)
{
	changes_edit(c, path, file_read(path, TREE_MOST_BYTES), new, mode);
}

void changes_add_tree(struct changes *c, const char *path, struct blob new)
{
	struct change change = { path, file_read(path, TREE_MOST_BYTES), new, .mode = 0644 };

	/* An undo runs the command again, which would pass a damaged tree on to the boot loader. */
	if (fdt_read(path))
		change.undone = change.old;
	changes_append(c, change);
}

void changes_command(struct changes *c, const char *command, const char *receipt)
{
	c->command = command;
	c->receipt = receipt;
	c->old_receipt = file_read(receipt, TREE_MOST_BYTES);
	c->before_command = c->count;
}

bool changes_any(const struct changes *c)
{
	return c->count || c->command;
}

/* Undoes the changes from @first up to, but not including, @end. Stops at a failure. */
static bool undo_files(const struct changes *c, int first, int end)
{
	while (end-- > first) {
		const struct change *change = &c->file[end];

		if (file_holds(change->path, change->old))
			continue;
		if (file_swap(change->path, &change->new, change->undone, change->mode))
			return false;
	}

	return true;
}

/*
 * The command's input is the file just before it. That is put back and passed on before the
 * earlier files are undone, because the boot loader's file may still name one of those.
 */
static bool undo(const struct changes *c, int end, bool command_ran)
{
	int input = MAX(c->before_command - 1, 0);

	if (!command_ran)
		return undo_files(c, 0, end);

	if (!undo_files(c, input, end))
		return false;
	if (!command_run(c->command) && !file_holds(c->receipt, c->old_receipt))
		return false;

	return undo_files(c, 0, input);
}

static __noreturn void give_up(const struct changes *c, int end, bool command_ran, const char *why)
{
	die(STATUS_FAILED, "%s. %s", why,
	    undo(c, end, command_ran) ? "All changes were undone" :
	    "Some changes could not be undone: fix the cause, and run this again");
}

static void changes_write(const struct changes *c, int i, bool dry)
{
	bool command_ran = c->command && i >= c->before_command;
	const struct change *change = &c->file[i];
	int error;

	if (dry) {
		printf("Would %s %s\n", change->new.data ? "write" : "remove", change->path);
		return;
	}

	error = file_swap(change->path, &change->old, change->new, change->mode);
	if (error == -ESTALE)
		give_up(c, i, command_ran,
			text("%s was changed by another program meanwhile, and is left as that saved it: run this again",
			     change->path));
	if (error)
		give_up(c, i + 1, command_ran,
			text("cannot write %s: %s%s", change->path, strerror(-error),
			     error == -EACCES ? "; use sudo" : ""));
	printf("%s %s\n", change->new.data ? "Wrote" : "Removed", change->path);
}

static void changes_run(const struct changes *c, bool dry)
{
	printf("%s %s\n", dry ? "Would run" : "Running", c->command);
	if (dry)
		return;

	if (!command_run(c->command))
		give_up(c, c->before_command, true, text("%s failed", c->command));
}

void changes_make(const struct changes *c, bool dry)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGPIPE, SIGTERM };
	int i;

	/*
	 * From here on the run finishes, despite Ctrl-C or a lost terminal. The command inherits
	 * this, since it may not replace its own file atomically.
	 */
	for (i = 0; !dry && i < (int)ARRAY_SIZE(signals); i++)
		signal(signals[i], SIG_IGN);
	for (i = 0; !dry && i < c->paths.count; i++)
		file_sweep(c->paths.word[i]);

	for (i = 0; i < c->before_command; i++)
		changes_write(c, i, dry);
	if (c->command)
		changes_run(c, dry);
	for (; i < c->count; i++)
		changes_write(c, i, dry);
}
