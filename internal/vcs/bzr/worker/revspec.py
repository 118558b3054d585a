"""Turns what a project or a user calls a revision into its id."""

import re

from breezy import errors, revisionspec
from breezy.revision import NULL_REVISION

from .failure import Failure, refusal

_NUMBER = re.compile(r"(revno:)?(\d+(\.\d+)*|-\d+)$")
_WRAPPERS = re.compile(r"((before|mainline):)*")
# These open the location that follows them, whatever --offline and the rules for URLs say.
_ELSEWHERE = re.compile(r"(branch|ancestor|submit|annotate):|(revno:)?[-\d.]*:")
_PREFIXES = ("revid:", "tag:", "last:", "date:")


def look_up(branch, spec):
    """Returns the revision that spec names in branch, whose repository is locked and has it."""
    for candidate in _readings(spec):
        try:
            revision = revisionspec.RevisionSpec.from_string(candidate).as_revision_id(branch)
        except (errors.BzrError, revisionspec.InvalidRevisionSpec):
            continue
        if revision not in (None, NULL_REVISION) and branch.repository.has_revision(revision):
            return revision
    raise Failure("unknown-revision", spec)


def _readings(spec):
    """Breezy's own guessing ends by opening the text as a URL, so each reading is spelt out."""
    wrappers = _WRAPPERS.match(spec).group()
    inner = spec[len(wrappers):]
    if _ELSEWHERE.match(inner):
        raise refusal(
            f"the revision {spec} refers to another branch or file",
            "name the revision itself: a number, tag:NAME or revid:ID",
        )
    if inner.startswith(_PREFIXES):
        return [spec]
    readings = ["revid:" + inner, "tag:" + inner]
    if _NUMBER.match(inner):
        readings.insert(0, "revno:" + inner.rpartition(":")[2])
    return [wrappers + reading for reading in readings]
