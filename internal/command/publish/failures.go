package publish

import (
	"cmp"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// again returns the command for a second try. Without the user's flags it would make other pushes.
func (p *publisher) again() string {
	command := cmp.Or(p.Typed, "git scmproj publish")
	if p.Tags {
		command += " --tags"
	}
	if p.Recheck {
		command += " --recheck"
	}
	if p.Remote != "" && p.Typed == "" {
		command += " --remote " + refusal.Word(p.Remote)
	}
	if p.Lease {
		command += " --force-with-lease"
	}
	return command
}

func (p *publisher) explainPush(s *plannedPush, err error) error {
	rejected, ok := errors.AsType[*vcs.RejectedError](err)
	if !ok {
		return explainRemoteFailure(err)
	}
	if s.isOptional {
		// warnOfUnmerged words it.
		return err
	}
	problem := s.to.Name + " rejected the push: " + rejected.Said
	if !rejected.Behind {
		return refusal.New(problem, "fix that, then: "+p.again())
	}
	next := "bring them in: git scmproj pull"
	if s.pin != nil && rejected.ByHand != "" {
		next += "\nor, if pull finds nothing new: " + vcs.At(p.w.FromCwd(s.path), rejected.ByHand) + " && git scmproj commit -m MESSAGE"
	}
	if !p.Lease {
		next += "\nor, if you rewrote that branch: " + p.again() + " --force-with-lease"
	}
	return refusal.New(problem, next)
}

// warnOfUnmerged is for a push of planMerged that has failed. The root is pushed all the same, and then a second
// publish sees no merge. So the advice is git's own push, or a new pin.
func (p *publisher) warnOfUnmerged(s *plannedPush) {
	dir, problem := p.w.FromCwd(s.path), refusal.From(s.err).Summary
	next := "fix that, then: " + vcs.At(dir, "git push "+refusal.Word(s.to.Remote)+" "+refusal.Word(s.to.Tip.Short()+":"+s.to.Target))
	if rejected, ok := errors.AsType[*vcs.RejectedError](s.err); ok {
		problem = rejected.Said
		if rejected.Behind {
			next = "bring them in: " + vcs.At(dir, rejected.ByHand) + " && git scmproj commit -m MESSAGE && " + p.again()
		}
	}
	p.w.Warn(s.path + ": its pin is published, but not on " + s.to.Name + ": " + problem + "\n" + next)
}

// refuseAfterFailure says which pushes failed, and which were made. It returns nil if none failed.
func (p *publisher) refuseAfterFailure(failed []*plannedPush) error {
	if len(failed) == 0 {
		return nil
	}
	refused := &refusal.Error{Summary: "the root was not pushed, nor was any component"}
	var pushed []string
	for _, push := range p.report.Pushes {
		pushed = append(pushed, push.Path)
	}
	if len(pushed) > 0 {
		refused.Summary = "the root was not pushed, only " + refusal.List(pushed)
		refused.Next = "The root's remote still has the old pins. Publishing again does what is left."
	}
	refused.Next = cmp.Or(p.AfterFailure, refused.Next)
	if len(pushed) > 0 && p.DryRun {
		refused.Summary, refused.Next = "the root would not be pushed, only "+refusal.List(pushed), ""
	}
	for _, s := range failed {
		refused.Reasons = append(refused.Reasons, refusal.Because(s.path, s.err))
	}
	return refused
}

// explainRemoteFailure gives other advice than a failed download does. That suggests an override, but
// publishing asks the project's own URL whatever the overrides say.
func explainRemoteFailure(err error) error {
	return vcs.Advice{
		vcs.Refused: "check the URL, and your access to it; then run the command again",
		vcs.Offline: vcs.GoOnline, vcs.Transient: "run the command again",
	}.Explain(err)
}
