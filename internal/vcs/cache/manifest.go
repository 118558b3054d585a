package cache

import (
	"fmt"
	"hash/crc32"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
	"github.com/scmproj/git-scmproj/snapshot"
)

const manifestFormat = "format 1\n"

// formatManifest writes a line for each fact, and last the checksum of those lines.
func formatManifest(url string, entry *Entry) []byte {
	text := fmt.Appendf(nil, "%surl %q\n", manifestFormat, url)
	if entry.DefaultBranch != "" {
		text = fmt.Appendf(text, "default %s\n", entry.DefaultBranch)
	}
	for _, file := range entry.Files {
		text = fmt.Appendf(text, "file %s %d %x\n", file.Name, file.Size, file.Sum)
	}
	for _, name := range slices.Sorted(maps.Keys(entry.Refs)) {
		text = fmt.Appendf(text, "ref %s %s\n", entry.Refs[name], name)
	}
	return append(text, sumLine(text)...)
}

func sumLine(text []byte) string { return fmt.Sprintf("sum %08x\n", crc32.ChecksumIEEE(text)) }

// readManifest returns nil unless the entry in dir has a manifest that is sound in every line.
func readManifest(dir string) *Entry {
	data, err := os.ReadFile(filepath.Join(dir, manifestFile))
	end := max(0, len(data)-len(sumLine(nil)))
	text, isOurs := strings.CutPrefix(string(data[:end]), manifestFormat)
	if err != nil || !isOurs || string(data[end:]) != sumLine(data[:end]) {
		return nil
	}
	entry := &Entry{ObjectDir: dir, Refs: map[string]snapshot.Revision{}}
	for line := range strings.Lines(text) {
		if kind, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " "); !entry.take(kind, rest) {
			return nil
		}
	}
	return entry
}

func (e *Entry) take(kind, rest string) bool {
	switch kind {
	case "default":
		e.DefaultBranch = rest
		return gitref.ValidName(rest)
	case "file":
		file := File{dir: filepath.Join(e.ObjectDir, packDir)}
		_, err := fmt.Sscanf(rest, "%s %d %x", &file.Name, &file.Size, &file.Sum)
		e.Files = append(e.Files, file)
		return err == nil && isPackFile(file.Name)
	case "ref":
		id, name, _ := strings.Cut(rest, " ")
		e.Refs[name] = snapshot.Revision(id)
		return e.Refs[name].IsGit() && gitref.ValidName(name)
	default:
		return kind == "url"
	}
}
