"""Questions about revisions that are here."""

import base64
import datetime

from breezy import config, tsort
from breezy.memorybranch import MemoryBranch
from breezy.revision import NULL_REVISION

from . import revspec
from .failure import Failure
from .repo import Repo, revision_id


def resolve(repo, spec):
    return revspec.look_up(_branch_at(repo, repo.followed_tip()), spec)


def lookup(repo, spec, steps):
    """Finds a revision as `brz log -r` would, and goes back so many first parents."""
    revision = repo.need(spec) if repo.has(revision_id(spec)) else revspec.look_up(repo.branch, spec)
    for _ in range(steps):
        revision = repo.graph.get_parent_map([revision]).get(revision, [NULL_REVISION])[0]
    if not repo.present([revision]):
        raise Failure("unknown-revision", f"{spec}~{steps}")
    return revision


def _branch_at(repo, tip):
    """A branch in memory with another tip, and the tags of the real one."""
    known = [tuple(reversed(repo.branch.last_revision_info())), (NULL_REVISION, 0)]
    number = repo.graph.find_distance_to_null(tip, known)
    return MemoryBranch(repo.repository, (number, tip), repo.tags())


def contains(repo, revision, ancestor):
    both = [revision_id(revision), revision_id(ancestor)]
    return len(repo.present(both)) == 2 and repo.graph.is_ancestor(both[1], both[0])


def common_ancestor(repo, revision, other):
    return repo.graph.find_unique_lca(repo.need(revision), repo.need(other))


def log(repo, tip, exclude):
    return _entries(repo, repo.only_in([repo.need(tip)], [revision_id(r) for r in exclude or ()]))


def merges(repo: Repo, tip: str, exclude: "list[str] | None") -> "list[dict[str, object]]":
    revisions = repo.only_in([repo.need(tip)], [revision_id(r) for r in exclude or ()])
    return _entries(repo, [r for r, parents in repo.graph.get_parent_map(revisions).items() if len(parents) > 1])


def outgoing(repo, revision):
    return _entries(repo, repo.unpublished([repo.need(revision)]))


def _entries(repo, revisions):
    return [_entry(r) for r in repo.repository.get_revisions(_oldest_first(repo, revisions)[::-1])]


def _oldest_first(repo, revisions):
    return tsort.topo_sort(sorted(repo.graph.get_parent_map(revisions).items()))


def _entry(revision):
    author = revision.get_apparent_authors()[0]
    zone = datetime.timezone(datetime.timedelta(minutes=(revision.timezone or 0) // 60))
    return {
        "revision": revision.revision_id,
        "subject": revision.get_summary(),
        "author": config.parse_username(author)[0] or author,
        "date": datetime.datetime.fromtimestamp(int(revision.timestamp), zone).isoformat(),
    }


def unpublished(repo, revision):
    return len(repo.unpublished([repo.need(revision)]))


def is_file(tree, path):
    return tree.is_versioned(path) and tree.kind(path) == "file"


def read_file(repo, revision, path, limit):
    tree = repo.revision_tree(repo.need(revision))
    if not is_file(tree, path):
        raise Failure("no-file", path)
    if tree.get_file_size(path) > limit:
        raise Failure("too-large", path)
    return base64.b64encode(tree.get_file_text(path))


def introduced(repo, revision, path, text):
    def last_change_with_text(candidate):
        tree = repo.revision_tree(candidate)
        if is_file(tree, path) and text.encode("utf-8") in tree.get_file_text(path):
            return tree.get_file_revision(path)
        return None

    found, candidates = None, [repo.need(revision)]
    while earlier := next(filter(None, map(last_change_with_text, candidates)), None):
        found = repo.repository.get_revision(earlier)
        candidates = repo.present(found.parent_ids)
    if found is None:
        raise Failure("unknown-revision", text)
    return _entry(found)


OPERATIONS = [resolve, lookup, contains, common_ancestor, log, merges, outgoing, unpublished, read_file, introduced]
