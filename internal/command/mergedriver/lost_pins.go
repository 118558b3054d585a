package mergedriver

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
	"github.com/scmproj/git-scmproj/merge"
	"github.com/scmproj/git-scmproj/meta"
)

// A LostPin is one that the merge at hand drops.
type LostPin struct {
	lostpins.Pin
	// BringIn is the command line that brings its commits back. It is empty if the kept pin contains the dropped one.
	BringIn string `json:"bringIn"`
	// proviso says what BringIn needs first, if anything.
	proviso string
}

// Warning is one line with whole ids, since it may be the only trace of the dropped pin.
func (p LostPin) Warning() string {
	advice := p.proviso + "to bring it in: " + p.BringIn
	if p.BringIn == "" {
		advice = "nothing is lost, as the kept one contains it"
	}
	return fmt.Sprintf("%s: kept %s, dropped %s; %s", p.Component, cmp.Or(p.Kept, "its deletion"), p.Dropped, advice)
}

func (p mergingProject) lostPins(ctx context.Context, conflicts []merge.Conflict) []LostPin {
	lost := make([]LostPin, len(conflicts))
	var former map[string]meta.Component
	for i, c := range conflicts {
		pin, place := lostpins.Pin{Component: c.Name, Kept: c.Kept(), Dropped: c.Dropped()}, p.place(c.Name)
		if pin.Kept == "" {
			if former == nil {
				former = p.formerComponents(ctx)
			}
			// The project.cfg on the disk may list it still, but the merged one will not.
			pin.URL, pin.Path, place.Dir = former[c.Name].URL, former[c.Name].Path, ""
		}
		if lost[i].Pin = pin; !lostpins.Contains(ctx, place.Repo, pin.Kept, pin.Dropped) {
			lost[i].BringIn, lost[i].proviso = pin.BringIn(ctx, place), pin.Proviso(ctx, place)
		}
	}
	return lost
}

// formerComponents returns the components of every side of the merge, as far as git tells what the sides are.
func (p mergingProject) formerComponents(ctx context.Context) map[string]meta.Component {
	components := map[string]meta.Component{}
	for _, c := range p.config.Components {
		components[c.Name] = c
	}
	if p.w == nil || p.w.Repo == nil || p.w.Repo.Kind() != meta.Git {
		return components
	}
	for _, side := range []string{"ORIG_HEAD", "CHERRY_PICK_HEAD", "MERGE_HEAD", string(otherHead()), "HEAD"} {
		revision, err := p.w.Repo.Resolve(ctx, side)
		if err != nil {
			continue
		}
		data, _ := p.w.Repo.ReadFile(ctx, revision, p.file)
		if project, err := workspace.ParseProject(p.file, data, nil); err == nil {
			for _, c := range project.Components {
				components[c.Name] = c
			}
		}
	}
	return components
}

// record notes the pins for status, commit and publish to mention.
func (p mergingProject) record(ctx context.Context, lost []LostPin) error {
	if len(lost) == 0 || p.w == nil || p.w.Repo == nil {
		return nil
	}
	repo := p.w.Repo
	at, err := repo.Position(ctx)
	if err != nil {
		return err
	}
	pins := make([]lostpins.Pin, len(lost))
	for i := range lost {
		pins[i] = lost[i].Pin
	}
	// git still sets GITHEAD_<id> while it applies an autostash, when the merge is committed already.
	if other := otherHead(); other != "" {
		done, err := repo.Contains(ctx, at.Revision, other)
		return lostpins.Record(repo, at, !done && err == nil, pins)
	}
	underway := repo.Underway(ctx)
	if underway == "merge" || underway == "rebase" || mayBeStashed(ctx, repo, pins[0]) {
		return lostpins.Record(repo, at, underway == "merge", pins)
	}
	return lostpins.RecordPicked(ctx, repo, at, pins)
}

// otherHead returns the commit that "git merge" is merging, which it tells its drivers as GITHEAD_<id>.
func otherHead() vcs.Revision {
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		if id, found := strings.CutPrefix(name, "GITHEAD_"); found && vcs.Revision(id).IsGit() {
			return vcs.Revision(id)
		}
	}
	return ""
}

// mayBeStashed tells a stash pop from a cherry-pick, which look the same to a driver.
func mayBeStashed(ctx context.Context, project vcs.Repository, pin lostpins.Pin) bool {
	repo, isGit := git.From(project)
	if !isGit {
		return false
	}
	stashes, err := repo.Reflog(ctx, "refs/stash")
	return err != nil || slices.ContainsFunc(stashes, func(stash git.ReflogEntry) bool {
		pins, err := repo.ReadFile(ctx, stash.Revision, meta.SnapshotPath)
		return err == nil && (pin.Kept == "" || bytes.Contains(pins, []byte(pin.Dropped)))
	})
}
