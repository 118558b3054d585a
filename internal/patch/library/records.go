package library

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/wire"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// An Entry is a record that we have read.
type Entry struct {
	record.Record
	ID vcs.Revision
	// Source is a URL or ByFile.
	Source string
}

// Skipped is a record that is malformed, too large or too new.
type Skipped struct {
	ID vcs.Revision
	// Name is the end of its ref.
	Name, Source string
	Problem      error
}

func (l *Library) readRecords(ctx context.Context, sources []source) error {
	var ids []vcs.Revision
	// found says where each record lies, which is what a warning needs if it has to be skipped.
	found := map[vcs.Revision]Skipped{}
	for _, s := range sources {
		for _, name := range slices.Sorted(maps.Keys(s.records)) {
			if id := s.records[name]; found[id].ID == "" {
				ids, found[id] = append(ids, id), Skipped{ID: id, Name: name, Source: s.name}
			}
		}
	}
	blobs, err := wire.ReadRecords(ctx, l.Repo, ids, record.MaxSize)
	if err != nil {
		return err
	}
	for _, id := range ids {
		where, entry := found[id], &Entry{ID: id, Source: found[id].Source}
		if where.Problem = blobs[id].Err; where.Problem == nil {
			entry.Record, where.Problem = record.Parse(blobs[id].Data)
		}
		switch {
		case where.Problem != nil:
			l.Skipped = append(l.Skipped, where)
		case entry.Kind == record.Release && entry.Source != l.URL:
			// Only someone who may push to the library can say that a patch is released.
		default:
			l.Records = append(l.Records, entry)
		}
	}
	slices.SortStableFunc(l.Records, func(a, b *Entry) int { return a.Time.Compare(b.Time) })
	return nil
}

// Of returns the records of one kind, oldest first.
func (l *Library) Of(kind record.Kind) []*Entry {
	return slices.DeleteFunc(slices.Clone(l.Records), func(entry *Entry) bool { return entry.Kind != kind })
}

// Reports returns each user's latest report on each patch and branch, oldest first.
func (l *Library) Reports() []*Entry {
	reports := l.Of(record.Report)
	type subject struct{ from, patch, branch string }
	slices.Reverse(reports)
	latest := lookup.Distinct(reports, func(report *Entry) subject { return subject{strings.ToLower(report.From), report.Patch, report.Branch} })
	slices.Reverse(latest)
	return latest
}
