"""Merges and rebases in memory: they add revisions, and move no tree and no branch."""

import base64
import contextlib
import functools

from breezy.merge import AbstractPerFileMerger, Merge3Merger, Merger
from breezy.revision import NULL_REVISION

from . import history, layout
from .commit import needing_a_name
from .failure import Failure
from .meta_merge import MetaFileMerger
from .repo import revision_id


def rebase(repo, tip, base, onto):
    """Replays the first-parent line. A merge in it stays a merge of what it brought in."""
    repo.enter_context(repo.branch.lock_write())
    tip, result = repo.need(tip), repo.need(onto)
    mine = repo.only_in([tip], [result, revision_id(base)])
    theirs = repo.only_in([result], [tip])
    for original in repo.repository.get_revisions(_mainline(repo, tip, mine)):
        parent, *merged = original.parent_ids or [NULL_REVISION]
        merged = [r for r in repo.present(merged) if not repo.graph.is_ancestor(r, result)]
        with _merged(repo, result, original.revision_id, parent) as transform:
            if merged or _changes_files(repo, result, transform) or _is_own_empty(repo, original, theirs):
                result = _commit(repo, transform, [result, *merged], original.message, original)
    return result


def _is_own_empty(repo, revision, theirs):
    """Whether a revision was committed with no changes, and none of theirs is a copy of it."""
    if len(revision.parent_ids) != 1:
        return False
    before, after = (repo.revision_tree(r) for r in (revision.parent_ids[0], revision.revision_id))
    if any(True for _ in after.iter_changes(before)):
        return False
    return _signature(revision) not in map(_signature, repo.repository.get_revisions(list(theirs)))


def _signature(revision):
    return revision.committer, revision.timestamp, revision.message


def _mainline(repo, tip, among):
    """The first parents of tip that are among those revisions, oldest first."""
    line = []
    while tip in among:
        line.append(tip)
        tip = repo.graph.get_parent_map([tip])[tip][0]
    return line[::-1]


def merge(repo, tip, other, message, merge_driver, settled):
    """settled maps paths to the content that they get where both sides changed them."""
    repo.enter_context(repo.branch.lock_write())
    tip, other = repo.need(tip), repo.need(other)
    if repo.graph.is_ancestor(other, tip):
        return tip
    if repo.graph.is_ancestor(tip, other):
        return other
    use = functools.partial(repo.hook, Merger.hooks, "merge_file_content")
    if settled:
        use("scmproj settled files", lambda merger: _SettledFiles(merger, settled))
    if merge_driver:
        driver = ["sh", "-c", merge_driver + ' "$@"', "merge-driver"]
        use("scmproj driver", lambda merger: MetaFileMerger(merger, driver, repo.dir))
    with _merged(repo, tip, other, _fork(repo, tip, other)) as transform:
        return _commit(repo, transform, [tip, other], message)


class _SettledFiles(AbstractPerFileMerger):
    def __init__(self, merger, contents):
        super().__init__(merger)
        self._contents = contents

    def merge_contents(self, params):
        path = params.this_path or params.other_path
        if path not in self._contents:
            return "not_applicable", None
        return "success", [base64.b64decode(self._contents[path] or "")]


def _fork(repo, a, b):
    return repo.graph.find_unique_lca(a, b)


@contextlib.contextmanager
def _merged(repo, this, other, base):
    """Yields the changes that bring what other did since base into this."""
    this_tree = repo.revision_tree(this)
    trees = (this_tree, this_tree, repo.revision_tree(base), repo.revision_tree(other))
    merger = Merge3Merger(*trees, do_merge=False, this_branch=repo.branch, cherrypick=base != _fork(repo, this, other))
    with merger.make_preview_transform() as transform:
        if merger.cooked_conflicts:
            paths = {getattr(c, "conflict_path", None) or c.path for c in merger.cooked_conflicts}
            raise Failure("conflict", paths=sorted(paths))
        yield transform


