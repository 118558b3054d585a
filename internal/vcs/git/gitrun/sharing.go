package gitrun

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
)

// route returns the transfer's way over SSH, and false if it is not known to take one.
func (t *transferring) route(mayAsk bool) (openssh.Route, bool) {
	// ssh gives up when three questions have had no answer.
	keepAlive := wholeSeconds(t.timeout / 3)
	variant := cmp.Or(os.Getenv("GIT_SSH_VARIANT"), t.config.Get("ssh.variant"))
	return openssh.Route{
		Command: t.sshCommand(), Dir: t.site.Dir, URL: t.dialled(), KeepAlive: keepAlive,
		MayShare: t.MayShare && (mayAsk || !t.goesAlone) && t.config.Bool("scmproj.shareSSH", true) && slices.Contains([]string{"", "auto", "ssh"}, variant),
	}, repourl.IsSSH(t.dialled())
}

// canJoin reports, once, whether another transfer has logged in since this one was denied.
func (t *transferring) canJoin(ctx context.Context) bool {
	route, isSSH := t.route(false)
	if !isSSH || t.AsksFirst || t.wasSentToJoin {
		return false
	}
	t.wasSentToJoin = t.site.SSH.IsLoggedIn(ctx, t.site.Runner, route)
	return t.wasSentToJoin
}

// A secondTry is how git runs again at once, after a failure that sharing may have caused or obscured.
type secondTry uint8

const (
	noSecondTry secondTry = iota
	// tryInQueue waits for a session on the shared connection, and tryAlone makes a connection of its own.
	tryInQueue
	tryAlone
)

// attempt runs git when its host has room. Each kind of second try is made once, and costs no retry.
func (t *transferring) attempt(ctx context.Context, mayAsk bool) error {
	route, isSSH := t.route(mayAsk)
	if !isSSH {
		return t.runGit(ctx, mayAsk, nil)
	}
	for last := noSecondTry; ; {
		next, err := t.inTurn(ctx, route, mayAsk)
		if next <= last {
			return err
		}
		if t.Reset != nil {
			if err := t.Reset(); err != nil {
				return err
			}
		}
		last, route.MayShare = next, next == tryInQueue
	}
}

func (t *transferring) inTurn(ctx context.Context, route openssh.Route, mayAsk bool) (next secondTry, err error) {
	turn, err := t.site.SSH.Await(ctx, t.site.Runner, route, mayAsk)
	if err != nil {
		t.failure = err
		return noSecondTry, err
	}
	err = t.runGit(ctx, mayAsk, turn)
	outcome := openssh.Outcome{WasAnswered: err == nil, WasCrowdedOut: t.watch.heardOfSharing}
	if failed, ok := errors.AsType[*vcs.NetworkError](err); ok && turn.IsShared() {
		next = t.blameSharing(failed, turn, &outcome)
		if failed.Failure == vcs.Denied && !mayAsk && t.sshCanAsk() {
			denial := *failed
			outcome.Denial = &denial
		}
	}
	turn.End(outcome)
	return next, err
}

// blameSharing notes in outcome what a failure says of the shared connection.
func (t *transferring) blameSharing(failed *vcs.NetworkError, turn *openssh.Turn, outcome *openssh.Outcome) secondTry {
	hasLostMaster := turn.HasLostMaster()
	// When a master dies, the ssh that git started ends without a word.
	isWordless := failed.Reason == unreadableRemote || hasLostMaster
	if !isWordless && failed.Failure != vcs.Transient {
		return noSecondTry
	}
	if t.watch.wasRefusedSession && !t.hasStalled && !hasLostMaster {
		// The shared connection is sound. One who joins then tries a connection of its own, and one who logged in gives up.
		outcome.HasNoOtherWay = turn.HasJoined()
		return tryInQueue
	}
	outcome.IsBroken = true
	t.goesAlone = t.goesAlone || turn.HasJoined()
	if !t.hasStalled && (isWordless || turn.HasJoined() || turn.HidesProxy()) {
		return tryAlone
	}
	return noSecondTry
}
