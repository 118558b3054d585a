"""Mends a tree whose directory was renamed."""

import os
import shutil

from breezy import config, errors, urlutils
from breezy.bzr import bzrdir
from breezy.revision import NULL_REVISION

from .failure import refusal
from .repo import open_control_dir

LOCATION_KEYS = (
    "parent_location",
    "push_location",
    "submit_branch",
    "public_branch",
    "bound_location",
    "stacked_on_location",
)


def relocated(repo, old_dir):
    old_url = urlutils.local_path_to_url(old_dir)
    if os.path.exists(repo.control_path("branch", "location")):
        _mend_reference(repo, old_url)
    else:
        _anchor_locations(repo, old_url)
        if not os.path.isdir(repo.control_path("repository")):
            _keep_history(repo, old_dir)


def _is_relative(location):
    return bool(location) and ":" not in location.partition("/")[0] and not location.startswith("/")


def _absolute(repo, old_url, location):
    """A tree that was renamed back before it could be mended has its locations relative to where it is."""
    was, now = (urlutils.join(base, location) for base in (old_url, urlutils.local_path_to_url(repo.dir)))

    def is_there(url):
        return os.path.isdir(os.path.join(urlutils.local_path_from_url(url), ".bzr"))

    return now if is_there(now) and not is_there(was) else was


def _anchor_locations(repo, old_url):
    """Breezy stores nearby locations relative to the branch."""
    store = config.TransportIniFileStore(open_control_dir(repo.dir).transport.clone("branch"), "branch.conf")
    section = store.get_mutable_section(None)
    for key in LOCATION_KEYS:
        location = store.unquote(section.get(key))
        if _is_relative(location):
            section.set(key, store.quote(_absolute(repo, old_url, location)))
    store.save()


def _mend_reference(repo, old_url):
    """A checkout names its branch, which may be one of those in its own .bzr."""
    control = open_control_dir(repo.dir).transport
    target = control.get_bytes("branch/location").decode("utf-8").strip()
    if _is_relative(target) and not target.startswith(","):
        target = _absolute(repo, old_url, target)
    if target.startswith((old_url + "/", old_url + ",")):
        target = urlutils.local_path_to_url(repo.dir) + target[len(old_url):]
    control.put_bytes("branch/location", target.encode("utf-8"))


def _shared_repository(directory):
    """The repository in which a branch at directory would keep its history, or None."""
    while directory != (directory := os.path.dirname(directory)):
        if os.path.isdir(os.path.join(directory, ".bzr", "repository")):
            repository = open_control_dir(directory).open_repository()
            return repository if repository.is_shared() else None
    return None


def _keep_history(repo, old_dir):
    """A branch that left its shared repository gets one of its own."""
    old, new = _shared_repository(old_dir), _shared_repository(repo.dir)
    if new and (old is None or old.user_url == new.user_url):
        return
    if old is None:
        raise refusal(f"the shared repository above {old_dir} is gone", f"move {repo.dir} back into it")

    staging = repo.control_path("scmproj-repository")
    shutil.rmtree(staging, ignore_errors=True)
    os.mkdir(staging)
    control = bzrdir.BzrDirMetaFormat1().initialize(urlutils.local_path_to_url(staging))
    own = old._format.initialize(control)
    for revision in _named_revisions(repo, old):
        if revision != NULL_REVISION and old.has_revision(revision):
            own.fetch(old, revision_id=revision)
    os.rename(os.path.join(staging, ".bzr", "repository"), repo.control_path("repository"))
    shutil.rmtree(staging)


def _named_revisions(repo, repository):
    control = open_control_dir(repo.dir)
    branch = control.find_branch_format().open(control, _found=True, found_repository=repository)
    revisions = [branch.last_revision(), *repo.fetched_revisions()]
    try:
        revisions.extend(branch.tags.get_tag_dict().values())
    except errors.TagsNotSupported:
        pass
    with open(repo.control_path("checkout", "dirstate"), "rb") as state:
        parents = [state.readline() for _ in range(4)][-1]
    return revisions + parents.split(b"\0")[1:-1]


OPERATIONS = [relocated]
