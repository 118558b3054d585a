"""Runs each brz command that it reads in a fork of one Breezy, which saves most of the start-up."""

import gc
import json
import os
import sys
import tempfile

import breezy
from breezy import commands, workingtree
from breezy.bzr import generate_ids


class cmd_fork_commands(commands.Command):
    """Run the commands on standard input, one JSON object a line."""

    def run(self):
        _load_modules()
        for line in sys.stdin:
            print(json.dumps(_run(**json.loads(line))), flush=True)


def _load_modules():
    """Breezy imports lazily, and what a fork imports is lost with it."""
    with tempfile.TemporaryDirectory() as tree:
        for args in (["init"], ["add"], ["commit", "--unchanged", "-m", "x"], ["status"]):
            commands.run_bzr([*args, "--quiet", tree])
    gc.freeze()


def _run(directory, args):
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        child = os.fork()
        if child == 0:
            code = 4
            try:
                os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
                os.dup2(stdout.fileno(), 1)
                os.dup2(stderr.fileno(), 2)
                os.chdir(directory)
                # Otherwise every fork would hand out the same file ids.
                generate_ids._gen_file_id_suffix = None
                breezy.get_global_state().config_stores.clear()
                code = commands.exception_to_return_code(commands.run_bzr, args)
                for store in breezy.get_global_state().config_stores.values():
                    store.save_changes()
                sys.stdout.flush()
                sys.stderr.flush()
            finally:
                os._exit(code)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        stdout.seek(0)
        stderr.seek(0)
        return {"code": code, "stdout": stdout.read().decode(), "stderr": stderr.read().decode()}


class cmd_survey(commands.Command):
    """Print a testkit.Survey of the tree in the current directory."""

    def run(self):
        tree = workingtree.WorkingTree.open(".")
        self.enter_context(tree.lock_read())
        branch, repository = tree.branch, tree.branch.repository
        tags = sorted(branch.tags.get_tag_dict().items())
        heads = [*tree.get_parent_ids(), branch.last_revision(), *(revision for _, revision in tags)]
        history = [r for r, parents in repository.get_graph().iter_ancestry(heads) if parents]
        texts = {
            old.get_file_text(path).decode()
            for old in repository.revision_trees(history)
            for path, entry in old.iter_entries_by_dir()
            if entry.kind == "file" and entry.revision == old.get_revision_id()
        }
        versioned = [path for path, entry in tree.iter_entries_by_dir() if entry.kind != "directory"]
        state = [tree.get_parent_ids(), versioned, branch.last_revision(), tags, branch.get_parent()]
        self.outf.write(json.dumps({"state": repr(state), "committed": sorted(texts)}))


commands.register_command(cmd_fork_commands)
commands.register_command(cmd_survey)