def _changes_files(repo, this, transform):
    """A merge writes a file anew even where both sides made the same change."""
    before, after = repo.revision_tree(this), transform.get_preview_tree()
    return any(
        change.kind != ("file", "file")
        or change.path[0] != change.path[1]
        or change.executable[0] != change.executable[1]
        or before.get_file_text(change.path[0]) != after.get_file_text(change.path[1])
        for change in transform.iter_changes()
    )


class _NewTexts:
    """What a commit reads of a transform's preview tree.

    The preview tree looks for unchanged content in the old tree, but under the new path.
    """

    def __init__(self, before, transform):
        self._before, self._after = before, transform.get_preview_tree()
        self._old_paths = {c.path[1]: c.path[0] for c in transform.iter_changes() if not c.changed_content}

    def _find(self, path):
        old_path = self._old_paths.get(path)
        return (self._after, path) if old_path is None else (self._before, old_path)

    def get_file_with_stat(self, path):
        tree, path = self._find(path)
        return tree.get_file(path), None

    def get_symlink_target(self, path):
        tree, path = self._find(path)
        return tree.get_symlink_target(path)

    def __getattr__(self, name):
        return getattr(self._after, name)


def _commit(repo, transform, parents, message, original=None):
    details = {"revprops": {"branch-nick": repo.branch._get_nick(local=True)}}
    if original:
        details = {
            "revprops": dict(original.properties),
            "committer": original.committer,
            "timestamp": original.timestamp,
            "timezone": original.timezone,
        }
    with needing_a_name():
        builder = repo.branch.get_commit_builder(parents, **details)
    try:
        texts = _NewTexts(repo.revision_tree(parents[0]), transform)
        list(builder.record_iter_changes(texts, parents[0], transform.iter_changes()))
        builder.finish_inventory()
    except BaseException:
        builder.abort()
        raise
    return builder.commit(message)


def landing(repo, tip, base, onto):
    """The oldest revision on the first-parent line of onto that holds the user's changes, or None."""
    tip, onto = repo.need(tip), repo.need(onto)
    line = _mainline(repo, tip, repo.only_in([tip], [onto, revision_id(base)]))
    if not line:
        return onto
    start = repo.graph.get_parent_map(line[:1])[line[0]][0]
    old, new = (layout.entries(repo.revision_tree(r)) for r in (start, tip))
    wanted = {p: layout.content_of(new.get(p)) for p in layout.differences(old, new)}
    wanted = {p: content for p, content in wanted.items() if content != layout.content_of(old.get(p))}
    if not wanted:
        return None

    def holds(candidate):
        return all(_holds_change(repo, path, content, (start, tip, candidate)) for path, content in wanted.items())

    # If the user made the change, took it back and made it again, their first time does not stand for the second.
    times, theirs = len(list(_onsets(line, holds))), []
    for candidate in _onsets(_mainline(repo, onto, repo.only_in([onto], [tip])), holds):
        theirs.append(candidate)
        if len(theirs) == times:
            return candidate
    return theirs[-1] if theirs and holds(onto) else None


def _onsets(line, holds):
    """Yields the revisions of line for which holds is true, and was not for the one before."""
    held = False
    for revision in line:
        held, held_before = holds(revision), held
        if held and not held_before:
            yield revision


def _holds_change(repo, path, content, revisions):
    """Compares by path, as a change that was applied as a patch has other file ids."""
    start, tip, candidate = trees = [repo.revision_tree(r) for r in revisions]
    file_id = candidate.path2id(path)
    found = layout.content_of(file_id and candidate.root_inventory.get_entry(file_id))
    if found == content:
        return True
    if not all(history.is_file(tree, path) for tree in trees):
        return False
    if start.is_executable(path) != tip.is_executable(path) != found.executable:
        return False
    base, theirs, mine = (tree.get_file_lines(path) for tree in (start, candidate, tip))
    return all(region[0] in ("unchanged", "same", "a") for region in _merge3()(base, theirs, mine).merge_regions())


def _merge3():
    try:
        from merge3 import Merge3
    except ImportError:  # Breezy had its own before 3.3.
        from breezy.merge3 import Merge3
    return Merge3


OPERATIONS = [rebase, merge, landing]
