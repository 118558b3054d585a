"""The errors that git-scmproj tells apart."""


class Failure(Exception):
    """An error with one of the kinds that failure.go lists."""

    def __init__(self, kind, message="", advice="", paths=()):
        super().__init__(message)
        self.kind = kind
        self.fields = {"kind": kind, "message": message, "advice": advice, "paths": list(paths)}


def refusal(message, advice):
    return Failure("refusal", message, advice)
