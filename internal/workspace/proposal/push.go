package proposal

import "github.com/scmproj/git-scmproj/internal/vcs"

// A Push says what a part's pull request needs of publish. One may need a branch though its remote has the pin, or
// none, as the pull request has the pin already.
type Push struct {
	IsNeeded bool
	// Replaces, if set, is a commit that has been merged. A branch that is still there may be started anew.
	Replaces vcs.Revision
}
