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

// Ignored lists the ignored files and the user's own in the git directory, here and in the submodules. A
// directory of nothing else may be one entry that ends in a slash.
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
	args := []string{"ls-files", "-z", "--others", "--ignored", "--exclude-standard"}
	if r.system.canFoldIgnored(ctx) {
		args = append(args, "--directory")
	}
	out, err := r.run(ctx, args...)
	return slices.DeleteFunc(splitNUL(out), r.disk().isOnlyForSearch), err
}

// canFoldIgnored is false for git before 2.32, whose --directory leaves out what is ignored inside an untracked directory.
func (s *System) canFoldIgnored(ctx context.Context) bool {
	s.foldsIgnored.once.Do(func() { s.foldsIgnored.is, _ = s.program().IsAtLeast(context.WithoutCancel(ctx), 2, 32) })
	return s.foldsIgnored.is
}

// IgnoredAt lists the ignored files that pathspecs match, but for our own. A repository ends in a slash.
func (r *Repository) IgnoredAt(ctx context.Context, pathspecs []string) ([]string, error) {
	out, err := r.run(ctx, append([]string{"ls-files", "-z", "--ignored", "--others", "--exclude-standard", "--"}, pathspecs...)...)
	return slices.DeleteFunc(splitNUL(out), r.disk().isOnlyForSearch), err
}
