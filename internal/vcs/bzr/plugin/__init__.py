"""Merges the snapshots of git-scmproj projects, and keeps their local files unversioned.

`git scmproj install --brz` wrote this plugin, and `git scmproj uninstall --brz` removes it.
"""

import os

from breezy import hooks, ignores

ignores.add_runtime_ignores(["./.bzrmeta/scmproj/local"])


def _driver():
    """The program that installed the plugin or, if that has gone, the one on the PATH."""
    with open(os.path.join(os.path.dirname(__file__), "program"), "rb") as file:
        program = os.fsdecode(file.read().rstrip(b"\r\n"))
    return [program if os.path.exists(program) else "git-scmproj", "merge-driver"]


def _merger(merger):
    from .meta_merge import MetaFileMerger

    return MetaFileMerger(merger, _driver())


# Lazily, so that commands which merge nothing start no slower.
hooks.install_lazy_named_hook("breezy.merge", "Merger.hooks", "merge_file_content", _merger, "scmproj meta files")
