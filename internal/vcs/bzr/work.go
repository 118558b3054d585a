package bzr

import (
	"context"
	"os"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Work implements vcs.Tree. Shelves, and the copies that Save made, count as stashes.
func (r *Repository) Work(ctx context.Context) (work vcs.Work, err error) {
	n, err := r.readNotes()
	if err != nil {
		return work, err
	}
	found, err := ask[struct {
		vcs.Work
		// Example is one of the unpublished revisions.
		Example string `json:"example"`
		Tags    []tag  `json:"tags"`
	}](ctx, r, "work", statusArgs{n.Excluded})
	if err != nil {
		return work, err
	}
	copies, _ := os.ReadDir(r.control(savedDir))
	showExample := vcs.Clue{Program: "brz log", Args: "-r " + refusal.Word("revid:"+found.Example)}
	work.Add(vcs.Work{Changes: found.Changes, Clue: vcs.Clue{Program: "brz status"}}, "")
	work.Add(vcs.Work{Unpublished: found.Unpublished, Unnamed: found.Unnamed, Clue: showExample}, "")
	work.Add(vcs.Work{Stashes: found.Stashes, Clue: vcs.Clue{Program: "brz shelve --list -d"}}, "")
	work.Add(vcs.Work{Stashes: len(copies), Clue: vcs.Clue{Program: "ls -R", Path: path.Join(controlName, savedDir)}}, "")
	work.Add(vcs.Work{Worktrees: found.Worktrees, Clue: vcs.Clue{Program: "brz branches --recursive"}}, "")
	if !work.IsNone() {
		return work, nil
	}
	return r.workInTags(ctx, found.Tags)
}

// Irreplaceable implements vcs.Reviewer. A branch has no record of what was made in it.
func (r *Repository) Irreplaceable(ctx context.Context) (vcs.Work, error) { return r.Work(ctx) }

// workInTags counts the tags that were not fetched, and that neither the parent nor the push location has now.
func (r *Repository) workInTags(ctx context.Context, own []tag) (work vcs.Work, err error) {
	strike := func(theirs tags) {
		own = slices.DeleteFunc(own, func(t tag) bool { return theirs[t.Name] == t.Revision })
	}
	fetched, err := fetchedTagsFile.Read(r.ControlDir())
	if strike(fetched.Tags); err != nil || len(own) == 0 {
		return work, err
	}
	urls, err := r.RemoteURLs(ctx)
	if err != nil {
		return work, err
	}
	for _, url := range urls {
		from := r.sourceAt(url)
		theirs, err := transfer[tags](ctx, r, from.URL, "remote_tags", struct {
			URL    string `json:"url"`
			Follow string `json:"follow"`
		}{from.URL, from.Branch}, nil)
		if strike(theirs); len(own) == 0 {
			return vcs.Work{}, nil
		} else if err != nil {
			work.Doubt = vcs.DoubtFrom(err)
		}
	}
	work.Refs, work.Clue = len(own), vcs.Clue{Program: "brz tags -d"}
	return work, nil
}
