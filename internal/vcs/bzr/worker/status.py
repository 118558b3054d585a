"""What the user has done in a working tree."""

import os

from . import layout

CONFLICT_SUFFIXES = (".BASE", ".THIS", ".OTHER")


def all_changed_paths(tree):
    """The versioned paths that differ from the basis. What lies in a renamed directory is not listed by Breezy."""
    basis, paths = tree.basis_tree(), set()
    with basis.lock_read():
        for change in tree.iter_changes(basis):
            paths.update(filter(None, change.path))
            if change.kind[0] == "directory" and all(change.path) and change.path[0] != change.path[1]:
                for side, directory in zip((basis, tree), change.path):
                    paths.update(p for p in side.all_versioned_paths() if p.startswith(directory + "/"))
    return paths


def changed_paths(tree):
    """Like all_changed_paths, but a directory counts only if nothing in it does."""
    paths = all_changed_paths(tree)
    return paths - {parent for path in paths for parent in layout.parents(path)}


def changes(repo, excluded, by_file=False):
    tree = repo.tree
    repo.enter_context(tree.lock_read())
    excluded = {path.rstrip("/") for path in excluded or ()}
    conflicted = {conflict.path for conflict in tree.conflicts()}
    found = {path: {"staged": True} for path in changed_paths(tree)}
    found.update({path: {"conflicted": True} for path in conflicted})
    helpers = {path + suffix for path in conflicted for suffix in CONFLICT_SUFFIXES}
    for path in _untracked(tree, excluded | helpers, by_file):
        found.setdefault(path, {})["untracked"] = True
    # A plain `brz add` versions the marker, which is no change of the user's either.
    basis = tree.basis_tree()
    with basis.lock_read():
        for path in excluded:
            if path in found and not basis.is_versioned(path):
                del found[path]
    return [{"path": path, **flags} for path, flags in sorted(found.items())]


def _unversioned(tree):
    """The unversioned entries of the versioned directories."""
    disk, versioned = layout.Disk(tree), layout.entries(tree)
    for directory, entry in versioned.items():
        if entry.kind == "directory" and disk.content(directory) == layout.DIRECTORY:
            yield from (p for p in disk.children(directory) if p not in versioned and p != ".bzr")


def _untracked(tree, excluded, by_file=False):
    disk = layout.Disk(tree)

    def counts(path):
        if not excluded.isdisjoint([*layout.parents(path), path]) or path == ".git" or tree.is_ignored(path):
            return False
        return not disk.is_directory(path) or disk.is_repository(path) or any(map(counts, disk.children(path)))

    def listed(paths):
        for path in filter(counts, paths):
            if by_file and disk.is_directory(path) and not disk.is_repository(path):
                yield from listed(disk.children(path))
            else:
                yield path + "/" * disk.is_directory(path)

    return list(listed(_unversioned(tree)))


def ignored(repo, excluded):
    """What is neither versioned nor a change."""
    tree, disk = repo.tree, layout.Disk(repo.tree)
    repo.enter_context(tree.lock_read())
    excluded = {path.rstrip("/") for path in excluded or ()}

    def below(path):
        if path in excluded or path == ".git" or tree.is_ignored(path):
            return [path + "/" * disk.is_directory(path)]
        searched = disk.is_directory(path) and not disk.is_repository(path)
        return [found for child in disk.children(path) for found in below(child)] if searched else []

    return sorted(found for path in _unversioned(tree) for found in below(path))


def stage(repo, paths):
    tree = repo.tree
    repo.enter_context(tree.lock_tree_write())
    disk = layout.Disk(tree)
    for path in paths:
        _settle(tree, disk, path)
        if disk.content(path):
            tree.add([p for p in [*layout.parents(path), path] if not tree.is_versioned(p)])
        elif tree.is_versioned(path):
            tree.unversion([path])


def _settle(tree, disk, path):
    """Forgets the conflicts at path, and deletes the copies that the merge left beside it."""
    unsettled, copies = [], []
    for conflict in tree.conflicts():
        if conflict.typestring == "duplicate" and conflict.conflict_path == path:
            copies.append(conflict.path)
        elif conflict.path == path:
            copies.extend(path + suffix for suffix in CONFLICT_SUFFIXES if conflict.has_files)
        else:
            unsettled.append(conflict)
    for copy in copies:
        # Where one side deleted the file, its id went to a copy, and must return to keep its history.
        file_id = tree.path2id(copy)
        if file_id:
            tree.unversion([copy])
            if disk.content(path) and not tree.is_versioned(path):
                tree.add([path], ids=[file_id])
        if disk.content(copy):
            os.unlink(disk.path(copy))
    tree.set_conflicts(unsettled)


def conflict_sides(repo, path):
    """The files that hold the base, this and other versions of an unsettled path, or None."""
    for conflict in repo.tree.conflicts():
        if conflict.typestring == "duplicate" and conflict.conflict_path == path:
            return {"this": conflict.path, "other": path}
        if conflict.path == path and conflict.has_files:
            return {suffix[1:].lower(): path + suffix for suffix in CONFLICT_SUFFIXES}
    return None


OPERATIONS = [changes, ignored, stage, conflict_sides]
