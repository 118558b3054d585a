package bzr

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
)

var errLocked = errors.New("another brz holds a lock")

// A failure is an error as a worker reports it.
type failure struct {
	Kind    string   `json:"kind"`
	Message string   `json:"message"`
	Advice  string   `json:"advice"`
	Paths   []string `json:"paths"`
}

// asError gives the failure the type that callers know. stderr is what the worker's children said.
func (f *failure) asError(url, stderr string) error {
	message := repourl.MaskAbout(f.Message, url)
	switch f.Kind {
	case "unknown-revision":
		return fmt.Errorf("%w: %s", vcs.ErrUnknownRevision, message)
	case "no-file":
		return fmt.Errorf("%s: %w", message, fs.ErrNotExist)
	case "too-large":
		return fmt.Errorf("%s: %w", message, vcs.ErrTooLarge)
	case "newer-work":
		return fmt.Errorf("%w: %s", vcs.ErrNewerWork, message)
	case "outdated":
		return vcs.Outdated(message)
	case "conflict":
		return &vcs.ConflictError{Paths: f.Paths}
	case "behind", "rejected":
		return &vcs.RejectedError{URL: repourl.Mask(url), Behind: f.Kind == "behind", Said: message}
	case "refusal":
		return refusal.New(message, f.Advice)
	case "locked":
		return errLocked
	case "offline":
		return offlineError(message)
	case "refused":
		return networkError(url, vcs.Refused, message)
	case "denied":
		return networkError(url, vcs.Denied, message)
	case "rate-limited":
		return &vcs.NetworkError{URL: repourl.Mask(url), Failure: vcs.Transient, Reason: message, IsRateLimit: true}
	case "transient":
		return hangUp(url, message, stderr)
	default:
		return errors.New(message)
	}
}

// hangUp explains a lost connection. When ssh gives up, only its own words say why.
func hangUp(url, message, stderr string) error {
	for line := range strings.Lines(stderr) {
		line = strings.TrimSpace(line)
		if failure, isCause := openssh.Cause(line); isCause {
			return networkError(url, failure, line)
		}
		// The server's shell says this if it has no bzr.
		if strings.HasSuffix(line, ": command not found") || strings.HasSuffix(line, ": not found") {
			return networkError(url, vcs.Refused, line)
		}
	}
	return networkError(url, vcs.Transient, message)
}

func offlineError(url string) error {
	return networkError(url, vcs.Offline, "--offline forbids the network")
}

func networkError(url string, kind vcs.Failure, reason string) error {
	return &vcs.NetworkError{URL: repourl.Mask(url), Failure: kind, Reason: reason}
}
