"""Takes a tree and its branch from one revision to another, and back."""

import time

from breezy.revision import NULL_REVISION

from . import layout, status
from .failure import Failure, command_in, refusal
from .layout import content_of, id_of, is_leaf
from .repo import revision_id
from .rewrite import Rewrite, write_state
from .saved import Saved

RESCUE_PREFIX = "scmproj/saved/"


class Step:
    """The two revisions of a move, beside the tree as it is now."""

    def __init__(self, repo, start, end, saved=None):
        self.repo = repo
        self.start, self.end = repo.need(start), repo.need(end)
        self.old = layout.entries(repo.revision_tree(self.start))
        self.new = layout.entries(repo.revision_tree(self.end))
        self.changed = layout.differences(self.old, self.new)
        # Elsewhere only the file id changes, and the user's edits can stay.
        self.rewritten = {p for p in self.changed if p and self.before(p) != self.after(p)}
        self.saved = Saved(repo, saved)
        self.parents, self.working = read_tree(repo)
        self.at = self.parents[0] if self.parents else NULL_REVISION

    def before(self, path):
        return content_of(self.old.get(path))

    def after(self, path):
        return content_of(self.new.get(path))

    def users_version(self, path):
        return self.saved.contents[path] if path in self.saved.contents else self.before(path)

    def forward(self):
        """Returns the Rewrite to the end, and the user's files that stand in its way."""
        for path in self.changed & self.new.keys():
            layout.check_name(path)
        rewrite = Rewrite(self.repo, {p: self.after(p) for p in self.rewritten | self.saved.contents.keys()})
        edited = {p for p in rewrite.wanted if not rewrite.holds(p, *self._expected(p))}
        needed = {parent for path in self.changed & self.new.keys() for parent in layout.parents(path)}
        restaged = {p for p in (self.changed | needed) - {"", *self.saved.entries} if self._restaged(p, self.old)}
        return rewrite, sorted(rewrite.bystanders() | edited | restaged)

    def _expected(self, path):
        """What may lie at path before the move. A directory of the user's is no loss in itself."""
        content = self.users_version(path)
        return [content] if content else [None, layout.DIRECTORY]

    def backward(self):
        """Returns the Rewrite to the start, and the files that the user has changed since."""
        paths = self.rewritten | self.saved.contents.keys()
        finished = self.at == self.end
        if not finished:
            # The inventory is still the user's, so it shows which missing files they removed themselves.
            paths = {p for p in paths if p in self.saved.entries or not self._restaged(p, self.old)}
        rewrite = Rewrite(self.repo, {p: self.users_version(p) for p in paths})
        if not finished and not any(self._was_reached(rewrite, path) for path in rewrite.pending):
            return Rewrite(self.repo, {}), []
        in_the_way = rewrite.bystanders() | {p for p in rewrite.pending if not self._was_reached(rewrite, p)}
        if finished and not self._is_versioned_as_saved():
            in_the_way |= {p for p in paths if self._restaged(p, self.new)}
        return rewrite, sorted(in_the_way)

    def _is_versioned_as_saved(self) -> bool:
        """Whether the inventory has a stash's own additions, removals and renames. Those are no newer work.

        A stash stays at one revision, so only the inventory tells whether its changes are in the tree.
        """
        return self.start == self.end and not any(self._restaged(p, self.saved.entries) for p in self.saved.entries)

    def _was_reached(self, rewrite, path):
        """Whether path is as the move, or its reversal, could have left it."""
        if is_leaf(rewrite.found[path]):
            return rewrite.holds(path, self.after(path))
        return not (is_leaf(self.after(path)) and is_leaf(self.users_version(path)))

    def _restaged(self, path, basis):
        """Whether the user removed or renamed what was at path, or added a file there."""
        now, was = self.working.get(path), basis.get(path)
        return id_of(now) != id_of(was) and (was is not None or now.kind != "directory")


def read_tree(repo):
    with repo.tree.lock_read():
        return repo.tree.get_parent_ids(), layout.entries(repo.tree)


def prepare(repo, start, end):
    step = Step(repo, start, end)
    _, overwritten = step.forward()
    tip = repo.branch.last_revision()
    files = (p for p in step.rewritten if is_leaf(step.before(p)) or is_leaf(step.after(p)))
    with repo.tree.lock_read():
        carried = status.changed_paths(repo.tree) - set(overwritten)
    return {
        "tip": tip,
        "rescue": _rescue_name(repo) if _left_unnamed(step, tip) else "",
        "changed": {p: step.after(p).kind if is_leaf(step.after(p)) else "" for p in files},
        "overwritten": overwritten,
        "carried": len(carried),
    }


