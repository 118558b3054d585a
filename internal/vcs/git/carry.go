package git

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/patchfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// carriedRefs holds BASE/DIGEST for each line of patches.
const carriedRefs = "refs/scmproj/carried/"

// carrierIdent commits each patch, at its author's date. A change here would change every id.
const carrierIdent = "git-scmproj <carried@git-scmproj.invalid>"

// Carry implements vcs.Carrier.
func (r *Repository) Carry(ctx context.Context, base vcs.Revision, patches []patchfile.Patch) ([]vcs.Revision, error) {
	commits, err := r.applyPatches(ctx, base, patches)
	if len(commits) == 0 {
		return nil, err
	}
	// The mark on the base is what lets the line count as published.
	if unpublished, err := r.Unpublished(ctx, base); unpublished == 0 && err == nil {
		_ = r.markFetched(ctx, base)
	}
	name, tip := carriedRefs+string(base)+"/"+patchfile.Digest(patches), commits[len(commits)-1]
	if known, _ := r.ref(ctx, name); known == tip {
		return commits, nil
	}
	return commits, r.updateRefs(ctx, []string{"update " + name + " " + string(tip)})
}

// Try implements vcs.Carrier.
func (r *Repository) Try(ctx context.Context, parent vcs.Revision, patch patchfile.Patch) (vcs.Revision, error) {
	commits, err := r.applyPatches(ctx, parent, []patchfile.Patch{patch})
	return cmp.Or(commits...), err
}

func (r *Repository) applyPatches(ctx context.Context, base vcs.Revision, patches []patchfile.Patch) (commits []vcs.Revision, err error) {
	// These shut out the settings that would change what a patch does.
	fixed := []string{
		"-c", "apply.whitespace=nowarn", "-c", "apply.ignoreWhitespace=no", "-c", "core.ignoreCase=false",
		"-c", "core.sparseCheckout=false", "-c", "core.protectNTFS=true", "-c", "core.protectHFS=true",
	}
	err = r.withPrivateIndexOf(ctx, base, fixed, func(index indexFile) (err error) {
		tip := base
		for _, patch := range patches {
			if tip, err = r.carryOne(ctx, index, base, tip, patch); err != nil {
				return err
			}
			commits = append(commits, tip)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return commits, nil
}

func (r *Repository) carryOne(ctx context.Context, index indexFile, base, parent vcs.Revision, patch patchfile.Patch) (vcs.Revision, error) {
	_, err := index.run(ctx, patch.Diff, "apply", "--cached", "-")
	if exit, isRefused := errors.AsType[*proc.ExitError](err); isRefused {
		if _, err := index.run(ctx, patch.Diff, "apply", "--cached", "--reverse", "--check", "-"); err == nil {
			return parent, nil
		}
		return "", &vcs.UnfitError{Patch: patch, Base: base, Reason: lastComplaint(exit.Stderr)}
	} else if err != nil {
		return "", err
	}
	tree, err := index.writeTree(ctx)
	if err != nil {
		return "", err
	}
	when := fmt.Sprint(patch.Date.Unix(), patch.Date.Format(" -0700"))
	object := fmt.Sprintf("tree %s\nparent %s\nauthor %s <%s> %s\ncommitter %s %s\n\n%s", tree, parent, patch.Name, patch.Email, when, carrierIdent, when, patch.Message)
	id, err := index.run(ctx, []byte(object), "hash-object", "-t", "commit", "-w", "--stdin")
	if err != nil {
		return "", err
	}
	changed, err := r.ChangedPaths(ctx, parent, vcs.Revision(id))
	for _, file := range changed {
		if _, err := vet.Path(file); err != nil {
			return "", &vcs.UnfitError{Patch: patch, Base: base, Reason: err.Error()}
		}
	}
	return vcs.Revision(id), err
}

// lastComplaint puts git's lines into one.
func lastComplaint(stderr string) string {
	lines := splitLines(strings.TrimSpace(stderr))
	for i, line := range lines {
		lines[i] = strings.TrimPrefix(strings.TrimPrefix(line, "error: "), "fatal: ")
	}
	return strings.Join(lines[:min(len(lines), 2)], "; ")
}

// CarriedLines implements vcs.Carrier.
func (r *Repository) CarriedLines(ctx context.Context) (lines []vcs.CarriedLine, err error) {
	refs, err := r.ListRefs(ctx, carriedRefs)
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		base, digest, _ := strings.Cut(name, "/")
		lines = append(lines, vcs.CarriedLine{Base: vcs.Revision(base), Tip: refs[name], Digest: digest})
	}
	return lines, err
}

// carriedTips lists the lines that stand on a commit which a remote has had.
func (r *Repository) carriedTips(ctx context.Context) (tips []vcs.Revision) {
	lines, _ := r.CarriedLines(ctx)
	for _, line := range lines {
		if marked, _ := r.ref(ctx, fetchedRefs+string(line.Base)); marked != "" {
			tips = append(tips, line.Tip)
		}
	}
	return tips
}

// Difference implements vcs.Carrier. Whole ids let git am fall back on a merge.
func (r *Repository) Difference(ctx context.Context, from, to vcs.Revision) ([]byte, error) {
	args := []string{
		"-c", "core.quotePath=true", "-c", "diff.suppressBlankEmpty=false", "diff-tree", "-p", "-U3", "--binary", "--full-index", "--find-renames",
		"--no-ext-diff", "--no-textconv", "--ignore-submodules=none", string(from), string(to), "--",
	}
	out, err := r.execDownloading(ctx, call{Args: args, Env: []string{"GIT_DIFF_OPTS="}})
	if len(out.Stdout) == 0 {
		return nil, err
	}
	return out.Stdout, err
}

// Trials implements vcs.Carrier.
func (r *Repository) Trials() vcs.Repository { return r.ForTrials() }

// Authorship returns the author, date and message of a commit, as a patch has them.
func (r *Repository) Authorship(ctx context.Context, commit vcs.Revision) (c patchfile.Commit, err error) {
	out, err := r.formatCommit(ctx, commit, "%an%x00%ae%x00%aI%x00%B")
	fields := strings.SplitN(out, "\x00", 4)
	if len(fields) < 4 {
		return c, cmp.Or(err, unknown(string(commit)))
	}
	c.Name, c.Email, c.Message = fields[0], fields[1], strings.TrimSpace(fields[3])+"\n"
	c.Date, err = time.Parse(time.RFC3339, fields[2])
	return c, err
}
