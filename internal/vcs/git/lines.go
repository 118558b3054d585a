package git

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// This file takes apart what git prints, and puts together what it reads.

// splitLines returns the lines of text, and none for an empty one.
func splitLines(text string) []string { return splitAt(text, "\n") }

// splitIDs returns the ids that git printed, one a line.
func splitIDs(text string) []vcs.Revision { return toIDs(splitLines(text)) }

// splitNUL returns the records of git's -z output.
func splitNUL(text string) []string { return splitAt(text, "\x00") }

func splitAt(text, end string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(text, end), end)
}

// joinNUL makes the input of a git command that was given -z.
func joinNUL(records []string) []byte { return joinWith(records, "\x00") }

// joinLines makes the input of a git command that reads lines.
func joinLines(records []string) []byte { return joinWith(records, "\n") }

func joinWith(records []string, end string) []byte {
	joined := []byte{}
	for _, record := range records {
		joined = append(append(joined, record...), end...)
	}
	return joined
}

// quotedLines is the input of --stdin-paths, which has no -z.
func quotedLines(paths []string) []byte {
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`)
	lines := make([]string, len(paths))
	for i, name := range paths {
		lines[i] = `"` + quote.Replace(name) + `"`
	}
	return joinLines(lines)
}

func toIDs(texts []string) (ids []vcs.Revision) {
	for _, text := range texts {
		ids = append(ids, vcs.Revision(text))
	}
	return ids
}

func idTexts(ids []vcs.Revision) []string {
	texts := make([]string, len(ids))
	for i, id := range ids {
		texts[i] = string(id)
	}
	return texts
}

func negated(revs []vcs.Revision) []string {
	args := make([]string, len(revs))
	for i, rev := range revs {
		args[i] = "^" + string(rev)
	}
	return args
}

// sortedSet returns each of the texts once, in order.
func sortedSet(texts []string) []string { return slices.Compact(slices.Sorted(slices.Values(texts))) }
