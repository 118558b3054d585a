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

// attempt runs git when its host has room. A failure that sharing may have caused or obscured does not count:
// git then runs again at once, on a connection of its own.
func (t *transferring) attempt(ctx context.Context, mayAsk bool) error {
	route, isSSH := t.route(mayAsk)
	if !isSSH {
		return t.runGit(ctx, mayAsk, nil)
	}
	isSuspect, err := t.inTurn(ctx, route, mayAsk)
	if !isSuspect {
		return err
	}
	if t.Reset != nil {
		if err := t.Reset(); err != nil {
			return err
		}
	}
	route.MayShare = false
	_, err = t.inTurn(ctx, route, mayAsk)
	return err
}

func (t *transferring) inTurn(ctx context.Context, route openssh.Route, mayAsk bool) (isSuspect bool, err error) {
	turn, err := t.site.SSH.Await(ctx, t.site.Runner, route, mayAsk)
	if err != nil {
		t.failure = err
		return false, err
	}
	err = t.runGit(ctx, mayAsk, turn)
	outcome := openssh.Outcome{WasAnswered: err == nil, WasCrowdedOut: t.watch.heardOfSharing}
	if failed, ok := errors.AsType[*vcs.NetworkError](err); ok && turn.IsShared() {
		// When a master dies, the ssh that git started ends without a word.
		isWordless := failed.Reason == unreadableRemote || turn.HasLostMaster()
		outcome.IsBroken = isWordless || failed.Failure == vcs.Transient
		isSuspect = outcome.IsBroken && !t.hasStalled && (isWordless || turn.HasJoined() || turn.HidesProxy())
		t.goesAlone = t.goesAlone || outcome.IsBroken && turn.HasJoined()
		if failed.Failure == vcs.Denied && !mayAsk && t.sshCanAsk() {
			denial := *failed
			outcome.Denial = &denial
		}
	}
	turn.End(outcome)
	return isSuspect, err
}
