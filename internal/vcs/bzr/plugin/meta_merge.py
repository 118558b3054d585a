"""Hands the meta files of a project to git-scmproj's merge driver when both sides changed them."""

import os
import subprocess
import tempfile

from breezy import merge, trace

META_FILES = (".bzrmeta/scmproj/snapshot", ".bzrmeta/scmproj/project.cfg")


class MetaFileMerger(merge.PerFileMerger):
    """The driver is a program with arguments. It runs in root, or in the tree that is merged into."""

    def __init__(self, merger, driver, root=None):
        super().__init__(merger)
        self._driver = driver
        self._root = root
        self._tree = getattr(merger.this_tree, "basedir", None)

    def file_matches(self, params):
        return any(("/" + params.this_path).endswith("/" + name) for name in META_FILES)

    def merge_matching(self, params):
        with tempfile.TemporaryDirectory(prefix="scmproj-merge-") as directory:
            sides = {"base": params.base_lines, "this": params.this_lines, "other": params.other_lines}
            for name, lines in sides.items():
                with open(os.path.join(directory, name), "wb") as file:
                    file.writelines(lines)
            files = [os.path.join(directory, name) for name in sides]
            # With -C, the driver's advice is for the directory that the user is in.
            where = ["-C", os.path.relpath(self._tree)] if self._tree and not self._root else []
            try:
                status = subprocess.call([*self._driver, *where, *files, params.this_path], cwd=self._root)
            except OSError as error:
                trace.warning("%s is merged as text: %s\nTo mend that: git scmproj install --brz", params.this_path, error)
                return "not_applicable", None
            with open(os.path.join(directory, "this"), "rb") as file:
                merged = file.readlines()
        if status == 0:
            return "success", merged
        # A driver that failed before it wrote anything has no verdict.
        return ("not_applicable", None) if merged == params.this_lines else ("conflicted", merged)
