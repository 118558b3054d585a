package forges

import (
	"slices"
	"time"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/snapshot"
)

type hostedPull struct {
	forge.PullRequest
	source, target *hostedRepository
	author         string
	reviews        []hostedReview
	endedAt        *time.Time

	isOpenToMergers, squashes, deletesBranch bool
	// mergeCommit and squashCommit are empty unless the merge made them.
	mergeCommit, squashCommit string

	// These hold for Tip and baseTip. The forge claims to be working them out until wasAsked is set.
	baseTip                string
	ahead, behind          int
	hasConflicts, wasAsked bool
	// formerTip is the head before the last push, until wasAsked is set.
	formerTip snapshot.Revision
}

type hostedReview struct {
	user                  string
	approves, isDismissed bool
}

func (s *StandIn) openPulls() (open []*hostedPull) {
	for _, r := range s.repositories {
		for _, p := range r.pulls {
			if p.State == forge.Open {
				open = append(open, p)
			}
		}
	}
	return open
}

// twin returns an open pull request between the same branches.
func (p *hostedPull) twin() *hostedPull {
	for _, other := range p.target.pulls {
		if other.State == forge.Open && other.source == p.source && other.Head.Name == p.Head.Name && other.Base == p.Base {
			return other
		}
	}
	return nil
}

// prepare gives a new pull request its number and its commits. It is not yet in its repository's list.
func (s *StandIn) prepare(p *hostedPull) error {
	p.Number, p.State, p.Head.Repository = len(p.target.pulls)+1, forge.Open, p.source.name
	return s.follow(p)
}

// follow brings an open pull request up to date with its two branches.
func (s *StandIn) follow(p *hostedPull) (err error) {
	tip, baseTip := p.source.branches[p.Head.Name], p.target.branches[p.Base]
	if tip == "" || baseTip == "" {
		s.end(p, forge.Closed)
		return nil
	}
	isPushed := tip != string(p.Tip)
	if !isPushed && baseTip == p.baseTip {
		return nil
	}
	if isPushed {
		if err := s.moveHead(p, tip); err != nil {
			return err
		}
	}
	hadCommits := p.ahead > 0
	p.baseTip, p.wasAsked, p.hasConflicts = baseTip, false, false
	if p.ahead, err = s.count(p.target, tip, baseTip); err != nil {
		return err
	}
	if p.behind, err = s.count(p.target, baseTip, tip); err != nil {
		return err
	}
	if p.ahead == 0 && hadCommits && !isPushed {
		// Someone has pushed its commits to the base.
		p.Landed = p.Tip
		s.end(p, forge.Merged)
	} else if p.ahead > 0 && p.behind > 0 {
		p.hasConflicts, err = s.hasConflicts(p)
	}
	return err
}

func (s *StandIn) moveHead(p *hostedPull, tip string) error {
	p.formerTip, p.Tip = p.Tip, snapshot.Revision(tip)
	for i, review := range p.reviews {
		p.reviews[i].isDismissed = review.isDismissed || review.approves && p.target.protection(p.Base).DismissesApprovals
	}
	ref := forge.Address{Kind: s.kind}.HeadRef(p.Number)
	if p.source == p.target {
		_, err := s.git(p.target.dir, "update-ref", ref, tip)
		return err
	}
	_, err := s.git(p.target.dir, "fetch", "--quiet", "--no-tags", "--no-recurse-submodules", p.source.dir, "+refs/heads/"+p.Head.Name+":"+ref)
	return err
}

func (s *StandIn) end(p *hostedPull, state forge.State) {
	s.clock = s.clock.Add(time.Second)
	p.State, p.endedAt = state, new(s.clock)
}

// ask reports whether the forge has worked out how it merges, which it has from the second time on.
func (p *hostedPull) ask() (isKnown bool) {
	isKnown, p.wasAsked = p.wasAsked, true
	if isKnown {
		p.formerTip = ""
	}
	return isKnown
}

// verdicts returns who approves and who wants changes, of those who may merge.
func (p *hostedPull) verdicts() (approvers, objectors []string) {
	var heard []string
	for _, review := range slices.Backward(p.reviews) {
		switch {
		case slices.Contains(heard, review.user), review.isDismissed, !p.target.mayWrite(review.user):
		case review.approves:
			approvers = append(approvers, review.user)
		default:
			objectors = append(objectors, review.user)
		}
		heard = append(heard, review.user)
	}
	return approvers, objectors
}

func (p *hostedPull) missingApprovals() int {
	approvers, _ := p.verdicts()
	return max(p.target.protection(p.Base).Approvals-len(approvers), 0)
}

// openBranches lists the branches of a fork that a user may push to only because of a pull request.
func (s *StandIn) openBranches(fork *hostedRepository, user string) (branches []string) {
	for _, p := range s.openPulls() {
		if p.source == fork && p.isOpenToMergers && p.target.mayWrite(user) {
			branches = append(branches, p.Head.Name)
		}
	}
	return branches
}
