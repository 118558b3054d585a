package git

import (
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// idSize returns how many bytes a repository's ids have.
func idSize(config gitconfig.Config) int {
	if config.Get("extensions.objectFormat") == "sha256" {
		return sha256.Size
	}
	return sha1.Size
}

// index returns the index. Where git had to be asked, the entries say nothing of the files on disk.
func (r *Repository) index(ctx context.Context) (*gitindex.Index, error) {
	config, err := r.OwnSettings(ctx)
	if err != nil {
		return nil, err
	}
	if index, err := gitindex.Read(r.own("index"), idSize(config)); err == nil {
		return index, nil
	}
	out, err := r.run(ctx, "ls-files", "--stage", "-v", "-z")
	return parseStagedFiles(out), err
}

// parseStagedFiles reads the output of git ls-files --stage -v -z.
func parseStagedFiles(out string) *gitindex.Index {
	index := &gitindex.Index{}
	for _, record := range splitNUL(out) {
		head, path, _ := strings.Cut(record, "\t")
		if fields := strings.Fields(head); len(fields) == 4 && len(fields[3]) == 1 && strings.Contains("0123", fields[3]) {
			id, _ := hex.DecodeString(fields[2])
			index.Entries = append(index.Entries, gitindex.Entry{
				Path: path, ID: string(id), Mode: uint32(parseVersion(fields[1], "").Mode), Stage: fields[3][0] - '0',
				AssumeUnchanged: fields[0] != strings.ToUpper(fields[0]), SkipWorktree: strings.EqualFold(fields[0], "S"),
			})
		}
	}
	return index
}

func entryVersion(entry gitindex.Entry) version {
	return version{Mode: filemode.FileMode(entry.Mode), ID: vcs.Revision(hex.EncodeToString([]byte(entry.ID)))}
}

func entryOf(v version) vcs.Entry {
	switch {
	case v.Mode == filemode.Symlink:
		return vcs.Symlink
	case v.Mode == filemode.Submodule:
		return vcs.Submodule
	case isBlob(v):
		return vcs.File
	default:
		return vcs.Absent
	}
}

func isSubmoduleEntry(entry gitindex.Entry) bool {
	return filemode.FileMode(entry.Mode) == filemode.Submodule
}

// staged returns what the index holds at path, and false if that is a conflict.
func staged(index *gitindex.Index, path string) (version, bool) {
	entries := index.Find(path)
	if len(entries) == 0 || entries[0].IntentToAdd {
		return version{}, true
	}
	return entryVersion(entries[0]), entries[0].Stage == 0
}

// uncommittedEntries lists the files that the index has otherwise than HEAD, with each side of a conflict. It needs no tree.
func (r *Repository) uncommittedEntries(ctx context.Context) ([]gitindex.Entry, error) {
	head, err := r.ref(ctx, "HEAD")
	if err != nil {
		return nil, err
	}
	committed, err := r.treeDiff(ctx, "", head)
	if err != nil {
		return nil, err
	}
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(index.Entries), func(entry gitindex.Entry) bool {
		v := entryVersion(entry)
		return !isBlob(v) || v == committed[entry.Path].To
	}), nil
}

// Tracks reports whether path is a versioned file or link.
func (r *Repository) Tracks(ctx context.Context, path string) (bool, error) {
	index, err := r.index(ctx)
	if err != nil {
		return false, err
	}
	found, _ := staged(index, path)
	return isBlob(found), nil
}

// Conflict returns the three versions of a file that a merge left unsettled, or nil.
func (r *Repository) Conflict(ctx context.Context, path string) (*vcs.Sides, error) {
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	if _, settled := staged(index, path); settled {
		return nil, nil
	}
	var stages [4][]byte
	for _, entry := range index.Find(path) {
		if stages[entry.Stage], err = r.readBlob(ctx, entryVersion(entry).ID); err != nil {
			return nil, err
		}
	}
	return &vcs.Sides{Base: stages[1], This: stages[2], Other: stages[3]}, nil
}

// describeEntries writes a path's entries as update-index --index-info reads them, one a line.
func describeEntries(entries []gitindex.Entry) []byte {
	var lines []byte
	for _, entry := range entries {
		if entry.IntentToAdd {
			return []byte(intentToAdd)
		}
		lines = append(lines, describeVersion(entryVersion(entry), entry.Stage)...)
	}
	return lines
}

func describeVersion(v version, stage uint8) []byte {
	if v.ID == "" {
		return nil
	}
	return fmt.Appendf(nil, "%o %s %d\n", uint32(v.Mode), v.ID, stage)
}

// parseEntries is the reverse of describeEntries. It returns the version of each stage.
func parseEntries(entries string) (stages [4]version) {
	for line := range strings.Lines(entries) {
		if fields := strings.Fields(line); len(fields) == 3 && len(fields[2]) == 1 {
			stages[fields[2][0]%4] = parseVersion(fields[0], fields[1])
		}
	}
	return stages
}

// conflicts returns the entries of each unsettled path.
func (r *Repository) conflicts(ctx context.Context) map[string]string {
	conflicts := map[string]string{}
	if index, err := r.index(ctx); err == nil {
		for _, entry := range index.Entries {
			if entry.Stage != 0 {
				conflicts[entry.Path] += string(describeVersion(entryVersion(entry), entry.Stage))
			}
		}
	}
	return conflicts
}
