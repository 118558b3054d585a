"""What lies at each path: in a revision, in a tree's inventory, and on disk."""

import collections
import os
import posixpath
import stat

from breezy import filters

from .failure import refusal

# The digest is a file's SHA-1 or a link's target. A path that holds nothing has None for Content.
Content = collections.namedtuple("Content", "kind digest executable")
DIRECTORY = Content("directory", None, False)
SPECIAL = Content("special", None, False)

CONTROL_DIRS = (".bzr", ".git")


def entries(tree):
    """Maps each versioned path, and "" for the root, to its inventory entry."""
    return dict(tree.iter_entries_by_dir())


def content_of(entry):
    if entry is None:
        return None
    if entry.kind == "file":
        return Content("file", entry.text_sha1.decode(), bool(entry.executable))
    if entry.kind == "symlink":
        return Content("symlink", entry.symlink_target, False)
    return DIRECTORY


def id_of(entry):
    return entry and entry.file_id


def is_leaf(content):
    return content not in (None, DIRECTORY)


def differences(old, new):
    """The paths at which two results of entries() differ."""

    def identity(entry):
        return content_of(entry), id_of(entry)

    return {path for path in old.keys() | new.keys() if identity(old.get(path)) != identity(new.get(path))}


def parents(path):
    """The directories above path, outermost first, without the root."""
    names = path.split("/")
    return ["/".join(names[:n]) for n in range(1, len(names))]


def check_name(path):
    """Refuses a versioned path that would be written outside the tree, or into a repository."""
    for name in path.replace("\\", "/").split("/"):
        plain = "".join(c for c in name if c.isprintable()).lower().partition(":")[0].rstrip(". ")
        if name == ".." or plain in CONTROL_DIRS + ("git~1", "bzr~1") or (os.name == "nt" and ":" in name):
            raise refusal(
                f"the revision holds the path {path!r}, which is not safe to write",
                "pin a revision without it, and tell the branch's owner",
            )


class Disk:
    """The files of a working tree, read without following any symbolic link."""

    def __init__(self, tree):
        self._tree = tree
        self._has_modes = tree._supports_executable()

    def path(self, path):
        return os.path.join(self._tree.basedir, path)

    def filters(self, path):
        """The user's end-of-line rules for path."""
        return self._tree._content_filter_stack(path) if self._tree.supports_content_filtering() else []

    def is_directory(self, path):
        return stat.S_ISDIR(self._mode(path))

    def is_repository(self, path):
        return any(os.path.lexists(self.path(posixpath.join(path, name))) for name in CONTROL_DIRS)

    def children(self, path):
        return sorted(posixpath.join(path, name) for name in os.listdir(self.path(path)))

    def content(self, path):
        mode = self._mode(path) if all(map(self.is_directory, parents(path))) else 0
        if stat.S_ISREG(mode):
            _, digest = filters.internal_size_sha_file_byname(self.path(path), self.filters(path))
            return Content("file", digest.decode(), bool(mode & stat.S_IXUSR))
        if stat.S_ISLNK(mode):
            return Content("symlink", os.readlink(self.path(path)), False)
        if stat.S_ISDIR(mode):
            return DIRECTORY
        return SPECIAL if mode else None

    def same(self, a, b):
        """Compares two contents as far as this file system can tell them apart."""
        if self._has_modes or a is None or b is None:
            return a == b
        return (a.kind, a.digest) == (b.kind, b.digest)

    def _mode(self, path):
        try:
            return os.lstat(self.path(path)).st_mode
        except (FileNotFoundError, NotADirectoryError):
            return 0
