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
)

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
		if p == nil {
			continue
		}
		notice := Notice{
			Kind: KindRequest, Patch: p.Label, From: request.From, key: string(request.ID),
			Text: request.From + " asks you to try the patch " + p.Label, Details: quoted(strings.Split(request.Message, "\n")),
			Next: b.command("patch try", p.Label, "--report"),
		}
		if request.Tip == p.Tip {
			notice.patch = p
		}
		b.post(notice)
	}
	return nil
}

// postHeld tells what became of the patches that the user holds here, or sent from elsewhere.
func (b *noticeBoard) postHeld(ctx context.Context) error {
	held := b.held(b.at)
	for _, p := range b.lib.Patches {
		isHeld := slices.Contains(held, p)
		if !isHeld && !p.IsFrom(b.me) {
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
				Kind: KindWithdrawn, Patch: p.Label, key: patchKey(KindWithdrawn, p), patch: p, Next: b.command("patch forget", p.Label),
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
		Kind: KindReleased, Patch: p.Label, Branch: releases[0], key: patchKey(KindReleased, p), patch: p,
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
		Kind: KindFollowUp, Patch: p.Label, From: from, key: patchKey(KindFollowUp, p), patch: p, Details: subjects(added),
		Text: fmt.Sprintf("%s added %s to the patch %s: please pull and test", from, refusal.Count(len(added), "commit"), p.Label),
		Next: b.command("patch try", p.Label, "--keep"),
	})
	return nil
}
