package git

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A refUpdate is a line of a reflog. git log would print only where the ref went to.
type refUpdate struct {
	// from is empty for a new ref, and to for a deleted one.
	from, to vcs.Revision
	message  string
	// time is in seconds.
	time int64
}

// readReflog returns the updates in a reflog's file, the oldest first.
func readReflog(file string) ([]refUpdate, error) {
	data, err := os.ReadFile(file)
	return parseReflog(string(data)), err
}

func parseReflog(text string) []refUpdate {
	id := func(field string) vcs.Revision {
		if strings.Trim(field, "0") == "" || !vcs.Revision(field).IsGit() {
			return ""
		}
		return vcs.Revision(field)
	}
	var updates []refUpdate
	for _, line := range splitLines(text) {
		head, message, _ := strings.Cut(line, "\t")
		if fields := strings.SplitN(head, " ", 3); len(fields) == 3 {
			seconds, _, _ := strings.Cut(head[strings.LastIndex(head, ">")+1:], " +")
			seconds, _, _ = strings.Cut(seconds, " -")
			at, _ := strconv.ParseInt(strings.TrimSpace(seconds), 10, 64)
			updates = append(updates, refUpdate{from: id(fields[0]), to: id(fields[1]), message: message, time: at})
		}
	}
	return updates
}

// allReflogs returns the reflogs of HEAD and of every ref, by full name.
func (r *Repository) allReflogs(ctx context.Context) (map[string][]refUpdate, error) {
	logs := map[string][]refUpdate{}
	if r.refStore().IsReftable() {
		out, err := r.run(ctx, "log", "--walk-reflogs", "--all", "--no-show-signature", "--format=%H %gD %gs", "--")
		for _, line := range splitLines(out) {
			if fields := strings.SplitN(line, " ", 3); len(fields) == 3 {
				name, _, _ := strings.Cut(fields[1], "@{")
				logs[name] = append(logs[name], refUpdate{to: vcs.Revision(fields[0]), message: fields[2]})
			}
		}
		return logs, err
	}
	top := r.shared("logs")
	err := filepath.WalkDir(r.shared("logs/refs"), func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			logs[filepath.ToSlash(file[len(top)+1:])], err = readReflog(file)
		}
		return err
	})
	if err == nil || files.IsAbsent(err) {
		logs["HEAD"], err = readReflog(r.own("logs/HEAD"))
	}
	if files.IsAbsent(err) {
		err = nil
	}
	return logs, err
}
