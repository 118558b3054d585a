"""Writes the difference between two trees in git's format, by path."""

import base64
import collections
import hashlib
import os
import zlib

from breezy import filters
from patiencediff import PatienceSequenceMatcher

from . import layout, status

Version = collections.namedtuple("Version", "mode data")

CONTEXT_LINES = 3
# As for git: a file is binary if there is a NUL this near its start, and so many bytes make a line.
BINARY_PROBE, BINARY_LINE = 8000, 52
NO_BLOB = "0" * 40


def diff(repo, start, end, to_disk, prefix, binary):
    if to_disk:
        repo.enter_context(repo.tree.lock_read())
    old = _RevisionSide(repo, repo.need(start))
    new = _DiskSide(repo) if to_disk else _RevisionSide(repo, repo.need(end))
    patch = []
    for path in sorted(layout.differences(old.entries, new.entries) | new.edited):
        before, after = old.version(path), new.version(path)
        changes_kind = before and after and before.mode[:2] != after.mode[:2]
        for pair in [(before, None), (None, after)] if changes_kind else [(before, after)]:
            if pair[0] != pair[1]:
                patch.extend(_file_patch(prefix + path, *pair, binary))
    return base64.b64encode(b"".join(patch))


def _version(content, read):
    if content and content.kind == "symlink":
        return Version("120000", os.fsencode(content.digest))
    if content and content.kind == "file":
        return Version("100755" if content.executable else "100644", read())
    return None


class _RevisionSide:
    edited = frozenset()

    def __init__(self, repo, revision):
        self._tree = repo.revision_tree(revision)
        self.entries = layout.entries(self._tree)

    def version(self, path):
        return _version(layout.content_of(self.entries.get(path)), lambda: self._tree.get_file_text(path))


class _DiskSide:
    """The basis, with the paths that the user changed since."""

    def __init__(self, repo):
        self._tree, self._disk = repo.tree, layout.Disk(repo.tree)
        self.entries = layout.entries(repo.revision_tree(repo.tree.last_revision()))
        self.edited = status.all_changed_paths(repo.tree)

    def version(self, path):
        def read():
            with open(self._disk.path(path), "rb") as file:
                return filters.filtered_input_file(file, self._disk.filters(path))[0].read()

        return _version(self._disk.content(path), read) if self._tree.is_versioned(path) else None


def _file_patch(path, before, after, binary):
    old_name, new_name = _quoted("a/" + path), _quoted("b/" + path)
    header = [f"diff --git {old_name} {new_name}"]
    if not before:
        header.append("new file mode " + after.mode)
    elif not after:
        header.append("deleted file mode " + before.mode)
    elif before.mode != after.mode:
        header += ["old mode " + before.mode, "new mode " + after.mode]
    if _blob_id(before) != _blob_id(after):
        same_mode = " " + after.mode if before and after and before.mode == after.mode else ""
        header.append(f"index {_blob_id(before)}..{_blob_id(after)}{same_mode}")

    old, new = before.data if before else b"", after.data if after else b""
    labels = old_name if before else "/dev/null", new_name if after else "/dev/null"
    body = []
    if old == new:
        pass
    elif b"\0" not in old[:BINARY_PROBE] + new[:BINARY_PROBE]:
        header += [f"{sign} {label}" + "\t" * (" " in label) for sign, label in zip(("---", "+++"), labels)]
        body = _hunks(_lines(old), _lines(new))
    elif binary:
        header += ["GIT binary patch", *_literal(new), *_literal(old)]
    else:
        header.append("Binary files {} and {} differ".format(*labels))
    return [os.fsencode("\n".join(header) + "\n"), *body]


def _quoted(name):
    escaped = "".join("\\" + c if c in '"\\' else f"\\{ord(c):03o}" if c < " " or c == "\x7f" else c for c in name)
    return name if escaped == name else f'"{escaped}"'


def _blob_id(version):
    return hashlib.sha1(b"blob %d\0" % len(version.data) + version.data).hexdigest() if version else NO_BLOB


def _lines(data):
    """Unlike splitlines, a lone carriage return ends no line."""
    *whole, last = data.split(b"\n")
    return [line + b"\n" for line in whole] + [last] * bool(last)


def _hunks(old, new):
    for group in PatienceSequenceMatcher(None, old, new).get_grouped_opcodes(CONTEXT_LINES):
        yield b"@@ -%s +%s @@\n" % (_span(group[0][1], group[-1][2]), _span(group[0][3], group[-1][4]))
        for kind, old_start, old_end, new_start, new_end in group:
            if kind == "equal":
                yield from _marked(b" ", old[old_start:old_end])
            else:
                yield from _marked(b"-", old[old_start:old_end])
                yield from _marked(b"+", new[new_start:new_end])


def _span(start, end):
    count = end - start
    return b"%d" % (start + 1) if count == 1 else b"%d,%d" % (start + bool(count), count)


def _marked(sign, lines):
    for line in lines:
        yield sign + line + (b"" if line.endswith(b"\n") else b"\n\\ No newline at end of file\n")


def _literal(data):
    yield f"literal {len(data)}"
    packed = zlib.compress(data)
    for start in range(0, len(packed), BINARY_LINE):
        chunk = packed[start : start + BINARY_LINE]
        length = chr(ord("A") + len(chunk) - 1 if len(chunk) <= 26 else ord("a") + len(chunk) - 27)
        yield length + base64.b85encode(chunk, pad=True).decode()
    yield ""


OPERATIONS = [diff]
