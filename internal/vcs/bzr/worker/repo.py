"""The tree that a request is about, with what is known of its remote."""

import contextlib
import functools
import os

from breezy import errors, urlutils
from breezy.branch import Branch
from breezy.bzr import BzrProber
from breezy.controldir import ControlDir
from breezy.revision import NULL_REVISION

from .failure import Failure


def revision_id(text):
    return text.encode("utf-8") if text else NULL_REVISION


def open_control_dir(directory):
    """Opens the .bzr in directory, even where a .git lies beside it."""
    return ControlDir.open(urlutils.local_path_to_url(directory), probers=[BzrProber])


class Repo(contextlib.ExitStack):
    """Opens and locks only what an operation asks for, and unlocks it when the request ends."""

    def __init__(self, directory, fetched):
        super().__init__()
        self.dir = directory
        self._fetched = fetched

    def hook(self, hooks, point, name, callback):
        """Installs a hook until the request ends."""
        hooks.install_named_hook(point, callback, name)
        self.callback(hooks.uninstall_named_hook, point, name)

    def control_path(self, *names):
        return os.path.join(self.dir, ".bzr", *names)

    @functools.cached_property
    def tree(self):
        return open_control_dir(self.dir).open_workingtree(recommend_upgrade=False)

    @property
    def branch(self):
        return self.tree.branch

    @functools.cached_property
    def repository(self):
        """The repository, locked for reading unless it was locked for writing first."""
        self.enter_context(self.branch.lock_read())
        return self.branch.repository

    @functools.cached_property
    def graph(self):
        return self.repository.get_graph()

    def owns_branch(self):
        """False for a lightweight checkout, whose branch other trees may share."""
        return self.branch.controldir.root_transport.base == self.tree.controldir.root_transport.base

    def holds_branch(self) -> bool:
        """Whether the branch would be deleted with the tree, as its own or a colocated one would."""
        return bool(self.branch.control_transport.base.startswith(self.tree.controldir.root_transport.base))

    def has(self, revision):
        return revision == NULL_REVISION or self.repository.has_revision(revision)

    def present(self, revisions):
        return [r for r in revisions if r != NULL_REVISION and self.has(r)]

    def need(self, text):
        """Returns the id of a revision that must be here."""
        revision = revision_id(text)
        if not self.has(revision):
            raise Failure("unknown-revision", text)
        return revision

    def revision_tree(self, revision):
        return self.repository.revision_tree(revision)

    def tags(self):
        return dict(self.branch.tags.get_tag_dict()) if self.branch.supports_tags() else {}

    def set_tags(self, tags):
        # set_tag would also write to the master of a bound branch.
        self.branch.tags._set_tag_dict(tags)

    def only_in(self, tips, others):
        """The revisions that tips reach and others do not."""
        others = self.present(others) or [NULL_REVISION]
        found = set()
        for tip in self.present(tips):
            found |= self.graph.find_unique_ancestors(tip, others)
        return set(self.graph.get_parent_map(found)) - {NULL_REVISION}

    def fetched_revisions(self):
        return [revision_id(r) for r in self._fetched["published"] or ()]

    def unpublished(self, tips):
        """The revisions in tips that no remote is known to have."""
        published = self.fetched_revisions()
        if not self.holds_branch() and not self.branch.get_parent():
            published.append(self.branch.last_revision())
        mine = self.only_in(tips, published)
        if mine:
            for remote in self._remotes_on_disk():
                with remote.lock_read():
                    graph = self.repository.get_graph(remote.repository)
                    theirs = [remote.last_revision()]
                    mine &= set().union(*(graph.find_unique_ancestors(t, theirs) for t in self.present(tips)))
        return mine

    def followed_tip(self):
        """The tip that revision numbers count from: the remote's, so that local commits shift none."""
        known = self.present([revision_id(self._fetched["followed"])])
        return known[0] if known else self.branch.last_revision()

    def _remotes_on_disk(self):
        """Remotes that can be asked without a network, and so show a plain `brz push` at once."""
        urls = {self.branch.get_push_location(), self.branch.get_bound_location()}
        with contextlib.suppress(errors.InaccessibleParent):
            urls.add(self.branch.get_parent())
        for url in urls:
            if url and url.startswith(("file:", "/")):
                try:
                    control = ControlDir.open(url, probers=[BzrProber])
                    if (control.get_branch_reference() or "file:").startswith("file:"):
                        remote = Branch.open(url)
                        if remote.base != self.branch.base:
                            yield remote
                except errors.BzrError:
                    continue
