package git

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

const guardReason = "it holds git-scmproj components, which git would delete with it"

// A guardNote spares each checkout a walk through history, and says which settings are ours to take back.
type guardNote struct {
	History submoduleHistory `json:"history"`
	// Projects has those that hold trees, by their directory.
	Projects map[string]guardedProject `json:"projects"`
}

type guardedProject struct {
	// Seen is a checksum of what would be a reason to read the history again.
	Seen string `json:"seen"`
	// Inactive names the submodules that are switched off for its sake.
	Inactive []string `json:"inactive,omitempty"`
}

var guardFile = notefile.File[guardNote]{Name: "scmproj-submodules.json", Format: 1, Mode: 0o666}

// Guard implements vcs.Settings.
func (r *Repository) Guard(ctx context.Context, dir string, trees []vcs.HeldTree) error {
	if err := r.lockWorktree(len(trees) > 0); err != nil {
		return err
	}
	if len(trees) == 0 {
		return r.releaseSubmodules(ctx, dir)
	}
	note, err := guardFile.Read(r.gitDir)
	if err != nil {
		return err
	}
	was := note.Projects[dir]
	active, err := r.findActive(ctx, &note, dir, trees)
	if err != nil {
		return err
	}
	if now := note.Projects[dir]; now.Seen != was.Seen || !slices.Equal(now.Inactive, was.Inactive) {
		if err := guardFile.Write(r.gitDir, note); err != nil {
			return err
		}
	}
	return r.setActive(ctx, active, "false")
}

// Unguarded names the submodules of older commits that a recursive checkout could write into one of
// the trees. It reads the whole history, and writes nothing.
func (r *Repository) Unguarded(ctx context.Context, dir string, trees []vcs.HeldTree) ([]string, error) {
	return r.findActive(ctx, &guardNote{}, dir, trees)
}

// ForgetSubmoduleHistory makes the next Guard read the whole history.
func (r *Repository) ForgetSubmoduleHistory() error {
	return guardFile.Update(r.gitDir, func(note *guardNote) {
		note.History.Head = ""
		for dir, project := range note.Projects {
			note.Projects[dir] = guardedProject{Inactive: project.Inactive}
		}
	})
}

// findActive returns the submodules that have yet to be switched off, and brings the note up to date.
func (r *Repository) findActive(ctx context.Context, note *guardNote, dir string, trees []vcs.HeldTree) ([]string, error) {
	// What only git could read of the settings is not worth a process for each checkout.
	config, _ := r.configPlace().AboveMachine()
	paths := make([]string, len(trees))
	for i, tree := range trees {
		paths[i] = path.Join(dir, tree.Path)
	}
	project := note.Projects[dir]
	if seen := r.sumOfOccasions(config, trees); seen != project.Seen {
		if err := r.readSubmoduleHistory(ctx, &note.History, config); err != nil {
			return nil, err
		}
		project.Seen = seen
	}
	names := note.History.Paths.reaching(paths)
	if note.History.IsPartial && config.Get(ActiveSubmodules) != "" {
		// import keeps a submodule's name, and git names one by its path unless it is told otherwise.
		for i, tree := range trees {
			names = append(names, tree.Name, paths[i])
		}
	}
	project.Inactive = sortedSet(append(names, project.Inactive...))
	if note.Projects == nil {
		note.Projects = map[string]guardedProject{}
	}
	note.Projects[dir] = project
	return r.withoutLive(ctx, slices.DeleteFunc(names, switchedOff(config)))
}

// sumOfOccasions is a checksum of the reasons to read the history again. It changes when a tree or a submodule is new
// here, and when a shallow clone's history changes.
func (r *Repository) sumOfOccasions(config gitconfig.Config, trees []vcs.HeldTree) string {
	occasions := []string{r.shallowSum()}
	for _, tree := range trees {
		if !tree.IsUnadopted {
			occasions = append(occasions, tree.Path)
		}
	}
	for _, entry := range config {
		if name, isURL := submoduleSetting(entry.Key, "url"); isURL {
			occasions = append(occasions, name)
		}
	}
	return fmt.Sprintf("%x", sha256.Sum256(joinNUL(occasions)))
}

func switchedOff(config gitconfig.Config) func(name string) bool {
	isOff := map[string]bool{}
	for _, entry := range config {
		if name, isThat := submoduleSetting(entry.Key, "active"); isThat {
			isOff[name] = !gitconfig.IsTrue(entry.Value)
		}
	}
	return func(name string) bool { return isOff[name] }
}

// withoutLive leaves to the user the submodules of the commit that is checked out.
func (r *Repository) withoutLive(ctx context.Context, names []string) ([]string, error) {
	if len(names) == 0 {
		return nil, nil
	}
	live, err := r.liveSubmodules(ctx)
	return slices.DeleteFunc(sortedSet(names), func(name string) bool { return live[name] || name == "" }), err
}

func (r *Repository) setActive(ctx context.Context, names []string, value string) error {
	if len(names) == 0 {
		return nil
	}
	settings := map[string]string{}
	for _, name := range names {
		settings[ActiveKey(name)] = value
	}
	return r.ChangeSettings(ctx, settings)
}

// releaseSubmodules takes back what was set for a project that holds no tree any more, unless another
// project or worktree of the repository needs it.
func (r *Repository) releaseSubmodules(ctx context.Context, dir string) error {
	note, err := guardFile.Read(r.gitDir)
	project, isGuarded := note.Projects[dir]
	if !isGuarded {
		return err
	}
	delete(note.Projects, dir)
	config, err := r.OwnSettings(ctx)
	if err != nil {
		return err
	}
	isOff, needed := switchedOff(config), r.inactiveElsewhere(note)
	names, err := r.withoutLive(ctx, slices.DeleteFunc(project.Inactive, func(name string) bool { return !isOff(name) || needed[name] }))
	if err == nil {
		err = r.setActive(ctx, names, "")
	}
	switch {
	case err != nil:
		return err
	case len(note.Projects) == 0:
		return guardFile.Remove(r.gitDir)
	}
	return guardFile.Write(r.gitDir, note)
}

func (r *Repository) inactiveElsewhere(own guardNote) map[string]bool {
	projects := slices.Collect(maps.Values(own.Projects))
	for _, gitDir := range r.allGitDirs() {
		if note, _ := guardFile.Read(gitDir); files.RealPath(gitDir) != files.RealPath(r.gitDir) {
			projects = slices.AppendSeq(projects, maps.Values(note.Projects))
		}
	}
	needed := map[string]bool{}
	for _, project := range projects {
		for _, name := range project.Inactive {
			needed[name] = true
		}
	}
	return needed
}

// GuardKeys lists the settings that are false for the sake of a converted project in another worktree.
func (r *Repository) GuardKeys() (keys []string) {
	for name := range r.inactiveElsewhere(guardNote{}) {
		keys = append(keys, ActiveKey(name))
	}
	return keys
}

// lockWorktree locks a linked worktree, as git worktree lock does. A lock of the user's own is left alone.
func (r *Repository) lockWorktree(on bool) error {
	if !r.isLinkedWorktree() {
		return nil
	}
	reason, err := files.Read(r.own("locked"))
	switch {
	case on && files.IsAbsent(err):
		return files.Replace(r.own("locked"), []byte(guardReason+"\n"), 0o666)
	case !on && strings.TrimSpace(string(reason)) == guardReason && !r.excludesTrees():
		return os.Remove(r.own("locked"))
	}
	return nil
}

// IsGuarded implements vcs.Superproject.
func (r *Repository) IsGuarded() bool { return files.Exists(r.own(guardFile.Name)) }
