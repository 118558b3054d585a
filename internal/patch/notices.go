package patch

import (
	"context"
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// A Notice is something that waits for the user. It stays until they act on it, or clear it.
type Notice struct {
	Subject
	Kind   NoticeKind `json:"kind"`
	Patch  string     `json:"patch,omitempty"`
	Branch string     `json:"branch,omitempty"`
	From   string     `json:"from,omitempty"`
	// Text and Details hold the words of strangers.
	Text    string   `json:"text"`
	Details []string `json:"details,omitempty"`
	// Next is the command that acts on it.
	Next string `json:"next,omitempty"`

	// key stands for the notice in the ledger.
	key string
	// patch is set if the notice is about a patch as it is now.
	patch *library.Patch
}

// A NoticeKind says what happened.
type NoticeKind string

// The kinds of Notice.
const (
	KindRequest   NoticeKind = "request"
	KindFollowUp  NoticeKind = "follow-up"
	KindReleased  NoticeKind = "released"
	KindWithdrawn NoticeKind = "withdrawn"
	KindPatch     NoticeKind = "patch"
	KindReport    NoticeKind = "report"
)

// maxDetails is how many lines a notice shows of a message, or of a list of commits.
const maxDetails = 20

// A noticeBoard collects the notices of one component.
type noticeBoard struct {
	*component
	at vcs.Position
	// all shows what the user has dealt with, and a maintainer's notices to anyone.
	all       bool
	maintains bool
	posted    []Notice
}

func (c *component) notices(ctx context.Context, all bool) ([]Notice, error) {
	at, err := c.repo.Position(ctx)
	if err != nil {
		return nil, err
	}
	b := &noticeBoard{component: c, at: at, all: all, maintains: all || c.mayMaintain()}
	for _, post := range []func(context.Context) error{b.postRequests, b.postHeld, b.postNewPatches, b.postReports} {
		if err := post(ctx); err != nil {
			return nil, err
		}
	}
	return b.posted, nil
}

func patchKey(kind NoticeKind, p *library.Patch) string {
	return string(kind) + " " + p.Name + " " + string(p.Tip)
}

func (b *noticeBoard) isNew(key string) bool { return b.all || !b.ledger.Seen[key] }

func (b *noticeBoard) post(notice Notice) {
	if notice.Subject = b.subject(); b.isNew(notice.key) {
		b.posted = append(b.posted, notice)
	}
}

// isOpen reports whether a patch is somewhere to be had, and in no release branch.
func (c *component) isOpen(ctx context.Context, p *library.Patch) (bool, error) {
	if p == nil || p.Source == "" {
		return false, nil
	}
	releases, err := c.lib.ReleasesOf(ctx, p)
	return err == nil && len(releases) == 0, err
}

// openAbout returns the open patch that a record is about, or nil.
func (c *component) openAbout(ctx context.Context, entry *library.Entry) (*library.Patch, error) {
	p, err := c.lib.About(ctx, entry.Patch, entry.Tip)
	if err != nil {
		return nil, err
	}
	if isOpen, err := c.isOpen(ctx, p); !isOpen {
		return nil, err
	}
	return p, nil
}

func subjects(commits []git.Node) []string {
	var lines []string
	for _, commit := range commits {
		lines = append(lines, commit.Revision.Short()+" "+commit.Subject)
	}
	return shortened(lines)
}

// quoted marks a stranger's lines, so that none can pass for a command that we propose.
func quoted(lines []string) []string {
	var marked []string
	for _, line := range lines {
		if strings.TrimSpace(line) != "" {
			marked = append(marked, "> "+line)
		}
	}
	return shortened(marked)
}

func shortened(lines []string) []string {
	if len(lines) > maxDetails {
		lines = append(lines[:maxDetails], fmt.Sprintf("and %d more", len(lines)-maxDetails))
	}
	for i, line := range lines {
		// Cut short, a URL would no longer show where its password ends.
		line = repourl.Mask(line)
		if short := fmt.Sprintf("%.400s", line); short != line {
			lines[i] = short + "..."
		}
	}
	return lines
}
