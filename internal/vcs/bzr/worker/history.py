"""Questions about revisions that are here."""

import base64

from breezy import tsort
from breezy.memorybranch import MemoryBranch
from breezy.revision import NULL_REVISION

from . import revspec
from .failure import Failure
from .repo import revision_id


def resolve(repo, spec):
    return revspec.look_up(branch_at(repo, repo.followed_tip()), spec)


def branch_at(repo, tip):
    """A branch in memory with another tip, and the tags of the real one."""
    known = [tuple(reversed(repo.branch.last_revision_info())), (NULL_REVISION, 0)]
    number = repo.graph.find_distance_to_null(tip, known)
    return MemoryBranch(repo.repository, (number, tip), repo.tags())


def contains(repo, revision, ancestor):
    both = [revision_id(revision), revision_id(ancestor)]
    return len(repo.present(both)) == 2 and repo.graph.is_ancestor(both[1], both[0])


def related(repo, revision, other):
    return repo.graph.find_lca(repo.need(revision), repo.need(other)) != {NULL_REVISION}


def log(repo, tip, exclude):
    revisions = repo.only_in([repo.need(tip)], [revision_id(r) for r in exclude or ()])
    return [commit(r) for r in repo.repository.get_revisions(oldest_first(repo, revisions)[::-1])]


def oldest_first(repo, revisions):
    return tsort.topo_sort(sorted(repo.graph.get_parent_map(revisions).items()))


def commit(revision):
    return {"revision": revision.revision_id, "subject": revision.get_summary()}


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
    return commit(found)


OPERATIONS = [resolve, contains, related, log, unpublished, read_file, introduced]
