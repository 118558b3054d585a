"""Answers git-scmproj's requests from inside one running Breezy.

Starting Breezy costs far more than any one question, and its commands print for people. So
git-scmproj loads this plugin into the brz that it starts, and exchanges lines of JSON with it.
"""

from breezy import commands


class cmd_scmproj_worker(commands.Command):
    """Answer git-scmproj's requests on standard input until it ends."""

    hidden = True

    def run(self):
        from . import serve

        serve.serve()


commands.register_command(cmd_scmproj_worker)
