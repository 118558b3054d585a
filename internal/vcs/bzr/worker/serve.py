"""The request loop. A request is one line; so is each report of progress, and the reply."""

import getpass
import json
import os
import signal
import sys
import time
from collections.abc import Callable
from typing import Optional

import breezy
from breezy import bedding, errors, lockdir, trace, ui
from breezy.controldir import ControlDir

from . import commit, history, move, patch, publish, recording, relocate, replay, saved, stash, status, transfer, work
from .failure import Failure
from .repo import Repo

OPERATIONS = {
    operation.__name__: operation
    for module in (commit, history, move, patch, publish, recording, relocate, replay, saved, stash, status, transfer, work)
    for operation in module.OPERATIONS
}

LOCK_WAIT_SECONDS = 5
PROGRESS_SECONDS = 0.1
NOWHERE = os.path.abspath(os.sep)


class Channel:
    """Takes standard input and output for itself, so that no hook or ssh can disturb them."""

    def __init__(self):
        self.requests = os.fdopen(os.dup(0), "rb")
        self._replies = os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)

    def send(self, **message):
        self._replies.write(json.dumps(message, default=_revision_id).encode() + b"\n")
        self._replies.flush()


def _revision_id(value):
    return "" if value == b"null:" else value.decode("utf-8")


class RequestUI(ui.SilentUIFactory):
    """Reports progress to git-scmproj, and asks for a login only when it was lent the terminal."""

    def __init__(self, channel, on_terminal):
        super().__init__()
        self._channel = channel
        self._on_terminal = on_terminal
        self._bytes = 0
        self._reported = time.monotonic()

    def report_transport_activity(self, transport, byte_count, direction):
        self._bytes += byte_count
        self._progress_updated(None)

    def _progress_updated(self, task):
        if time.monotonic() - self._reported >= PROGRESS_SECONDS:
            self._reported = time.monotonic()
            self._channel.send(progress=self._bytes)

    def get_password(self, prompt="", **kwargs):
        self._need_terminal("a password")
        return getpass.getpass(prompt % kwargs + ": ")

    def get_username(self, prompt, **kwargs):
        self._need_terminal("a user name")
        keyboard, screen = ("CONIN$", "CONOUT$") if os.name == "nt" else ("/dev/tty", "/dev/tty")
        with open(keyboard) as answers, open(screen, "w") as questions:
            print(prompt % kwargs, end=": ", file=questions, flush=True)
            return answers.readline().strip()

    def _need_terminal(self, what):
        if not self._on_terminal:
            raise Failure("denied", "the server asks for " + what)


def _despite_other_workers(ensure: Callable[[Optional[str]], None]) -> Callable[..., None]:
    """Breezy looks for its two configuration directories and then makes them, and another worker may come between."""

    def ensure_again(path: Optional[str] = None) -> None:
        for _ in range(2):
            try:
                return ensure(path)
            except FileExistsError:
                pass
        return ensure(path)

    return ensure_again


def serve():
    channel = Channel()
    # Unwinding releases Breezy's locks, which would outlive a process that just died.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    lockdir._DEFAULT_TIMEOUT_SECONDS = LOCK_WAIT_SECONDS
    bedding.ensure_config_dir_exists = _despite_other_workers(bedding.ensure_config_dir_exists)
    trace.be_quiet()
    os.chdir(NOWHERE)
    channel.send(result=breezy.__version__)
    for line in channel.requests:
        request = json.loads(line)
        ui.ui_factory = RequestUI(channel, request["onTerminal"])
        channel.send(**_answer(request))


def _answer(request):
    try:
        # Only a process that works in a tree shows that the locks there are not stale.
        if os.path.isdir(request["dir"]):
            os.chdir(request["dir"])
        with Repo(request["dir"], request["fetched"]) as repo:
            if request["offline"]:
                repo.hook(ControlDir.hooks, "pre_open", "scmproj offline", _refuse_network)
            return {"result": OPERATIONS[request["operation"]](repo, **(request["args"] or {}))}
    except Failure as failure:
        return {"failure": failure.fields}
    except errors.LockContention:
        return {"failure": Failure("locked").fields}
    except Exception as error:
        trace.log_exception_quietly()
        return {"failure": Failure("other", _describe(error)).fields}
    finally:
        os.chdir(NOWHERE)
        _forget_settings()
        sys.stderr.flush()


def _refuse_network(transport):
    if not transport.base.startswith("file:"):
        raise Failure("offline", transport.base)


def _describe(error):
    if isinstance(error, (errors.BzrError, OSError)):
        return str(error).strip()
    return f"Breezy {breezy.__version__} failed with {type(error).__name__}: {error}"


def _forget_settings():
    """Makes the next request read the configuration files anew."""
    breezy.get_global_state().config_stores.clear()
