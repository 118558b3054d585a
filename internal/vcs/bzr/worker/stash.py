"""What a stash has to set aside beside the files."""

from . import layout
from .repo import Repo
from .status import all_changed_paths


def changed_parents(repo: Repo, paths: list[str]) -> list[str]:
    """What lies above these paths and was itself added, removed, renamed or replaced."""
    repo.enter_context(repo.tree.lock_read())
    return sorted(all_changed_paths(repo.tree) & {parent for path in paths for parent in layout.parents(path)})


OPERATIONS = [changed_parents]
