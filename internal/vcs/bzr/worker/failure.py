"""The errors that git-scmproj tells apart."""

import shlex


class Failure(Exception):
    """An error with one of the kinds that failure.go lists."""

    def __init__(self, kind, message="", advice="", paths=()):
        super().__init__(message)
        self.kind = kind
        self.fields = {"kind": kind, "message": message, "advice": advice, "paths": list(paths)}


def command_in(directory: str, args: str) -> str:
    """A brz command that works wherever it is pasted."""
    return f"(cd {shlex.quote(directory)} && brz {args})"


def refusal(message, advice):
    return Failure("refusal", message, advice)
