"""Merges the snapshots of git-scmproj projects, and hides their components from `brz status`.

`git scmproj install --brz` wrote this plugin, and `git scmproj uninstall --brz` removes it.
"""

import os

from breezy import hooks


def _driver():
    """The program that installed the plugin or, if that has gone, the one on the PATH."""
    with open(os.path.join(os.path.dirname(__file__), "program"), "rb") as file:
        program = os.fsdecode(file.read().rstrip(b"\r\n"))
    return [program if os.path.exists(program) else "git-scmproj", "merge-driver"]


def _merger(merger):
    from .meta_merge import MetaFileMerger

    return MetaFileMerger(merger, _driver())


def _branch_opened(branch):
    from . import excludes

    excludes.install()


# Lazily, so that other commands start no slower.
hooks.install_lazy_named_hook("breezy.branch", "Branch.hooks", "open", _branch_opened, "scmproj excludes")
hooks.install_lazy_named_hook("breezy.merge", "Merger.hooks", "merge_file_content", _merger, "scmproj meta files")
