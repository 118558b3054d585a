package integrate

import (
	"cmp"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Advice turns a failed join into a refusal. Every conflict is worded here.
type Advice struct {
	// Clash says what conflicts, as in "your commits conflict with origin/main". The files follow it.
	Clash string
	// Dir is the repository, as the user would type it.
	Dir string
	// ByHand, if set, replaces the command in Dir that starts the same merge or rebase.
	ByHand string
	// Then says how to go on once that is done.
	Then string
	// Instead, if set, is all the advice for a conflict.
	Instead string
}

// Explain words a conflict, or a rebase that would lose changes. It returns any other error as it is.
func (a Advice) Explain(err error) error {
	byHand := func(command string, options ...string) string {
		if a.ByHand != "" {
			return strings.Join(append([]string{a.ByHand}, options...), " ") + "\n" + a.Then
		}
		return vcs.At(a.Dir, strings.Join(append([]string{command}, options...), " ")) + "\n" + a.Then
	}
	if conflict := AsConflict(err); conflict != nil && conflict.Unrelated {
		return refusal.New(a.Clash+": "+conflict.Error(), cmp.Or(a.Instead, "resolve it by hand: "+byHand(conflict.ByHand, "--allow-unrelated-histories")))
	} else if conflict != nil {
		return refusal.New(a.Clash+" in "+refusal.List(conflict.Paths), cmp.Or(a.Instead, "resolve it by hand: "+byHand(conflict.ByHand)))
	}
	if lossy, ok := errors.AsType[*LossyRebaseError](err); ok && lossy.Squashes {
		return refusal.New(lossy.Error(), "carry your changes over as one commit: "+vcs.At(a.Dir, lossy.ByHand)+"\n"+a.Then)
	} else if ok {
		return refusal.New(lossy.Error(), "merge instead: "+byHand(lossy.ByHand))
	}
	return err
}

// AsConflict returns the conflict that err reports, or nil.
func AsConflict(err error) *vcs.ConflictError {
	conflict, _ := errors.AsType[*vcs.ConflictError](err)
	return conflict
}
