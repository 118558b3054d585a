"""Reads what a tree has prepared for its next commit, and takes a commit back or makes it again."""

import base64
import contextlib
import os
from typing import Optional, TypedDict

from breezy.revision import NULL_REVISION

from . import layout
from .failure import Failure
from .move import Step
from .repo import Repo, revision_id
from .rewrite import Rewrite, write_state
from .status import CONFLICT_SUFFIXES

CONFLICTS = ".bzr/checkout/conflicts"


class Head(TypedDict):
    revision: bytes
    merging: list[bytes]


class Draft(TypedDict):
    """Entries map a path to its kind and file id. Notes map a path to its content. Values are in base64."""

    head: Head
    entries: dict[str, str]
    notes: dict[str, str]


def head(repo: Repo) -> Head:
    with repo.tree.lock_read():
        parents = repo.tree.get_parent_ids()
    return {"revision": parents[0] if parents else NULL_REVISION, "merging": parents[1:]}


def draft(repo: Repo) -> Draft:
    repo.enter_context(repo.tree.lock_read())
    entries = {path: _encode(f"{entry.kind} ".encode() + entry.file_id) for path, entry in layout.entries(repo.tree).items()}
    notes = {}
    for path in _conflict_files(repo):
        with contextlib.suppress(FileNotFoundError, IsADirectoryError), open(os.path.join(repo.dir, path), "rb") as file:
            notes[path] = _encode(file.read())
    return {"head": head(repo), "entries": entries, "notes": notes}


def _conflict_files(repo: Repo) -> list[str]:
    """The list of conflicts, and the copies that settling one deletes."""
    paths = [CONFLICTS]
    for conflict in repo.tree.conflicts():
        if conflict.typestring == "duplicate":
            paths.append(conflict.path)
        elif conflict.has_files:
            paths.extend(conflict.path + suffix for suffix in CONFLICT_SUFFIXES)
    return paths


def _encode(data: bytes) -> str:
    return base64.b64encode(data).decode()


def redraft(
    repo: Repo,
    start: str,
    parents: list[str],
    entries: dict[str, Optional[str]],
    notes: dict[str, Optional[str]],
    tip_first: bool,
) -> None:
    """Gives the tree these parents, entries and notes, and moves the branch from start to the first parent."""
    repo.enter_context(repo.branch.lock_write())
    end = repo.need(parents[0])
    moves = revision_id(start) != end
    if moves and repo.branch.last_revision() not in (revision_id(start), end):
        raise Failure("newer-work", "its branch has moved since")
    if moves and tip_first:
        repo.branch.generate_revision_history(end)
    for path, content in notes.items():
        _write_note(repo, path, base64.b64decode(content or ""))
    if moves and not tip_first:
        _write_discarded(repo, start, parents[0])
    with repo.tree.lock_tree_write():
        _set_entries(repo, {path: base64.b64decode(entry or "") for path, entry in entries.items()})
        repo.tree.set_parent_ids([revision_id(parent) for parent in parents if parent])
    if moves and not tip_first:
        repo.branch.generate_revision_history(end)


def _write_discarded(repo: Repo, start: str, end: str) -> None:
    """Writes the files whose part of a commit the user has shelved or reverted since it was taken back."""
    step = Step(repo, start, end)
    discarded = step.changed - set(step.forward()[1])
    rewrite = Rewrite(repo, {path: step.after(path) for path in discarded & step.rewritten})
    if discarded and not rewrite.bystanders():
        rewrite.write(repo.revision_tree(step.end))
        write_state(repo, step.end, step.working, {path: step.new.get(path) for path in discarded})


def _write_note(repo: Repo, path: str, content: bytes) -> None:
    if path != CONFLICTS:
        layout.check_name(path)
        if not all(map(layout.Disk(repo.tree).is_directory, layout.parents(path))):
            return
    name = os.path.join(repo.dir, path)
    if not content:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(name)
        return
    temporary = repo.control_path("checkout", "scmproj-new")
    with open(temporary, "wb") as file:
        file.write(content)
    os.replace(temporary, name)


def _set_entries(repo: Repo, entries: dict[str, bytes]) -> None:
    """Versions each path as given. A directory stays versioned for what the user has added in it since."""
    tree = repo.tree
    paths = sorted(path for path in entries if path)
    for path in reversed(paths):
        if tree.is_versioned(path) and not (tree.stored_kind(path) == "directory" and list(tree.iter_child_entries(path))):
            tree.unversion([path])
    for path in paths:
        if entries[path] and not tree.is_versioned(path):
            kind, file_id = entries[path].split(b" ", 1)
            tree.add([path], kinds=[kind.decode()], ids=[file_id])


OPERATIONS = [head, draft, redraft]
