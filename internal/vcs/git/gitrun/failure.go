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
)

// What git, curl, ssh and git-lfs say, in lower case.
var (
	saysDenied = []string{
		"terminal prompts disabled", "could not read username", "could not read password", "authentication failed",
		"permission denied (", "permission denied, please", "host key verification failed", "error: 401", "http 401",
		"git credentials for", "too many authentication failures",
	}
	saysRefused = []string{
		"error: 403", "error: 404", "http 403", "http 404", "' not found", "repository not found",
		"does not appear to be a git repository", "not exported", "certificate", "could not resolve hostname",
	}
	saysTransient = []string{
		"error: 408", "error: 429", "error: 50", "error: 52", "http 408", "http 429", "http 50", "http 52",
		"connection reset", "timed out", "operation too slow", "early eof", "unexpected disconnect", "rpc failed",
		"hung up unexpectedly", "empty reply from server", "recv failure", "send failure", "transfer closed",
		"broken pipe", "connection closed", "closed by remote host", "kex_exchange_identification",
		"temporary failure in name resolution", "non-properly terminated", "unexpected eof", "was not closed cleanly",
		"connection died", "bytes of body are still expected", "bytes of length header were received",
	}
	saysMissing = []string{
		"couldn't find remote ref", "not our ref", "unadvertised object", "no such remote ref", "not found in upstream",
	}
	saysOurOwnFault = []string{
		"no space left", "disk quota", "file too large", "read-only file system", "cannot lock ref", ".lock': file exists",
		"insufficient permission", "could not create work tree", "could not create leading", "dubious ownership",
	}
)

// ErrNotOnRemote reports that the remote answered, and lacks a ref or an id that was asked for.
var ErrNotOnRemote = errors.New("the remote does not have it")

// A missingError is a refusal that callers tell apart as ErrNotOnRemote.
type missingError struct{ *vcs.NetworkError }

func (e missingError) Unwrap() []error { return []error{e.NetworkError, ErrNotOnRemote} }

// Explain turns a failed run of git into a *vcs.NetworkError, unless the fault lies on this machine.
func (g Git) Explain(url string, exit *proc.ExitError) error {
	said := strings.ToLower(exit.Stderr)
	says := func(phrases []string) bool {
		return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(said, phrase) })
	}
	failed := &vcs.NetworkError{URL: repourl.Mask(url), Reason: gist(exit)}
	if url == "" {
		failed.URL = "its remote"
	}
	switch {
	case says(saysOurOwnFault):
		return exit
	case url != "" && says(saysMissing):
		return missingError{failed}
	case g.Offline && wasKeptOffline(said):
		failed.Failure, failed.Reason = vcs.Offline, offlineReason
	case says(saysDenied):
		failed.Failure = vcs.Denied
	case says(saysTransient) && !says(saysRefused) && (url != "" || namesRemote(said)):
		failed.Failure = vcs.Transient
	case url == "":
		return exit
	}
	return failed
}

func wasKeptOffline(said string) bool {
	return strings.Contains(said, "' not allowed") && !strings.Contains(said, "'file' not allowed") || strings.Contains(said, "error downloading object")
}

// namesRemote tells a download that broke off from a local filter that did, which git words alike.
func namesRemote(said string) bool {
	return strings.Contains(said, "://") || strings.Contains(said, "promisor remote") || strings.Contains(said, "clone of")
}

// gist picks the lines that say what went wrong.
func gist(exit *proc.ExitError) string {
	const kept = 2
	padding := []string{"Cloning into", "hint:", "Please make sure", "and the repository exists", "From ", "Warning: Permanently added", "@"}
	var lines []string
	for line := range strings.Lines(exit.Stderr) {
		line = strings.TrimSpace(line)
		if line == "" || slices.ContainsFunc(padding, func(start string) bool { return strings.HasPrefix(line, start) }) {
			continue
		}
		line = strings.TrimPrefix(strings.TrimPrefix(line, "fatal: "), "error: ")
		if rest, ok := strings.CutPrefix(line, "unable to access '"); ok {
			_, line, _ = strings.Cut(rest, "': ")
		}
		if line != "Could not read from remote repository." || len(lines) == 0 {
			lines = append(lines, strings.TrimSuffix(line, "."))
		}
	}
	if len(lines) == 0 {
		return exit.Error()
	}
	if len(lines) > kept {
		lines = []string{lines[0], lines[len(lines)-1]}
	}
	return strings.Join(lines, "; ")
}
