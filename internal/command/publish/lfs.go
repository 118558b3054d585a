package publish

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// lacksOnlyFiles reports whether the remote has the commit, and not all of its LFS objects.
func (pin *AskedPin) lacksOnlyFiles() bool {
	return pin.answer.Reached[pin.Pin] && len(pin.missing) > 0
}

// askForFiles completes what ask found: a pin is published only with its LFS objects.
func (a *pinAsker) askForFiles(ctx context.Context, pin *AskedPin) {
	if repo, isGit := git.From(pin.repo); isGit && pin.err == nil && !pin.Unchanged {
		if _, err := repo.Resolve(ctx, string(pin.Pin)); err == nil {
			pin.missing, pin.err = repo.MissingLFS(ctx, pin.component.Source.URL, pin.Pin, !a.onlyAsks)
			if a.onlyAsks && pin.inTempClone {
				a.warnOfFiles(pin)
				return
			}
		}
	}
	if errors.Is(pin.err, git.ErrNoLFS) && pin.inherited && !a.askSkipped {
		pin.err = nil
		a.warnOfNoLFS(pin.Path)
	}
	if pin.MissingFiles = git.LFSPaths(pin.missing); pin.err != nil {
		pin.State = Unanswered
	} else if len(pin.missing) > 0 {
		pin.State = Unpublished
	}
}

// warnOfFiles turns what MissingLFS found into a warning. Of an absent component, a check asks only for the commit.
func (a *pinAsker) warnOfFiles(pin *AskedPin) {
	switch pin.MissingFiles = git.LFSPaths(pin.missing); {
	case errors.Is(pin.err, git.ErrNoLFS):
		a.warnOfNoLFS(pin.Path)
	case pin.err != nil:
		a.w.Warn(pin.Path + ": its files in git-lfs went unchecked: " + pin.err.Error())
	case len(pin.missing) > 0 && pin.State == Published:
		a.w.Warn(pin.Path + ": " + git.SayMissingLFS(pin.component.Source.URL, pin.Pin, pin.missing) + "\nwhoever has it should run: " + vcs.RecheckCommand)
	}
	pin.missing, pin.err = nil, nil
}

func (a *pinAsker) warnOfNoLFS(path string) {
	a.w.Warn(path + ": its files in git-lfs went unchecked, as git-lfs is not installed")
}

// filesToSend returns the LFS files of a commit that is no pin which its remote lacks. It refuses if they
// are not all here.
func (a *pinAsker) filesToSend(ctx context.Context, path string, holder vcs.Repository, to vcs.Destination) ([]git.LFSFile, error) {
	repo, isGit := git.From(holder)
	if !isGit {
		return nil, nil
	}
	missing, err := repo.MissingLFS(ctx, to.Remote, to.Tip, true)
	if errors.Is(err, git.ErrNoLFS) {
		// Without git-lfs the user has added no such file. If one is here after all, the push fails.
		a.warnOfNoLFS(path)
		return nil, nil
	}
	return missing, cmp.Or(explainRemoteFailure(err), a.whyNotSendable(path, to.URL, to.Tip, missing))
}

// whyNotSendable returns nil if the content of all the missing files is here.
func (a *pinAsker) whyNotSendable(path, url string, commit vcs.Revision, missing []git.LFSFile) error {
	absent := slices.DeleteFunc(slices.Clone(missing), func(file git.LFSFile) bool { return file.IsHere })
	if len(absent) == 0 {
		return nil
	}
	return refusal.New(git.SayMissingLFS(url, commit, absent)+"\nand it is not in this workspace",
		git.AskToPushLFS(commit)+
			"\nor, if another remote has it: git -C "+a.w.PathWord(path)+" lfs fetch REMOTE "+commit.Short())
}

// sendMissing uploads the LFS files that a push needs on its remote.
func (p *publisher) sendMissing(ctx context.Context, s *plannedPush) error {
	if len(s.missing) == 0 || p.DryRun {
		return nil
	}
	repo, _ := git.From(s.repo)
	address := s.to.Remote
	if s.isFilesOnly {
		address = s.pin.component.Source.URL
	}
	return explainRemoteFailure(repo.SendLFS(ctx, address, s.missing))
}

// supplyLFS gives url the LFS files of a commit that it lacks.
func (p *publisher) supplyLFS(ctx context.Context, path string, repo vcs.Repository, url string, commit vcs.Revision) (err error) {
	s := &plannedPush{path: path, repo: repo, to: vcs.Destination{Tip: commit, Remote: url, URL: url}}
	if s.missing, err = p.filesToSend(ctx, path, repo, s.to); err != nil {
		return err
	}
	return p.sendMissing(ctx, s)
}
