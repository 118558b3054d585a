package app

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/command/checkout"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/meta"
)

// A UsageError is a request that makes no sense, whatever the workspace holds.
type UsageError string

func (e UsageError) Error() string { return string(e) }

// StartDir returns dir as Options.Dir takes it. It has to exist, so that a typo does not pick the project above.
func StartDir(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", refusal.New("the current directory is gone", "cd to one that exists")
	}
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return "", fmt.Errorf("%s is not a directory", dir)
	}
	return dir, nil
}

// CheckVCS says what to use instead of a system that is not known.
func CheckVCS(system meta.VCS) error {
	if system != meta.Git && system != meta.Bazaar {
		return UsageError("use git or bzr")
	}
	return nil
}

// ConflictChoices lists what SolveOptions.OnConflict may be set to.
func ConflictChoices() []meta.ConflictChoice {
	return []meta.ConflictChoice{meta.OnConflictAbort, meta.OnConflictEarlier, meta.OnConflictGuess}
}

// CheckConflictChoice says what to use instead of a choice that is not known.
func CheckConflictChoice(choice meta.ConflictChoice) error {
	if !slices.Contains(ConflictChoices(), choice) {
		return UsageError("it must be abort, earlier or guess")
	}
	return nil
}

// checkIfSet checks an option that may be left empty, and names it in the error.
func checkIfSet[Word ~string](option string, value Word, check func(Word) error) error {
	if err := check(value); value != "" && err != nil {
		return UsageError(fmt.Sprintf("invalid %s %q: %v", option, value, err))
	}
	return nil
}

func (o SolveOptions) check() error {
	return checkIfSet("choice on a conflict", o.OnConflict, CheckConflictChoice)
}

func (o CloneOptions) check() error {
	return cmp.Or(checkIfSet("version control system", o.VCS, CheckVCS), checkCheckout(o.Options))
}

func checkCheckout(options checkout.Options) error {
	if options.Depth < 0 {
		return UsageError("the depth must not be negative")
	}
	if err := vet.Argument("filter", options.Filter); err != nil {
		return UsageError(err.Error())
	}
	return nil
}

func checkRemoteName(name string) error {
	if !git.IsRemoteName(name) {
		return UsageError(refusal.Word(name) + " cannot be a remote's name")
	}
	return nil
}

// checkEach returns the first error that check gives for one of values.
func checkEach(values []string, check func(string) error) error {
	for _, value := range values {
		if err := check(value); err != nil {
			return UsageError(err.Error())
		}
	}
	return nil
}

func checkRevisions(revisions []string) error {
	return checkEach(revisions, func(revision string) error { return vet.Argument("revision", revision) })
}
