"""Commits as `brz commit` would."""

import contextlib
import os
import sys
import tempfile

from breezy import errors
from breezy.commit import CannotCommitSelectedFileMerge

from . import layout, transfer
from .failure import command_in, refusal


def commit(repo, message, only, local):
    """Returns the new revision, and what hooks printed. local is the file that is never committed."""
    tree = repo.tree
    repo.enter_context(tree.lock_write())
    _unversion_if_new(tree, local)
    try:
        with needing_a_name(), transfer.talking(), _listening() as said:
            revision = tree.commit(message, specific_files=only or None, allow_pointless=False, recursive=None)
    except (errors.OutOfDateTree, errors.BoundBranchOutOfDate) as error:
        raise refusal("its tree is behind its branch", "bring it up to date: " + command_in(repo.dir, "update")) from error
    except errors.ConflictsInTree as error:
        raise refusal("it has conflicts", "settle them, then: " + command_in(repo.dir, "resolve")) from error
    except CannotCommitSelectedFileMerge as error:
        raise refusal("a merge is under way", "commit that first: " + command_in(repo.dir, "commit -m MESSAGE")) from error
    return {"revision": revision, "said": "".join(said)}


def check_identity(repo):
    with needing_a_name():
        return repo.branch.get_config_stack().get("email")


def _unversion_if_new(tree, path):
    """Takes back a plain `brz add` of path, and of the directories that came with it."""
    basis = tree.basis_tree()
    with basis.lock_read():
        added = [p for p in [*layout.parents(path), path] if tree.is_versioned(p) and not basis.is_versioned(p)]
    if path in added:
        for candidate in reversed(added):
            if candidate == path or not list(tree.iter_child_entries(candidate)):
                tree.unversion([candidate])


@contextlib.contextmanager
def _listening():
    """Collects what is printed meanwhile, by plugins and by the programs that they start."""
    said, saved = [], [os.dup(1), os.dup(2)]
    with tempfile.TemporaryFile() as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
        try:
            yield said
        finally:
            sys.stdout.flush()
            sys.stderr.flush()
            for stream, original in zip((1, 2), saved):
                os.dup2(original, stream)
                os.close(original)
            file.seek(0)
            said.append(file.read().decode("utf-8", "replace"))


@contextlib.contextmanager
def needing_a_name():
    try:
        yield
    except errors.NoWhoami as error:
        raise refusal("Breezy does not know who you are", 'brz whoami "Your Name <you@example.com>"') from error


OPERATIONS = [check_identity, commit]
