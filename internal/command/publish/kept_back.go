package publish

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// checkKeptBack refuses a push that would add to a sent patch the commits which its author chose not to send.
func (p *publisher) checkKeptBack(ctx context.Context, s *plannedPush) error {
	name, isPatch := strings.CutPrefix(s.to.Branch, vcs.PatchPrefix)
	if !isPatch || s.pin.State != Unpublished {
		return nil
	}
	followed, err := ledger.Read(s.repo.ControlDir())
	if err != nil {
		return err
	}
	if held, isKeptBack := followed.KeptBackFrom(s.to.Branch); !isKeptBack || vcs.Reaches(ctx, s.repo, held.Tip, s.pin.Pin) {
		return nil
	}
	return refusal.New("you kept some commits back from the patch "+name+", and this would add to it all that its pin holds",
		"give them a branch of their own: "+vcs.CommandIn(s.repo.Kind(), p.w.FromCwd(s.path), "switch -c BRANCH")+" && "+p.again()+
			"\nor add them to the patch: git scmproj patch send "+p.w.PathWord(s.path)+" --name "+refusal.Word(name)+" && "+p.again())
}
