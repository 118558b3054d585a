package git

import (
	"context"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A StoredCommit is a commit as its object has it, with no mailmap, and with the parents that a shallow clone hides.
type StoredCommit struct {
	ID, Tree          vcs.Revision
	Parents           []string
	Author, Committer Signature
	Message           string
}

// A Signature says who made a commit, and when.
type Signature struct {
	Name, Email string
	When        time.Time
}

// StoredCommit reads a commit's object.
func (r *Repository) StoredCommit(ctx context.Context, id vcs.Revision) (StoredCommit, error) {
	text, err := r.run(ctx, "cat-file", "commit", string(id))
	return parseStoredCommit(id, text), err
}

func parseStoredCommit(id vcs.Revision, text string) StoredCommit {
	head, message, _ := strings.Cut(text, "\n\n")
	commit := StoredCommit{ID: id, Message: message}
	for _, line := range splitLines(head) {
		switch key, value, _ := strings.Cut(line, " "); key {
		case "tree":
			commit.Tree = vcs.Revision(value)
		case "parent":
			commit.Parents = append(commit.Parents, value)
		case "author":
			commit.Author = parseSignature(value)
		case "committer":
			commit.Committer = parseSignature(value)
		}
	}
	return commit
}

func parseSignature(text string) Signature {
	name, rest, _ := strings.Cut(text, "<")
	email, rest, _ := strings.Cut(rest, ">")
	digits, zone, _ := strings.Cut(strings.TrimSpace(rest), " ")
	seconds, _ := strconv.ParseInt(digits, 10, 64)
	hhmm, _ := strconv.Atoi(zone)
	return Signature{strings.TrimSpace(name), email, time.Unix(seconds, 0).In(time.FixedZone("", hhmm/100*3600+hhmm%100*60))}
}
