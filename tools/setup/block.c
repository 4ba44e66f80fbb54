// SPDX-License-Identifier: GPL-2.0-only
/*
 * Removing the block restores the original file. If the file was empty, or its last line had no
 * line end, the block's last marker says so.
 */

#include <strings.h>

#include "block.h"
#include "plain.h"

#define MOST_BYTES	(256 << 10)
#define FIRST_LINE	BLOCK_BEGIN ": it rewrites this block, and --remove takes it out"
#define WAS_OPEN	": it added a line end before this block"
#define WAS_EMPTY	": the file was empty before"

/* A file, taken apart. */
struct parts {
	const char *before, *after;
	const char *note;	/* what follows BLOCK_END; NULL if there is no block */
	struct words ours, users;	/* the lines between the markers */
	bool in_section;	/* the last [filter] before the block is not [all] */
	bool section_ends;	/* what follows the block is [all], or only comments */
	bool glued;		/* the user's text follows the last marker on its line */
};

static bool is_our_line(const char *line)
{
	static const char * const fixed[] = {
		"[all]", "dtoverlay=vc4-kms-v3d", "dtparam=audio=off",
		"enable_uboot_overlays=1", "disable_uboot_overlay_video=1",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(fixed); i++)
		if (!strcmp(line, fixed[i]))
			return true;

	return !*line || begins(line, BLOCK_BEGIN) || begins(line, BLOCK_END) ||
	       strstr(line, PAYLOAD);
}

void lines_open(struct lines *lines, const char *path)
{
	struct blob file = file_read(path, MOST_BYTES);

	if (file.data && strlen(file.data) != file.size)
		die(STATUS_FAILED, "%s has a zero byte at offset %zu, as UTF-16 has; allowed: plain text, so save it as UTF-8",
		    path, strlen(file.data));

	*lines = (struct lines) { path, file, .next = byte_order_mark(file.data ?: "") };
}

bool lines_next(struct lines *lines)
{
	const char *start;
	size_t length;

	if (lines->in_block && begins(lines->line, BLOCK_END))
		lines->in_block = false;
	if (lines->next == lines->file.size) {
		if (lines->in_block)
			die(STATUS_FAILED, "%s has '%s' without '%s': put that line back, or delete the block",
			    lines->path, BLOCK_BEGIN, BLOCK_END);
		return false;
	}

	lines->at = lines->next;
	start = lines->file.data + lines->at;
	if (!lines->number || strchr("\r\n", start[-1]))
		lines->number++;
	start += strspn(start, " \t");
	length = strcspn(start, "\r\n");
	lines->next = start - lines->file.data + length +
		      (begins(start + length, "\r\n") ? 2 : !!start[length]);
	/*
	 * Earlier versions could end the file with the marker and no line end. What the user has
	 * appended to that since is a line of its own.
	 */
	if (begins(start, BLOCK_END) && !strchr(": \t\r\n", start[strlen(BLOCK_END)])) {
		length = strlen(BLOCK_END);
		lines->next = start - lines->file.data + length;
	}
	while (length && strchr(" \t", start[length - 1]))
		length--;
	lines->line = text("%.*s", (int)length, start);

	if (begins(lines->line, lines->in_block ? BLOCK_BEGIN : BLOCK_END))
		die(STATUS_FAILED, "%s has no partner, but each BEGIN needs one END: delete what is left of that block",
		    lines_where(lines));
	lines->in_block |= begins(lines->line, BLOCK_BEGIN);
	lines->ours = lines->in_block && is_our_line(lines->line);

	return true;
}

char *lines_where(const struct lines *lines)
{
	return text("line %u of %s, '%s'", lines->number, lines->path, printable(lines->line));
}

static bool ends_line(const char *string)
{
	return ends(string, "\n") || ends(string, "\r");
}

bool block_present(const char *path)
{
	return blob_has(file_read(path, MOST_BYTES), BLOCK_BEGIN);
}

static void note_users_line(struct parts *parts, const struct lines *lines, bool *followed)
{
	bool is_all = !strncasecmp(lines->line, "[all]", strlen("[all]"));

	if (lines->in_block)
		words_add(&parts->users, lines->line);
	if (!*lines->line || *lines->line == '#')
		return;

	if (!lines->in_block && !parts->note) {
		if (*lines->line == '[')
			parts->in_section = !is_all;
	} else if (!*followed) {
		parts->section_ends = is_all;
		*followed = true;
	}
}

static struct parts take_apart(struct lines *lines)
{
	const char *all = lines->file.data ?: "";
	struct parts parts = { all, "", .section_ends = true };
	bool followed = false;

	while (lines_next(lines)) {
		if (!lines->ours) {
			note_users_line(&parts, lines, &followed);
		} else if (begins(lines->line, BLOCK_BEGIN)) {
			if (parts.note)
				die(STATUS_FAILED, "%s begins a second block: delete one",
				    lines_where(lines));
			parts.before = text("%.*s", (int)lines->at, all);
		} else if (begins(lines->line, BLOCK_END)) {
			parts.after = all + lines->next;
			parts.note = lines->line + strlen(BLOCK_END);
			if (strchr("\r\n", parts.after[-1]))
				continue;
			parts.note = WAS_OPEN;
			parts.glued = *parts.after;
		} else {
			words_add(&parts.ours, lines->line);
		}
	}

	return parts;
}

static char *lines_join(const struct words *lines, const char *eol)
{
	return text("%s%s", words_join(lines, eol), lines->count ? eol : "");
}

struct blob block_put(struct lines lines, const struct words *body, bool crlf)
{
	struct parts parts = take_apart(&lines);
	const char *eol = crlf && blob_has(lines.file, "\r\n") ? "\r\n" : "\n";
	bool open = parts.before[byte_order_mark(parts.before)] && !ends_line(parts.before);

	if (!parts.users.count && !parts.glued &&
	    !strcmp(lines_join(&parts.ours, eol), lines_join(body, eol)))
		return lines.file;

	if (open)
		parts.note = WAS_OPEN;
	else if (lines.file.data && !lines.file.size)
		parts.note = WAS_EMPTY;

	return blob_of(text("%s%s" FIRST_LINE "%s%s" BLOCK_END "%s%s%s%s", parts.before,
			    open ? eol : "", eol, lines_join(body, eol), parts.note ?: "", eol,
			    lines_join(&parts.users, eol), parts.after));
}

struct blob block_remove(struct lines lines, bool optional)
{
	struct parts parts = take_apart(&lines);
	const char *eol = blob_has(lines.file, "\r\n") ? "\r\n" : "\n";
	char *after = text("%s%s", lines_join(&parts.users, eol), parts.after);
	int length = strlen(parts.before);

	if (!parts.note)
		return lines.file;

	/* Without the block's [all], the lines after it would fall under the filter before it. */
	if (parts.in_section && !parts.section_ends && words_have(&parts.ours, "[all]"))
		after = text("[all]%s%s", eol, after);
	if (!*after && !strcmp(parts.note, WAS_OPEN) && ends(parts.before, "\n"))
		length -= ends(parts.before, "\r\n") ? 2 : 1;
	if (!length && !*after && optional && strcmp(parts.note, WAS_EMPTY))
		return (struct blob) { };

	return blob_of(text("%.*s%s", length, parts.before, after));
}
