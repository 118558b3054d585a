package forges

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/snapshot"
)

var errStandInConflict = errors.New("the head conflicts with the base")

// merge lands a pull request whatever the rules say.
func (s *StandIn) merge(p *hostedPull, style forge.Style) error {
	if p.hasConflicts {
		return errStandInConflict
	}
	landed, err := s.makeCommits(p, style)
	if err != nil {
		return err
	}
	if _, err := s.git(p.target.dir, "update-ref", "refs/heads/"+p.Base, landed, p.baseTip); err != nil {
		return err
	}
	p.Landed = snapshot.Revision(landed)
	s.end(p, forge.Merged)
	if p.source == p.target && (p.target.rules.DeletesBranches || p.deletesBranch) {
		if _, err := s.git(p.target.dir, "update-ref", "-d", "refs/heads/"+p.Head.Name); err != nil {
			return err
		}
	}
	return errors.Join(s.refresh(p.target), s.refresh(p.source))
}

func (s *StandIn) makeCommits(p *hostedPull, style forge.Style) (landed string, err error) {
	if style == forge.Rebase {
		return s.rebase(p)
	}
	tree, err := s.mergedTree(p)
	if err != nil {
		return "", err
	}
	if style == forge.Squash {
		p.squashCommit, err = s.git(p.target.dir, "commit-tree", tree, "-p", p.baseTip, "-m", fmt.Sprintf("%s (#%d)", p.Title, p.Number))
		// GitLab goes on to merge the squashed commit.
		if err != nil || s.kind == forge.GitHub {
			return p.squashCommit, err
		}
	}
	head := cmp.Or(p.squashCommit, string(p.Tip))
	if s.kind == forge.GitLab && p.target.gitLabMethod() == "ff" && (p.behind == 0 || style == forge.Squash) {
		return head, nil
	}
	p.mergeCommit, err = s.git(p.target.dir, "commit-tree", tree, "-p", p.baseTip, "-p", head, "-m", "Merge "+p.Head.Name+" into "+p.Base)
	return p.mergeCommit, err
}

// rebase always makes new commits on GitHub. GitLab rebases the head's own branch if it must, and fast-forwards.
func (s *StandIn) rebase(p *hostedPull) (string, error) {
	if s.kind == forge.GitLab && p.behind == 0 {
		return string(p.Tip), nil
	}
	rebased, err := s.tryOn(p.target, string(p.Tip), "rebase", "--quiet", "--force-rebase", p.baseTip)
	if err != nil || s.kind == forge.GitHub {
		return rebased, err
	}
	if _, err := s.git(p.target.dir, "push", "--quiet", "--force", p.source.dir, rebased+":refs/heads/"+p.Head.Name); err != nil {
		return "", err
	}
	return rebased, s.moveHead(p, rebased)
}

func (s *StandIn) mergedTree(p *hostedPull) (string, error) {
	if p.behind == 0 {
		return string(p.Tip) + "^{tree}", nil
	}
	merged, err := s.tryOn(p.target, p.baseTip, "merge", "--quiet", "--no-ff", "--no-edit", string(p.Tip))
	return merged + "^{tree}", err
}

func (s *StandIn) hasConflicts(p *hostedPull) (bool, error) {
	_, err := s.mergedTree(p)
	if errors.Is(err, errStandInConflict) {
		return true, nil
	}
	return false, err
}

// tryOn runs git in a scratch tree at start, and returns the commit that it ends at. An old git merges only in a tree.
func (s *StandIn) tryOn(r *hostedRepository, start string, args ...string) (string, error) {
	tree := filepath.Join(s.dir, "tree")
	defer os.RemoveAll(tree)
	defer os.RemoveAll(filepath.Join(r.dir, "worktrees"))
	if _, err := s.git(r.dir, "worktree", "add", "--quiet", "--detach", tree, start); err != nil {
		return "", err
	}
	if _, err := s.git(tree, args...); err != nil {
		return "", fmt.Errorf("%w: %w", errStandInConflict, err)
	}
	return s.git(tree, "rev-parse", "HEAD")
}
