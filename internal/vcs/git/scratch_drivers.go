package git

import (
	"context"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// The most that is copied for the merge drivers. A word of a command may happen to name a large directory.
const maxDriverFiles, maxDriverBytes = 1000, 64 << 20

func isUsersDriver(entry gitconfig.Entry) bool {
	section, _, name := entry.Parts()
	return section == "merge" && name == "driver" && !strings.HasPrefix(entry.Key, driverSection+".")
}

// copyDriversOf gives a scratch worktree what the merge drivers' commands name in the user's tree and it lacks, with
// the files beside that. They are copies, so that nothing a driver does can reach the user's own.
func (r *Repository) copyDriversOf(ctx context.Context, tree *Repository) error {
	config, err := r.config(ctx)
	c := driverCopier{from: tree, to: r, seen: map[string]bool{}}
	for _, entry := range config {
		if !isUsersDriver(entry) {
			continue
		}
		words := strings.FieldsFunc(entry.Value, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune("\"'`;|&<>(){}=:", c) })
		for _, word := range shellWord().FindAllString(entry.Value, -1) {
			words = append(words, strings.NewReplacer(`"`, "", "'", "").Replace(word))
		}
		for _, word := range words {
			if strings.HasPrefix(word, "$") {
				_, word, _ = strings.Cut(word, "/")
			}
			c.copyAround(path.Clean(strings.TrimPrefix(word, "/")))
		}
	}
	if c.count == 0 || err != nil {
		return err
	}
	// git overwrites an ignored file, should a commit bring one of these.
	r.added = append(r.added, gitconfig.Entry{Key: "core.excludesfile", Value: filepath.ToSlash(r.own("scmproj-ignore"))})
	return os.WriteFile(r.own("scmproj-ignore"), []byte("*\n"), 0o666)
}

type driverCopier struct {
	from, to *Repository
	seen     map[string]bool
	count    int
	bytes    int64
}

func (c *driverCopier) copyAround(name string) {
	info, err := os.Stat(c.from.file(name))
	if err != nil || name == "." || !filepath.IsLocal(name) || name == ".git" || strings.HasPrefix(name, ".git/") {
		return
	}
	if !info.IsDir() {
		c.copy(name)
		name = path.Dir(name)
	}
	if name == "." || c.seen[name] {
		return
	}
	c.seen[name] = true
	_ = fs.WalkDir(os.DirFS(c.from.dir), name, func(file string, entry fs.DirEntry, err error) error {
		switch {
		case c.count >= maxDriverFiles:
			return fs.SkipAll
		case err != nil, entry.IsDir() && entry.Name() == ".git":
			return fs.SkipDir
		case !entry.IsDir() && entry.Name() != ".git":
			c.copy(file)
		}
		return nil
	})
}

// copy follows a link in the user's tree, and none in the scratch one, where the commits may have put it.
func (c *driverCopier) copy(name string) {
	source := files.RealPath(c.from.file(name))
	info, err := os.Stat(source)
	if err != nil || !info.Mode().IsRegular() || c.bytes+info.Size() > maxDriverBytes || c.to.disk().lstat(name) != nil {
		return
	}
	if c.to.door().MkdirAll(path.Dir(name)) == nil && files.Copy(source, c.to.file(name)) == nil {
		c.count, c.bytes = c.count+1, c.bytes+info.Size()
	}
}

// linkStrangersOf lets a merge driver find what its tool keeps in the user's git directory, such as a key.
// Where the system has no links it does not.
func (r *Repository) linkStrangersOf(tree *Repository) {
	for _, name := range append(tree.strangerNames(), "hooks") {
		_ = os.Symlink(tree.own(name), r.own(name))
	}
}
