package patch

import (
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// mayMaintain is true of everyone but those who are plainly only users: no server knows better.
func (c *component) mayMaintain() bool {
	isUser := len(c.subscription.Branches) > 0
	for _, entry := range c.lib.Records {
		isMine := record.SamePerson(entry.From, c.me)
		if isMine && (entry.Kind == record.Request || entry.Kind == record.Release) {
			return true
		}
		isUser = isUser || isMine || entry.IsFor(c.me)
	}
	return c.subscription.Maintain || c.isClone() || !isUser
}

func (b *noticeBoard) postNewPatches(ctx context.Context) error {
	for _, p := range b.lib.Patches {
		isPosted := slices.ContainsFunc(b.posted, func(notice Notice) bool { return notice.Patch == p.Label })
		if !b.maintains || isPosted || !b.isNew(patchKey(KindPatch, p)) {
			continue
		}
		contents, err := b.lib.Contents(ctx, p)
		if err != nil {
			return err
		}
		if n := len(contents.Commits); n == 0 || record.SamePerson(contents.Commits[n-1].Author, b.me) {
			continue
		}
		if isOpen, err := b.isOpen(ctx, p); err != nil {
			return err
		} else if isOpen {
			b.post(Notice{
				Kind: KindPatch, Patch: p.Label, From: contents.Author, key: patchKey(KindPatch, p), patch: p, Details: subjects(contents.Commits),
				Text: contents.Author + " sent the patch " + p.Label + b.provenance(p.Source), Next: b.command("patch checkout", p.Label),
			})
		}
	}
	return nil
}

func (c *component) provenance(source string) string {
	switch source {
	case c.lib.URL:
		return ""
	case library.ByFile:
		return " in a file"
	}
	return " through " + repourl.Mask(source)
}

// postReports is for maintainers, and for the author of the patch that was tried.
func (b *noticeBoard) postReports(ctx context.Context) error {
	for _, report := range b.lib.Reports() {
		if record.SamePerson(report.From, b.me) || !b.isNew(string(report.ID)) {
			continue
		}
		notice, tip := reportNotice(report), b.lib.Branches[report.Branch]
		isOwn := false
		if report.Patch != "" {
			p, err := b.openAbout(ctx, report)
			if err != nil {
				return err
			}
			if p == nil {
				continue
			}
			isOwn = p.IsFrom(b.me)
			notice.Patch, notice.Next, tip = p.Label, b.command("patch check", p.Label), p.Tip
		} else {
			notice.Next = b.git("log --oneline", report.Base.Short()+".."+report.Tip.Short())
		}
		if tip != report.Tip {
			notice.Text += " (it was at " + report.Tip.Short() + " then)"
		}
		if b.maintains || isOwn {
			b.post(notice)
		}
	}
	return nil
}

func reportNotice(report *library.Entry) Notice {
	name := (&Trial{Patch: report.Patch, Branch: report.Branch}).Name()
	return Notice{
		Kind: KindReport, Branch: report.Branch, From: report.From, key: string(report.ID), Details: quoted(report.Output),
		Text: fmt.Sprintf("%s reports, on top of %s: %s %s", report.From, report.Base.Short(), name, Verdict(report.Outcome)),
	}
}
