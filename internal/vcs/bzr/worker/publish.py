"""Pushes, and asks remotes what they have."""

from breezy import controldir, errors, transport

from . import transfer
from .failure import Failure
from .move import RESCUE_PREFIX
from .repo import revision_id

_TURNED_DOWN = (
    errors.AppendRevisionsOnlyViolation,
    errors.LockFailed,
    errors.ReadOnlyError,
    errors.TipChangeRejected,
    errors.TransportNotPossible,
    errors.UnlockableTransport,
)


def locations(repo):
    """Where `brz pull` and `brz push` would go, which locations.conf can decide too. No network."""
    branch = repo.branch
    master = branch.get_bound_location() if repo.owns_branch() else branch.user_url
    return {
        "tip": branch.last_revision(),
        "pull": master or branch.get_parent(),
        "push": branch.get_push_location() or branch.get_parent() or master,
    }


def ask(repo, url, follow, revisions, followed_only):
    with transfer.talking():
        remote = transfer.Remote(repo, url, follow)
        remote.copy(repo, [remote.tip])
        heads = [remote.tip, *remote.tags.values()]
        if not followed_only:
            heads.extend(branch.last_revision() for branch in remote.branch.controldir.list_branches())
        graph = repo.repository.get_graph(remote.branch.repository)

        def is_reached(revision):
            return any(not graph.find_unique_ancestors(revision, some) for some in (heads[:1], heads))

        return {"tip": remote.tip, "reached": {r: is_reached(revision_id(r)) for r in revisions or ()}}


def push(repo, url, follow, tip, replaceable, dry_run):
    """Returns whether there was nothing to send. History is overwritten only if its tip is replaceable."""
    tip = revision_id(tip)
    with transfer.talking():
        try:
            send = _check_push if dry_run else _push
            return send(repo, transport.get_transport(transfer.location(url)), follow, tip, revision_id(replaceable))
        except errors.DivergedBranches as error:
            raise Failure("behind", "the branch there has commits that this one lacks") from error
        except _TURNED_DOWN as error:
            raise Failure("rejected", str(error)) from error


def _check_push(repo, place, follow, tip, replaceable):
    """Answers as _push would, and writes nothing."""
    try:
        target = controldir.ControlDir.open_from_transport(place).open_branch(name=follow or None)
    except errors.NotBranchError:
        return False
    with repo.branch.lock_read(), target.lock_read():
        old_tip, graph = target.last_revision(), repo.repository.get_graph(target.repository)
        if old_tip == replaceable:
            return old_tip == tip
        if graph.is_ancestor(tip, old_tip):
            return True
        if not graph.is_ancestor(old_tip, tip):
            raise errors.DivergedBranches(target, repo.branch)
    return False


def _push(repo, place, follow, tip, replaceable):
    def is_shared(tag):
        return not tag.startswith(RESCUE_PREFIX)

    try:
        control = controldir.ControlDir.open_from_transport(place)
    except errors.NotBranchError:
        repo.branch.create_clone_on_transport(place, revision_id=tip, tag_selector=is_shared)
        return False
    target = control.open_branch(name=follow or None)
    if target.base == repo.branch.base:
        return True
    # Under the lock, nobody can push between our look at the tip and its replacement.
    with target.lock_write():
        old_tip = target.last_revision()
        overwrite = {"history"} if old_tip == replaceable else set()
        repo.branch.push(target, overwrite=overwrite, stop_revision=tip, tag_selector=is_shared)
        moved = target.last_revision() != old_tip
    if moved and place.base.startswith("file:") and control.has_workingtree():
        control.open_workingtree().update()
    return not moved


OPERATIONS = [locations, ask, push]
