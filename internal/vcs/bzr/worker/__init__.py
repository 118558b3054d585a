"""Answers git-scmproj's requests from inside one running Breezy.

Starting Breezy costs far more than any one question, and its commands print for people. So
git-scmproj loads this plugin into the brz that it starts, and exchanges lines of JSON with it.
"""

import breezy
from breezy import commands, errors


class cmd_scmproj_worker(commands.Command):
    """Answer git-scmproj's requests on standard input until it ends."""

    hidden = True

    def run(self):
        try:
            from . import serve
        except (ImportError, AttributeError) as error:
            raise errors.CommandError(f"Breezy {breezy.__version__} lacks what git-scmproj needs: {error}") from error
        serve.serve()


commands.register_command(cmd_scmproj_worker)
