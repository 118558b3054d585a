package git

import (
	"bytes"
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// handMadeHooks lists, by their paths from the tree, the hooks that a new clone would not get again from
// git's template, from git-lfs or from us.
func (r *Repository) handMadeHooks(ctx context.Context) []string {
	entries, _ := os.ReadDir(r.own("hooks"))
	var found []string
	for _, entry := range entries {
		hook := "hooks/" + entry.Name()
		if strings.HasSuffix(hook, ".sample") || !entry.Type().IsRegular() {
			continue
		}
		text, _ := files.Read(r.own(hook))
		if !onlyCallsOn(text, "git lfs", "git-lfs", "scmproj") && !bytes.Equal(text, r.fromTemplate(ctx, hook)) {
			found = append(found, pathBetween(r.dir, r.own(hook)))
		}
	}
	return found
}

// onlyCallsOn reports whether each command of a script names one of the programs.
func onlyCallsOn(script []byte, programs ...string) bool {
	return !slices.ContainsFunc(splitLines(string(script)), func(line string) bool {
		return line != "" && line[0] != '#' && !slices.ContainsFunc(programs, func(name string) bool { return strings.Contains(line, name) })
	})
}

// fromTemplate returns a file of the user's template for new repositories, or nil.
func (r *Repository) fromTemplate(ctx context.Context, name string) []byte {
	configured, _ := r.run(ctx, "config", "--type=path", "init.templateDir")
	dir := cmp.Or(os.Getenv("GIT_TEMPLATE_DIR"), configured)
	if dir == "" {
		return nil
	}
	text, _ := files.Read(filepath.Join(dir, name))
	return text
}
