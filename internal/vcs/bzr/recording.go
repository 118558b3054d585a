package bzr

import (
	"bytes"
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A draft is the next commit, as far as it is prepared: what is versioned, and the conflicts.
type draft struct {
	Head    vcs.Head
	Entries map[string][]byte
	Notes   map[string][]byte
}

// Head implements vcs.Recorder.
func (r *Repository) Head(ctx context.Context) (vcs.Head, error) {
	return ask[vcs.Head](ctx, r, "head", noArgs{})
}

func (r *Repository) draft(ctx context.Context) (draft, error) {
	return ask[draft](ctx, r, "draft", noArgs{})
}

// Observe implements vcs.Recorder.
func (r *Repository) Observe(ctx context.Context, change func() error) (vcs.Recording, error) {
	before, err := r.draft(ctx)
	if err != nil {
		return vcs.Recording{}, err
	}
	failure := change()
	after, err := r.draft(context.WithoutCancel(ctx))
	if err != nil {
		return vcs.Recording{}, err
	}
	return vcs.Recording{
		From: before.Head, To: after.Head, Entries: vcs.Edits(before.Entries, after.Entries), Notes: vcs.Edits(before.Notes, after.Notes),
	}, failure
}

// Uncommit implements vcs.Recorder. The tree goes back last, so that where it is tells whether all is done.
func (r *Repository) Uncommit(ctx context.Context, recording vcs.Recording) error {
	return r.play(ctx, recording.Reversed(), true)
}

// Recommit implements vcs.Recorder.
func (r *Repository) Recommit(ctx context.Context, recording vcs.Recording) error {
	return r.play(ctx, recording, false)
}

func (r *Repository) play(ctx context.Context, recording vcs.Recording, tipFirst bool) error {
	now, err := r.draft(ctx)
	if err != nil {
		return err
	}
	return tell(ctx, r, "redraft", struct {
		Start    vcs.Revision      `json:"start"`
		Parents  []vcs.Revision    `json:"parents"`
		Entries  map[string][]byte `json:"entries"`
		Notes    map[string][]byte `json:"notes"`
		TipFirst bool              `json:"tip_first"`
	}{
		recording.From.Revision, append([]vcs.Revision{recording.To.Revision}, recording.To.Merging...),
		applicable(recording.Entries, now.Entries), applicable(recording.Notes, now.Notes), tipFirst,
	})
}

// applicable returns the new value of each edit that finds its old one.
func applicable(edits []vcs.Edit, now map[string][]byte) map[string][]byte {
	values := map[string][]byte{}
	for _, edit := range edits {
		if bytes.Equal(now[string(edit.Name)], edit.From) {
			values[string(edit.Name)] = edit.To
		}
	}
	return values
}
