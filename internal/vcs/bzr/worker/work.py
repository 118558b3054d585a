"""What would be gone if a tree were deleted."""

import os
from typing import Optional

from .move import RESCUE_PREFIX
from .repo import Repo
from .status import changes


def work(repo: Repo, excluded: Optional[list[str]]) -> dict[str, object]:
    """Counts what is plainly work, and lists the tags for the caller to judge."""
    change_count = len(changes(repo, excluded))
    keeps_history = repo.holds_branch()
    branches = repo.tree.controldir.list_branches() if keeps_history else []
    tags = [pair for b in branches if b.supports_tags() for pair in b.tags.get_tag_dict().items()]
    heads = [*repo.tree.get_parent_ids(), *(b.last_revision() for b in branches), *(r for _, r in tags)]
    unpublished = repo.unpublished(heads) if keeps_history else set()
    tenants = _tenants(repo) if keeps_history else 0
    unnamed = set() if tenants else _unnamed(repo, heads)
    return {
        "changes": change_count,
        "unpublished": len(unpublished),
        "stashes": len(repo.tree.get_shelf_manager().active_shelves()),
        "worktrees": tenants,
        "unnamed": len(unnamed),
        "example": max(unpublished or unnamed, default=b""),
        "tags": [{"name": name, "revision": r} for name, r in tags if not name.startswith(RESCUE_PREFIX)],
    }


def _unnamed(repo: Repo, heads: list[bytes]) -> set[bytes]:
    """The unpublished revisions in the tree's own repository that none of heads reaches, as after an uncommit."""
    if not os.path.isdir(repo.control_path("repository")):
        return set()
    if not repo.holds_branch():
        # The tree was switched to a branch elsewhere, and its colocated ones stayed behind.
        former = repo.tree.controldir.open_repository()
        with former.lock_read():
            return {r for r in former.all_revision_ids() if not repo.has(r)}
    parents = repo.graph.get_parent_map(repo.repository.all_revision_ids())
    dead = set(parents).difference(heads, *parents.values())
    return set(repo.unpublished(dead) & repo.only_in(dead, heads))


def _tenants(repo: Repo) -> int:
    """Counts the branches below the tree that keep their history in its repository."""
    if not (os.path.isdir(repo.control_path("repository")) and repo.repository.is_shared()):
        return 0
    own = repo.tree.controldir.root_transport.base
    return sum(b.controldir.root_transport.base != own for b in repo.repository.find_branches(using=True))


OPERATIONS = [work]
