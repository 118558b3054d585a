package proposal

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Part is one repository's share of a proposal.
type Part struct {
	ID   workspace.ID
	Path string
	// Component is as the project above lists it, with no override. It is nil for the root.
	Component *workspace.Component
	// Repo has Tip. It is a temporary clone if the component is not in the workspace.
	Repo vcs.Repository
	// Tip is the pin. Was is the one before the proposal, and is empty for a component that it adds.
	Tip, Was vcs.Revision
	// Source has the project's URL for it.
	Source vcs.Source
	// IsMerged is set if the branch that it follows reaches Tip, or for a component a tag does.
	IsMerged bool
	// Base is that branch, and BaseTip is here. Both are empty if it follows none. For a component that IsMerged, they
	// wait for FetchBase.
	Base    string
	BaseTip vcs.Revision
	// Project is read at Tip, and is nil for a repository that is none.
	Project *workspace.Project
	// Outer is nil for the root.
	Outer *Part
	Inner []*Part

	// isOffDefault is set if Base is not the remote's default branch.
	isOffDefault bool
}

// InnermostFirst lists the parts below p, each before the project that pins it, and then p.
func (p *Part) InnermostFirst() (parts []*Part) {
	for _, inner := range p.Inner {
		parts = append(parts, inner.InnermostFirst()...)
	}
	return append(parts, p)
}

// IsFloating reports whether no pin holds Tip, as its manifest gives the component none.
func (p *Part) IsFloating() bool { return p.Component != nil && p.Component.Floats() }

// FetchBase learns where the branch that the part follows is now.
func (p *Part) FetchBase(ctx context.Context) error {
	repo, isGit := git.From(p.Repo)
	if !isGit {
		return nil
	}
	if p.Base == "" {
		remote, err := repo.Endpoint(ctx, p.Source.URL)
		if err != nil {
			return err
		}
		refs, err := remote.List(ctx, "HEAD", branchRefs)
		if err != nil {
			return err
		}
		if name := strings.TrimPrefix(p.Source.Branch, branchRefs); refs.IDs[branchRefs+name] != "" {
			p.Base = name
		} else if name == "" || p.Source.BranchOptional {
			p.Base = refs.DefaultBranch
		}
		p.isOffDefault = p.Base != refs.DefaultBranch
	}
	if p.Base == "" {
		return nil
	}
	source := p.Source
	source.Branch, source.BranchOptional = p.Base, false
	var err error
	p.BaseTip, err = repo.Fetch(ctx, source, "")
	return err
}

const branchRefs = "refs/heads/"

// A Push says what a part's pull request needs of publish. One may need a branch though its remote has the pin, or
// none, as the pull request has the pin already.
type Push struct {
	IsNeeded bool
	// Replaces, if set, is a commit that has been merged. A branch that is still there may be started anew.
	Replaces vcs.Revision
}
