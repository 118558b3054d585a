package git

import (
	"context"
	"os"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A rewriteLog has, for each commit that a rebase of this command made, the commits that it stands for. Their
// notes are copied only once a tree moves there: a dry run, or a rebase that is given up, leaves none.
type rewriteLog struct {
	mutex   sync.Mutex
	origins map[vcs.Revision][]vcs.Revision
}

func (l *rewriteLog) add(old, copied vcs.Revision) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.origins == nil {
		l.origins = map[vcs.Revision][]vcs.Revision{}
	}
	if old != copied {
		l.origins[copied] = append(append(l.origins[copied], l.origins[old]...), old)
	}
}

func (l *rewriteLog) isEmpty() bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return len(l.origins) == 0
}

// take returns the lines that git notes copy reads, and forgets them.
func (l *rewriteLog) take(copies []vcs.Commit) (lines []string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, copied := range copies {
		for _, old := range l.origins[copied.Revision] {
			lines = append(lines, string(old)+" "+string(copied.Revision))
		}
		delete(l.origins, copied.Revision)
	}
	return lines
}

func (r *Repository) rewritesNotes(ctx context.Context) bool {
	config, _ := r.config(ctx)
	return config.Get("notes.rewriteRef")+os.Getenv("GIT_NOTES_REWRITE_REF") != ""
}

// noteRewrites reads the list that git rebase keeps, an old and a new id on each line.
func (r *Repository) noteRewrites(list string) {
	data, _ := os.ReadFile(list)
	for _, line := range splitLines(string(data)) {
		old, copied, _ := strings.Cut(line, " ")
		r.system.rewrites.add(vcs.Revision(old), vcs.Revision(copied))
	}
	_ = os.Remove(list)
}

// carryNotes gives the rebased commits that a move brings the notes of their originals, as notes.rewriteRef asks.
func (r *Repository) carryNotes(ctx context.Context, m vcs.Move) error {
	if r.system.rewrites.isEmpty() {
		return nil
	}
	arrived, err := r.Log(ctx, m.To.Revision, m.From.Revision)
	if pairs := r.system.rewrites.take(arrived); len(pairs) > 0 {
		_, err = r.unhooked().exec(ctx, call{Args: []string{"notes", "copy", "--for-rewrite=rebase"}, Stdin: joinLines(pairs)})
	}
	return err
}
