package git

import (
	"context"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// Exposed returns those of the paths that git would not ignore.
func (r *Repository) Exposed(ctx context.Context, paths []string) ([]string, error) {
	asked := make([]string, len(paths))
	for i, name := range paths {
		// A leading colon would be read as pathspec magic.
		asked[i] = "./" + name
	}
	out, err := r.text(ctx, call{Args: []string{"check-ignore", "--no-index", "--stdin", "-z"}, Stdin: joinNUL(asked)})
	if err != nil && proc.ExitCode(err) != 1 {
		return nil, err
	}
	ignored := map[string]bool{}
	for _, name := range splitNUL(out) {
		ignored[strings.TrimPrefix(name, "./")] = true
	}
	return slices.DeleteFunc(slices.Clone(paths), func(name string) bool { return ignored[name] }), nil
}

// MergeDriver returns the command line with which git would merge a file, or "" unless that is
// our driver, with all its settings.
func (r *Repository) MergeDriver(ctx context.Context, file string) (string, error) {
	attribute, err := r.run(ctx, "check-attr", "merge", "--", file)
	if err != nil || !strings.HasSuffix(attribute, ": merge: scmproj") {
		return "", err
	}
	config, err := r.config(ctx)
	if err != nil || config.Get(driverSection+".recursive") != "binary" {
		return "", err
	}
	return config.Get(driverSection + ".driver"), nil
}

// LacksLFS reports whether the tree has files for git-lfs, and git has no filter to fetch them.
func (r *Repository) LacksLFS(ctx context.Context) (bool, error) {
	config, err := r.config(ctx)
	if err != nil || hasLFSFilter(config) {
		return false, err
	}
	files, err := r.run(ctx, "ls-files", "--", ":(attr:filter=lfs)")
	return files != "", err
}

// Ignored lists the ignored files and the user's own in the git directory, here and in the submodules. A
// directory of nothing else is one entry that ends in a slash.
func (r *Repository) Ignored(ctx context.Context) ([]string, error) {
	ignored, err := r.ownIgnored(ctx)
	if err != nil {
		return nil, err
	}
	ignored = slices.Concat(ignored, r.handMadeHooks(ctx), r.strangersInGitDir())
	submodules, err := r.checkedOutSubmodules(ctx)
	if err != nil {
		return nil, err
	}
	for dir, submodule := range submodules {
		inner, err := submodule.Ignored(ctx)
		if err != nil {
			return nil, err
		}
		for _, name := range inner {
			ignored = append(ignored, dir+"/"+name)
		}
	}
	return ignored, nil
}

// ownIgnored is Ignored without the submodules.
func (r *Repository) ownIgnored(ctx context.Context) ([]string, error) {
	out, err := r.run(ctx, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
	return slices.DeleteFunc(splitNUL(out), r.disk().isOnlyForSearch), err
}