def _left_unnamed(step, tip):
    """The heads of the unpublished revisions that no name would reach after the move."""
    repo = step.repo
    names = [step.end, *repo.tags().values()] + ([] if repo.owns_branch() else [tip])
    heads = repo.graph.heads(repo.present([step.start, tip]))
    return [head for head in sorted(heads) if repo.only_in([head], names) and repo.unpublished([head])]


def _rescue_name(repo):
    if not repo.branch.supports_tags():
        raise refusal(
            "it holds unpublished commits, and its old format has no tags to keep them under",
            "push them, or: " + command_in(repo.dir, "upgrade"),
        )
    stem, taken = RESCUE_PREFIX + time.strftime("%Y%m%d-%H%M%S"), repo.tags()
    names = (f"{stem}-{n}" if n > 1 else stem for n in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def _rescue_tags(move, heads):
    """The caller names one tag, or none if it answers for the tree's revision. Other heads get theirs here."""
    start, name = revision_id(move["from"]["revision"]), move.get("rescue")
    tags = {name: heads[0]} if name and heads else {}
    others = heads[1:] if name else [head for head in heads if head != start]
    return {**tags, **{_own_tag(head): head for head in others}}


def _own_tag(head):
    return RESCUE_PREFIX + head.decode("utf-8")


def _begin(repo, move):
    return Step(repo, move["from"]["revision"], move["to"]["revision"], move.get("saved"))


def _lock(repo):
    """Keeps commits out, and fails now if Breezy is at work on the tree."""
    repo.enter_context(repo.branch.lock_write())
    repo.tree.lock_tree_write().unlock()


def apply(repo, move):
    """Makes the move, and returns whether the revision that it ends on is published."""
    _lock(repo)
    step, tip = _begin(repo, move), revision_id(move.get("branchWas"))
    if step.at != step.start or len(step.parents) > 1 or repo.branch.last_revision() != tip:
        raise Failure("outdated", "a commit or merge was made in it")
    rewrite, in_the_way = step.forward()
    if in_the_way:
        raise Failure("outdated", f"{in_the_way[0]} was changed")

    if rescued := _rescue_tags(move, _left_unnamed(step, tip)):
        repo.set_tags({**repo.tags(), **rescued})
    rewrite.write(repo.revision_tree(step.end))
    write_state(repo, step.end, step.working, {p: step.new.get(p) for p in step.changed | step.saved.entries.keys()})
    _set_tip(repo, step.end)
    return not repo.unpublished([step.end])


def _set_tip(repo, revision):
    if repo.owns_branch() and repo.branch.last_revision() != revision:
        repo.branch.generate_revision_history(revision)


def _newer_work(step, move):
    """Returns the Rewrite that takes the move back, and what keeps it from that."""
    repo = step.repo
    tips = (step.end, revision_id(move.get("branchWas")))
    if step.at not in (step.start, step.end):
        return None, {"movedTo": step.at}
    if repo.owns_branch() and repo.branch.last_revision() not in tips:
        return None, {"movedTo": repo.branch.last_revision()}
    if len(step.parents) > 1:
        return None, {"underway": "merge"}
    rewrite, in_the_way = step.backward()
    return rewrite, {"edited": in_the_way} if in_the_way else {}


def obstacles(repo, move):
    return _newer_work(_begin(repo, move), move)[1]


def revert(repo, move):
    _lock(repo)
    step, tip = _begin(repo, move), revision_id(move.get("branchWas"))
    rewrite, newer_work = _newer_work(step, move)
    if newer_work:
        raise Failure("newer-work", "it has changed since")
    rewrite.write(repo.revision_tree(step.start), step.saved)
    if step.at == step.end:
        entries = {p: step.old.get(p) for p in step.changed}
        entries.update({p: entry for p, entry in step.saved.renamed.items() if p in step.working})
        write_state(repo, step.start, step.working, {**entries, **step.saved.entries})
    _set_tip(repo, tip)
    tags = repo.tags().items()
    ours = {(name, head) for head in (tip, step.start) for name in (move.get("rescue"), _own_tag(head))}
    if tags & ours:
        repo.set_tags(dict(tags - ours))


OPERATIONS = [prepare, apply, obstacles, revert]
