"""Makes Breezy ignore what git-scmproj keeps in a tree: components, links and the local file.

Unknown files would be listed by `brz status`, versioned by `brz add` and deleted by `brz clean-tree`.
"""

import functools
import json
import os

from breezy.bzr.workingtree import InventoryWorkingTree

LOCAL = ".bzrmeta/scmproj/local"
RULE = "(git-scmproj)"


@functools.lru_cache(maxsize=None)
def install():
    by_pattern = InventoryWorkingTree.is_ignored

    def is_ignored(tree, filename):
        return by_pattern(tree, filename) or (RULE if _is_ours(tree.basedir, filename) else None)

    InventoryWorkingTree.is_ignored = is_ignored


def _is_ours(root, path):
    """Whether path is excluded, or is a directory on the way there that holds nothing else."""
    excluded, on_the_way = _excluded(root)
    if path not in on_the_way or not os.path.isdir(os.path.join(root, path)):
        return path in excluded
    return path in excluded or all(_is_ours(root, f"{path}/{name}") for name in os.listdir(os.path.join(root, path)))


@functools.lru_cache(maxsize=None)
def _excluded(root):
    try:
        with open(os.path.join(root, ".bzr", "scmproj-notes.json"), "rb") as file:
            paths = {LOCAL, *(path.rstrip("/") for path in json.load(file).get("excluded", ()))}
    except (OSError, ValueError):
        paths = {LOCAL}
    return paths, {path[:i] for path in paths for i, character in enumerate(path) if character == "/"}
