package gitrun

import (
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

const (
	offlineReason = "it takes the network, and --offline was given"
	offlineLFS    = "file:///offline"
	// unreadableRemote is all that git says if ssh ends before the server has spoken.
	unreadableRemote = "Could not read from remote repository"
)

// The failures of a transfer that callers tell apart with errors.Is.
var (
	// ErrNotOnRemote reports that the remote answered, and lacks a ref or an id that was asked for.
	ErrNotOnRemote = errors.New("the remote does not have it")
	// ErrNoShallow reports a remote that only sends whole histories.
	ErrNoShallow = errors.New("the remote cannot cut history short")
	// ErrNoPushOptions reports a remote that takes no git push -o.
	ErrNoPushOptions = errors.New("the remote takes no push options")
	// ErrHookFailed reports that one of the user's hooks made git fail.
	ErrHookFailed = errors.New("a hook failed")
)

// A markedError reads like its error, and also is its mark.
type markedError struct {
	error
	mark error
}

func (e markedError) Unwrap() []error { return []error{e.error, e.mark} }

// A loginError is a denial for want of a name and a password for url, as git calls it.
type loginError struct {
	*vcs.NetworkError
	url string
}

func (e loginError) Unwrap() error { return e.NetworkError }

// explain turns a failed run of git into a *vcs.NetworkError, unless the fault lies on this machine.
func (g Git) explain(url string, exit *proc.ExitError) error {
	var lines []string
	for line := range strings.Lines(exit.Stderr) {
		lines = append(lines, strings.TrimRight(line, " \r\n"))
	}
	found, at := findCause(lines, url != "")
	failed := &vcs.NetworkError{URL: repourl.Mask(url), Reason: gist(lines, at)}
	if url == "" {
		failed.URL = "its remote"
	}
	if failed.Reason == "" {
		failed.Reason = exit.Error()
	}
	isLFS := func(line string) bool { return strings.HasPrefix(line, "Error downloading object: ") }
	switch kind := found.kind; {
	case kind == ownFault:
		return exit
	case g.Offline && (kind == protocolForbidden || slices.ContainsFunc(lines, isLFS)):
		failed.Failure, failed.Reason = vcs.Offline, offlineReason
	case kind == denied:
		failed.Failure = vcs.Denied
		return loginError{failed, found.loginFor}
	case kind == transient:
		failed.Failure = vcs.Transient
	case kind == rateLimited:
		failed.Failure, failed.IsRateLimit, failed.Reason = vcs.Transient, true, "too many requests (HTTP 429)"
		if failed.RetryAfter = found.wait; found.wait > 0 {
			failed.Reason += "; the server asks to wait " + found.wait.String()
		}
	case kind == noPushOptions:
		return markedError{failed, ErrNoPushOptions}
	case kind == noShallow:
		return markedError{failed, ErrNoShallow}
	case url == "":
		return exit
	case kind == notOnRemote:
		return markedError{failed, ErrNotOnRemote}
	}
	return failed
}

// gist picks the first and the last line that say what went wrong. at is the line of the cause, or -1; the lines
// then start there, or with what the server said just before it.
func gist(lines []string, at int) string {
	for at > 0 && strings.HasPrefix(lines[at-1], "remote: ") {
		at--
	}
	padding := []string{"Cloning into", "hint:", "Please make sure", "and the repository exists", "From ", "Warning: Permanently added", "@"}
	var telling []string
	for _, line := range lines[max(at, 0):] {
		line = strings.TrimSpace(line)
		if line == "" || slices.ContainsFunc(padding, func(start string) bool { return strings.HasPrefix(line, start) }) {
			continue
		}
		line = strings.TrimPrefix(strings.TrimPrefix(line, "fatal: "), "error: ")
		if rest, ok := strings.CutPrefix(line, "unable to access '"); ok {
			_, line, _ = strings.Cut(rest, "': ")
		}
		if line != unreadableRemote+"." || len(telling) == 0 {
			telling = append(telling, strings.TrimSuffix(line, "."))
		}
	}
	if len(telling) > 2 {
		telling = []string{telling[0], telling[len(telling)-1]}
	}
	return strings.Join(telling, "; ")
}
