package patch

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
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

// mostDetails is how many lines a notice shows of a message, or of a list of commits.
const mostDetails = 20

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

// postRequests shows only the latest request for each patch.
func (b *noticeBoard) postRequests(ctx context.Context) error {
	asked := map[string]bool{}
	for _, request := range slices.Backward(b.lib.Of(record.Request)) {
		if !request.IsFor(b.me) || asked[request.Patch] {
			continue
		}
		if asked[request.Patch] = true; !b.isNew(string(request.ID)) {
			continue
		}
		p, err := b.openAbout(ctx, request)
		if err != nil {
			return err
		}
		if p != nil {
			b.post(Notice{
				Kind: KindRequest, Patch: p.Label, From: request.From, key: string(request.ID),
				Text: request.From + " asks you to try the patch " + p.Label, Details: quoted(strings.Split(request.Message, "\n")),
				Next: b.command("patch try", p.Label, "--report"),
			})
		}
	}
	return nil
}

// postHeld tells what became of the patches that the user holds here, or sent from elsewhere.
func (b *noticeBoard) postHeld(ctx context.Context) error {
	held := b.held(b.at)
	for _, p := range b.lib.Patches {
		isHeld := slices.Contains(held, p)
		if !isHeld && (len(p.Sent) == 0 || !record.SamePerson(p.Sent[0].From, b.me)) {
			continue
		}
		releases, err := b.lib.ReleasesOf(ctx, p)
		switch {
		case err != nil:
		case len(releases) > 0 && isHeld:
			err = b.postReleased(ctx, p, releases)
		case len(releases) > 0:
		case p.Source == "":
			b.post(Notice{
				Kind: KindWithdrawn, Patch: p.Label, key: patchKey(KindWithdrawn, p), Next: b.command("patch forget", p.Label),
				Text: "the branch of the patch " + p.Label + " was deleted, and no release branch has its changes; you still have them",
			})
		default:
			err = b.postFollowUp(ctx, p)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *noticeBoard) postReleased(ctx context.Context, p *library.Patch, releases []string) error {
	notice := Notice{
		Kind: KindReleased, Patch: p.Label, Branch: releases[0], key: patchKey(KindReleased, p),
		Text: "the patch " + p.Label + " is released in " + refusal.List(releases), Next: b.command("patch switch", p.Label),
	}
	if _, err := b.releaseToEnter(ctx, p, ""); err != nil {
		notice.Next += words([]string{"--to", releases[0]})
	}
	if b.at.Revision != b.Pin || b.at.Branch == p.Branch() {
		b.post(notice)
		return nil
	}
	isPinned, err := b.lib.IsIn(ctx, p, b.Pin)
	if err != nil {
		return err
	}
	if !isPinned {
		b.post(notice)
		return nil
	}
	// There is nothing left to do, so this is said once.
	notice.Text, notice.Next = notice.Text+", and the project has it", ""
	b.post(notice)
	return b.letGo(p)
}

func (b *noticeBoard) postFollowUp(ctx context.Context, p *library.Patch) error {
	contents, err := b.lib.Contents(ctx, p)
	if err != nil {
		return err
	}
	known := []vcs.Revision{b.at.Revision, contents.Base}
	if p.Held != nil {
		known = append(known, p.Held.Tip)
	} else if len(p.Sent) > 0 {
		known = append(known, p.Sent[len(p.Sent)-1].Tip)
	}
	added, err := b.repo.Lineage(ctx, p.Tip, append(known, b.lib.Released()...)...)
	if len(added) == 0 {
		return err
	}
	from := added[len(added)-1].Author
	b.post(Notice{
		Kind: KindFollowUp, Patch: p.Label, From: from, key: patchKey(KindFollowUp, p), Details: subjects(added),
		Text: fmt.Sprintf("%s added %s to the patch %s: please pull and test", from, refusal.Count(len(added), "commit"), p.Label),
		Next: b.command("patch try", p.Label, "--keep"),
	})
	return nil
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
	if len(lines) > mostDetails {
		lines = append(lines[:mostDetails], fmt.Sprintf("and %d more", len(lines)-mostDetails))
	}
	for i, line := range lines {
		if short := fmt.Sprintf("%.400s", line); short != line {
			lines[i] = short + "..."
		}
	}
	return lines
}
