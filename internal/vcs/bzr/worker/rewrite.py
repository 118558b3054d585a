"""Gives chosen paths of a working tree new content, and touches no other.

Breezy's own update merges: it leaves conflicts and .moved files, carries unversioned files and
nested trees along with a renamed directory, and parks files in limbo while it works. Here each
file is replaced in one step, so that after a crash every path holds its old or its new content.
"""

import contextlib
import os
import posixpath

from breezy import filters
from breezy.bzr import dirstate, generate_ids, inventory
from breezy.revision import NULL_REVISION

from . import layout
from .layout import DIRECTORY, is_leaf


class Rewrite:
    """Takes the paths of wanted to the Content given there, or removes them."""

    def __init__(self, repo, wanted):
        self._repo = repo
        self._disk = layout.Disk(repo.tree)
        self.wanted = wanted
        self.found = {path: self._disk.content(path) for path in wanted}
        self._forget_case_twins()
        self.pending = sorted(p for p in wanted if not self._disk.same(self.found[p], wanted[p]))

    def _forget_case_twins(self):
        """Where letter case does not count, a file that is renamed from A to a seems to be there twice."""
        leaving = {p.casefold(): p for p, content in self.wanted.items() if content is None and self.found[p]}
        for path, content in self.wanted.items():
            twin = leaving.get(path.casefold())
            if twin and content and self.found[path] and os.path.samestat(self._stat(path), self._stat(twin)):
                self.found[path] = None

    def _stat(self, path):
        return os.lstat(self._disk.path(path))

    def holds(self, path, *contents):
        return any(self._disk.same(self.found[path], content) for content in contents)

    def bystanders(self):
        """The files outside wanted, and the nested repositories, that are where something must go."""
        found = set()
        for path in self.pending:
            if self.wanted[path] is None:
                continue
            for parent in layout.parents(path):
                if not self._disk.is_directory(parent):
                    if parent not in self.wanted and self._disk.content(parent):
                        found.add(parent)
                    break
                if self._disk.is_repository(parent):
                    found.add(parent + "/")
                    break
            if self.found[path] == DIRECTORY:
                found.update(self._inhabitants(path))
        return found

    def _inhabitants(self, directory):
        if self._disk.is_repository(directory):
            yield directory + "/"
            return
        for path in self._disk.children(directory):
            if self._disk.is_directory(path):
                yield from self._inhabitants(path)
            elif path not in self.wanted:
                yield path

    def write(self, revision_tree, saved=None):
        """Files come from saved where it has them, and otherwise from revision_tree."""
        for path in reversed(self.pending):
            self._clear(path)
        from_revision = []
        for path in self.pending:
            content = self.wanted[path]
            if content is None:
                continue
            self._make_directories(layout.parents(path) + ([path] if content == DIRECTORY else []))
            if content.kind == "symlink":
                with self._replacing(path) as temporary:
                    os.symlink(content.digest, temporary)
            elif content.kind == "file" and saved and path in saved.contents:
                with self._replacing(path) as temporary:
                    saved.copy_out(path, temporary)
            elif content.kind == "file":
                from_revision.append((path, path))
        for path, chunks in revision_tree.iter_files_bytes(from_revision):
            self._write_file(path, chunks, revision_tree)

    def _clear(self, path):
        found, wanted = self.found[path], self.wanted[path]
        if is_leaf(found) and not is_leaf(wanted):
            os.unlink(self._disk.path(path))
        elif found == DIRECTORY and is_leaf(wanted):
            for directory, _, _ in os.walk(self._disk.path(path), topdown=False):
                os.rmdir(directory)
        elif found == DIRECTORY and not self._disk.children(path):
            os.rmdir(self._disk.path(path))

    def _make_directories(self, paths):
        for path in paths:
            if not self._disk.is_directory(path):
                os.mkdir(self._disk.path(path))

    def _write_file(self, path, chunks, revision_tree):
        context = filters.ContentFilterContext(path, revision_tree)
        chunks = filters.filtered_output_bytes(chunks, self._disk.filters(path), context)
        flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
        mode = 0o777 if self.wanted[path].executable else 0o666
        with self._replacing(path) as temporary, open(os.open(temporary, flags, mode), "wb") as file:
            file.writelines(chunks)

    @contextlib.contextmanager
    def _replacing(self, path):
        temporary = self._repo.control_path("checkout", "scmproj-new")
        with contextlib.suppress(FileNotFoundError):
            os.unlink(temporary)
        yield temporary
        os.replace(temporary, self._disk.path(path))


def write_state(repo, revision, working, overrides):
    """Makes revision the tree's basis, in one step. The tree itself must not be locked.

    The inventory becomes working with overrides on top; both map paths to entries, or to None.
    """
    temporary = repo.control_path("checkout", "scmproj-dirstate")
    with contextlib.suppress(FileNotFoundError):
        os.unlink(temporary)
    parents = [] if revision == NULL_REVISION else [(revision, repo.revision_tree(revision))]
    state = dirstate.DirState.initialize(temporary)
    try:
        state.set_state_from_scratch(_inventory(working, overrides), parents, [])
        state.save()
    finally:
        state.unlock()
    os.replace(temporary, repo.control_path("checkout", "dirstate"))


def _inventory(working, overrides):
    entries = {path: entry for path, entry in {**working, **overrides}.items() if entry}
    entries.setdefault("", working[""])
    # An id that the user's rename left at a second path stays with the revision's path.
    owners = {entry.file_id: path for path, entry in entries.items()}
    owners.update({entry.file_id: path for path, entry in overrides.items() if entry})
    result, ids = inventory.Inventory(root_id=None), {}

    def add(path):
        """Adds path and the directories above it, and returns its id if it can have children."""
        if path not in ids:
            parent, name = posixpath.split(path)
            parent_id = add(parent) if path else None
            if path and not parent_id:
                return None
            # A directory that the revision dropped stays versioned for the files added in it.
            entry = entries.get(path) or working.get(path)
            keeps_id = entry and owners.setdefault(entry.file_id, path) == path
            file_id = entry.file_id if keeps_id else generate_ids.gen_file_id(name)
            made = inventory.make_entry(entry.kind if path in entries else "directory", name, parent_id, file_id)
            if made.kind == "file":
                made.executable = entry.executable
            elif made.kind == "tree-reference":
                made.reference_revision = entry.reference_revision
            result.add(made)
            ids[path] = file_id if made.kind == "directory" else None
        return ids[path]

    for path in sorted(entries):
        add(path)
    return result
