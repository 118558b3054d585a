"""Downloads, and new branches."""

import contextlib
import os

from breezy import controldir, directory_service, errors, transport, urlutils
from breezy.bzr import branch as bzr_branch
from breezy.bzr import bzrdir, workingtree_4
from breezy.revision import NULL_REVISION

from . import move, revspec
from .failure import Failure, command_in, refusal
from .repo import Repo, open_control_dir

# Breezy 3.2 kept it among its other errors.
_UnsupportedProtocol = getattr(transport, "UnsupportedProtocol", None) or errors.UnsupportedProtocol


def location(url):
    """Turns a path into a URL, so that a comma or percent sign in it stays text."""
    return urlutils.local_path_to_url(url) if os.path.isabs(url) else url


@contextlib.contextmanager
def talking():
    """Sorts what goes wrong with a remote into transient, denied and refused."""
    try:
        yield
    except errors.PermissionDenied as error:
        raise Failure("denied", str(error)) from error
    except errors.NotBranchError as error:
        raise Failure("refused", "no Bazaar branch is there") from error
    except (errors.TransportError, ConnectionError, TimeoutError) as error:
        raise Failure(_kind_of(error), str(error).strip()) from error
    except (_UnsupportedProtocol, urlutils.InvalidURL, directory_service.DirectoryLookupFailure) as error:
        raise Failure("refused", str(error)) from error


def _kind_of(error):
    status = getattr(error, "code", None)
    if status in (401, 403):
        return "denied"
    if isinstance(status, int):
        return "rate-limited" if status == 429 else "transient" if status >= 500 else "refused"
    if type(error).__name__ == "SocketConnectionError" or str(error).strip().endswith("Connection refused"):
        return "refused"
    return "transient" if "Connection" in type(error).__name__ or isinstance(error, OSError) else "refused"


class Remote:
    """A branch to download from. It follows a branch of that name beside it, or else a tag."""

    def __init__(self, repo, url, follow):
        control = controldir.ControlDir.open(location(url))
        if not isinstance(control, bzrdir.BzrDir):
            raise refusal("its URL names a repository that is not Bazaar's", "set its vcs to git in project.cfg")
        colocated = follow and follow in control.branch_names()
        self.branch = control.open_branch(name=follow if colocated else None)
        places = [self.branch, *self.branch.repository._fallback_repositories]
        if not control.user_url.startswith("file:") and any(p.user_url.startswith("file:") for p in places):
            raise refusal("its remote refers to a branch on this machine", "if you meant that one, use its path as the URL")
        repo.enter_context(self.branch.lock_read())
        tags = self.branch.tags.get_tag_dict() if self.branch.supports_tags() else {}
        self.tags = {name: r for name, r in tags.items() if not name.startswith(move.RESCUE_PREFIX)}
        self.tip = self.tags.get(follow) if follow and not colocated else self.branch.last_revision()
        if self.tip is None:
            raise refusal(
                f"its remote has no branch or tag {follow}",
                "a Bazaar branch is named by its URL: put it there, and drop the branch key from project.cfg",
            )

    def find(self, spec):
        """Returns the revision that spec names there, or None."""
        try:
            return revspec.look_up(self.branch, spec) if spec else self.tip
        except Failure as failure:
            if failure.kind != "unknown-revision":
                raise
            return None

    def copy(self, repo, revisions):
        repo.enter_context(repo.branch.lock_write())
        for revision in revisions:
            if revision and not repo.has(revision):
                try:
                    repo.repository.fetch(self.branch.repository, revision_id=revision)
                except errors.IncompatibleRepositories as error:
                    raise refusal("its remote has a newer format", "upgrade this one: " + command_in(repo.dir, "upgrade")) from error

    def download(self, repo, spec):
        revision = self.find(spec)
        self.copy(repo, [self.tip, revision])
        tags = repo.tags()
        if repo.branch.supports_tags() and self.tags.keys() - tags.keys():
            repo.set_tags({**self.tags, **tags})
        return {"tip": self.tip, "revision": revision, "missing": revision is None, "tags": self.tags}


def reach(repo, url):
    with talking():
        Remote(repo, url, "")


def remote_tags(repo: Repo, url: str, follow: str) -> dict[str, bytes]:
    with talking():
        return dict(Remote(repo, url, follow).tags)


def fetch(repo, url, follow, spec):
    with talking():
        return Remote(repo, url, follow).download(repo, spec)


def clone(repo, url, follow, spec, format_name):
    """Makes a branch with a repository of its own, which therefore works wherever it is moved."""
    with talking():
        remote = Remote(repo, url, follow)
        _create(repo.dir, _format_for(remote.branch, format_name))
        result = remote.download(repo, spec)
    set_origin(repo, remote.branch.user_url if follow else url)
    end = result["revision"] or remote.tip
    if end != NULL_REVISION:
        move.apply(repo, {"from": {"revision": ""}, "to": {"revision": end.decode("utf-8")}})
    return result


def _format_for(source, name):
    """The format of that name if it can hold what source has, and else the format of source."""
    chosen = source.controldir.cloning_metadir()
    if name and name in controldir.format_registry.keys():
        wanted = controldir.format_registry.make_controldir(name)
        if isinstance(wanted, bzrdir.BzrDirMetaFormat1) and _can_hold(wanted.repository_format, source.repository._format):
            chosen = wanted
    if not isinstance(chosen, bzrdir.BzrDirMetaFormat1):
        chosen = controldir.format_registry.make_controldir("pack-0.92")
    # The oldest formats lack tags, which keep the user's commits, and a dirstate, which we read.
    if not chosen.get_branch_format().supports_tags():
        chosen.set_branch_format(bzr_branch.BzrBranchFormat6())
    if not isinstance(chosen.workingtree_format, workingtree_4.DirStateWorkingTreeFormat):
        chosen.workingtree_format = workingtree_4.WorkingTreeFormat4()
    return chosen


def _can_hold(target, source):
    return target.is_supported() and target.rich_root_data >= source.rich_root_data


def _create(directory, control_format):
    os.makedirs(directory, exist_ok=True)
    control_format.initialize(urlutils.local_path_to_url(directory))
    control = open_control_dir(directory)
    control._format = control_format
    control.create_branch(repository=control.create_repository())
    control.create_workingtree()


def init(repo):
    _create(repo.dir, controldir.format_registry.make_controldir("bzr"))


def set_origin(repo, url):
    # set_parent would make a path relative, and so wrong once the tree has moved.
    with repo.branch.lock_write():
        if url and isinstance(repo.branch, bzr_branch.BzrBranch8):
            repo.branch.get_config_stack().set("parent_location", location(url))
        else:
            repo.branch._set_parent_location(location(url) or None)


OPERATIONS = [reach, remote_tags, fetch, clone, init, set_origin]
