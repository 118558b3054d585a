package mergedriver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/lostpins"
	"github.com/scmproj/git-scmproj/merge"
	"github.com/scmproj/git-scmproj/meta"
)

// Options are the arguments of one call of the merge driver.
type Options struct {
	// Dir is where the driver was started. Base, This and Other are absolute.
	Dir, Base, This, Other string
	// Path is the path of the file that is merged, from Dir. It may be empty.
	Path   string
	DryRun bool
}

// A Report says how a meta file was merged.
type Report struct {
	DryRun  bool                `json:"dryRun"`
	Files   []engine.FileChange `json:"files"`
	Dropped []LostPin           `json:"dropped"`
	// Conflict is set when the user has to finish the merge.
	Conflict *refusal.Error `json:"-"`
}

// Run merges a snapshot or a project.cfg into the file This. It takes no lock, because git
// may call it under a command of ours that holds one.
func Run(ctx context.Context, env workspace.Env, system *git.System, o Options) (*Report, error) {
	sides, err := readSides(o.Base, o.This, o.Other)
	if err != nil {
		return nil, err
	}
	report := &Report{DryRun: o.DryRun, Dropped: []LostPin{}}
	o.Path = cmp.Or(filepath.ToSlash(o.Path), "snapshot")
	var merged []byte
	if path.Base(o.Path) == path.Base(meta.ConfigPath) {
		merged, err = o.mergeConfig(ctx, env, system, sides, report)
	} else {
		merged = o.mergeSnapshot(ctx, env, sides, report)
	}
	if err != nil {
		return nil, err
	}
	// The diff costs more than the merge, and only a dry run shows it.
	report.Files = []engine.FileChange{{Path: o.Path}}
	if o.DryRun {
		report.Files[0] = engine.NewFileChange(o.Path, sides.This, merged)
		return report, nil
	}
	door, this := files.Beside(o.This)
	return report, door.Replace(this, merged, 0o666)
}

func readSides(base, this, other string) (sides vcs.Sides, err error) {
	for _, side := range []struct {
		file string
		data *[]byte
	}{{base, &sides.Base}, {this, &sides.This}, {other, &sides.Other}} {
		if side.file == os.DevNull {
			continue
		}
		if *side.data, err = textfile.ReadBytes(side.file); err != nil {
			return sides, err
		}
	}
	return sides, nil
}

func (o Options) mergeConfig(ctx context.Context, env workspace.Env, system *git.System, sides vcs.Sides, report *Report) ([]byte, error) {
	result, err := merge.Config(sides.Base, sides.This, sides.Other)
	if errors.Is(err, merge.ErrNotV2) {
		var conflicts int
		if result.Data, conflicts, err = system.MergeText(ctx, o.Base, o.This, o.Other); conflicts > 0 {
			result.Conflicts = []string{"both sides changed the same lines"}
		}
	}
	if len(result.Conflicts) > 0 {
		report.Conflict = refusal.New(o.Path+": "+strings.Join(result.Conflicts, "\n"), "edit the file, then mark it as resolved: "+o.resolvedCommand(env))
	}
	return result.Data, err
}

// withoutFix drops the advice of a parser, which is for the file on disk and not for one side of a merge.
func withoutFix(err error) string {
	cause, _, _ := strings.Cut(err.Error(), "\n")
	return cause
}

// resolvedCommand is for the system that called the driver, which does so at the top of its tree.
func (o Options) resolvedCommand(env workspace.Env) string {
	kind := meta.Git
	if repo, err := env.Systems.Open(o.Dir); err == nil {
		kind = repo.Kind()
	}
	return vcs.ResolvedCommand(kind, ".", o.Path)
}

func (o Options) mergeSnapshot(ctx context.Context, env workspace.Env, sides vcs.Sides, report *Report) []byte {
	project, policy := o.findProjectAndPolicy(ctx, env)
	result, err := merge.Snapshot(sides.Base, sides.This, sides.Other, merge.Options{
		Policy: policy, Style: project.config.SnapshotStyle,
		Descends: func(name string, descendant, ancestor vcs.Revision) bool {
			return lostpins.Contains(ctx, project.place(name).Repo, descendant, ancestor)
		},
	})
	byHand := "keep the lines that you want, then: " + o.resolvedCommand(env)
	switch {
	case err != nil:
		report.Conflict = refusal.New(o.Path+" cannot be merged, as one version of it does not parse: "+withoutFix(err), byHand)
	case len(result.Unresolved) > 0:
		report.Conflict = &refusal.Error{
			Summary: fmt.Sprintf("%s: the merge policy %s leaves %s to you", o.Path, policy, refusal.Count(len(result.Unresolved), "pin")),
			Next:    "In the file, " + byHand + "\nOr let our side win: " + project.place("").Tool() + " snapshot --resolve",
		}
		for _, c := range result.Unresolved {
			problem := fmt.Sprintf("ours is %s, theirs is %s", cmp.Or(c.This, "deleted"), cmp.Or(c.Other, "deleted"))
			report.Conflict.Reasons = append(report.Conflict.Reasons, refusal.Reason{Subject: c.Name, Problem: problem})
		}
	}
	if report.Dropped = project.lostPins(ctx, result.Settled); !o.DryRun {
		if err := project.record(ctx, report.Dropped); err != nil {
			env.Warn("the dropped pins could not be recorded, so status will not mention them: " + err.Error())
		}
	}
	return result.Data
}

// findProjectAndPolicy finds the project whose snapshot is merged, if there is one, and its policy. Where
// the policy cannot be told it is strict, which drops nothing.
func (o Options) findProjectAndPolicy(ctx context.Context, env workspace.Env) (project mergingProject, policy meta.MergePolicy) {
	w, err := workspace.Open(ctx, env, o.Dir, false)
	if root, inProject := strings.CutSuffix("/"+o.Path, "/"+meta.SnapshotPath); inProject {
		if w, err = workspace.OpenAt(ctx, env, filepath.Join(o.Dir, root)); err == nil {
			w.Cwd = o.Dir
		}
	}
	dir := o.Dir
	if err == nil {
		dir = w.Dir
		project, err = readMergingProject(ctx, w)
	}
	setting, settingErr := env.SettingIn(ctx, dir, "scmproj.mergePolicy")
	policy = meta.MergePolicy(strings.ToLower(setting))
	switch {
	case slices.Contains([]meta.MergePolicy{meta.PolicyThis, meta.PolicyAncestry, meta.PolicyStrict}, policy):
		return project, policy
	case setting != "":
		err = fmt.Errorf("the git setting scmproj.mergePolicy is %q, not this, ancestry or strict", setting)
	case err == nil || errors.Is(err, workspace.ErrNoProject):
		if err = settingErr; err == nil {
			return project, project.config.MergePolicy
		}
	}
	env.Warn("the merge policy is taken to be strict: " + err.Error())
	return project, meta.PolicyStrict
}
