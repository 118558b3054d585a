"""Lasting copies of the user's files, which --force makes and undo puts back."""

import json
import os
import shutil
import tempfile
import time

from breezy.bzr import inventory

from . import layout
from .failure import refusal

SAVED_DIR = "scmproj-saved"
FORMAT = 1


def check_savable(repo, paths):
    """Refuses what save cannot copy."""
    repo.enter_context(repo.tree.lock_read())
    disk = layout.Disk(repo.tree)
    for path in paths:
        if path.endswith("/") or disk.content(path) == layout.SPECIAL:
            raise refusal(f"{path} is no plain file, so it cannot be saved", "move it out of the way")


def save(repo, paths):
    """Copies the files to NAME/files, notes how each was versioned, and returns NAME."""
    check_savable(repo, paths)
    disk, working = layout.Disk(repo.tree), layout.entries(repo.tree)
    contents = {path: disk.content(path) for path in paths}

    os.makedirs(repo.control_path(SAVED_DIR), exist_ok=True)
    directory = tempfile.mkdtemp(prefix=time.strftime("%Y%m%d-%H%M%S-"), dir=repo.control_path(SAVED_DIR))
    for path, content in contents.items():
        if layout.is_leaf(content):
            _copy_durably(disk.path(path), os.path.join(directory, "files", path))
    index = {path: {"content": contents[path], "entry": _fields(working.get(path))} for path in paths}
    ids = {repo.tree.basis_tree().path2id(path) for path in paths}
    renamed = {path: _fields(entry) for path, entry in working.items() if entry.file_id in ids and path not in index}
    with open(os.path.join(directory, "index.json"), "w") as file:
        json.dump({"format": FORMAT, "paths": index, "renamed": renamed}, file)
        file.flush()
        os.fsync(file.fileno())
    return f".bzr/{SAVED_DIR}/{os.path.basename(directory)}"


def _fields(entry):
    return entry and {"kind": entry.kind, "id": entry.file_id.decode(), "executable": bool(entry.executable)}


def _copy_durably(source, destination):
    os.makedirs(os.path.dirname(destination), exist_ok=True)
    if os.path.islink(source):
        os.symlink(os.readlink(source), destination)
        return
    with open(source, "rb") as original, open(destination, "wb") as copy:
        shutil.copyfileobj(original, copy)
        copy.flush()
        os.fsync(copy.fileno())
    shutil.copymode(source, destination)


class Saved:
    """What save stored: for each path its Content, and its entry in the inventory.

    renamed holds the entries of the paths to which the user had moved any of those files.
    """

    def __init__(self, repo, saved):
        self.contents, self.entries, self.renamed = {}, {}, {}
        if not saved:
            return
        self._dir = os.path.join(repo.dir, saved["name"])
        with open(os.path.join(self._dir, "index.json")) as file:
            index = json.load(file)
        if index["format"] > FORMAT:
            raise refusal(f"{saved['name']} was written by a newer git-scmproj", "upgrade git-scmproj")
        for path, stored in index["paths"].items():
            self.contents[path] = stored["content"] and layout.Content(*stored["content"])
            self.entries[path] = stored["entry"] and _entry(path, stored["entry"])
        self.renamed = {path: _entry(path, fields) for path, fields in index["renamed"].items()}

    def copy_out(self, path, destination):
        shutil.copy(os.path.join(self._dir, "files", path), destination)


def _entry(path, fields):
    entry = inventory.make_entry(fields["kind"], os.path.basename(path), None, fields["id"].encode())
    if entry.kind == "file":
        entry.executable = fields["executable"]
    return entry


OPERATIONS = [check_savable, save]
