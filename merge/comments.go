package merge

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
)

// mergeComments merges runs of comments and blank lines. They never conflict: when both sides
// changed a run, it keeps what THIS has and OTHER did not delete, and gains what OTHER added.
func mergeComments(base, this, other string) string {
	if this == base || other == base || this == other {
		return pick(base, this, other)
	}
	inBase, inThis, inOther := countComments(base), countComments(this), countComments(other)
	var merged strings.Builder
	for _, line := range textfile.Lines(this) {
		if comment := strings.TrimSpace(line); inBase[comment] == 0 || inOther[comment] > 0 {
			merged.WriteString(line)
		}
	}
	for _, line := range textfile.Lines(other) {
		if comment := strings.TrimSpace(line); comment != "" && inBase[comment] == 0 && inThis[comment] == 0 {
			merged.WriteString(line)
		}
	}
	return merged.String()
}

func countComments(runs ...string) map[string]int {
	counts := map[string]int{}
	for _, run := range runs {
		for _, line := range textfile.Lines(run) {
			if comment := strings.TrimSpace(line); comment != "" {
				counts[comment]++
			}
		}
	}
	return counts
}

// A commentQuota says how often each comment may still be written. Without it, one at the end of
// the file would be doubled when both sides append a section below it.
type commentQuota map[string]int

func newCommentQuota(files [3]*inifile.File) commentQuota {
	var counts [3]map[string]int
	for i, file := range files {
		runs := []string{file.Tail}
		for _, section := range file.Sections {
			runs = append(runs, section.Lead)
			for _, entry := range section.Entries {
				runs = append(runs, entry.Lead)
			}
		}
		counts[i] = countComments(runs...)
	}
	base, this, other := counts[0], counts[1], counts[2]
	quota := commentQuota(this)
	for comment, n := range other {
		quota[comment] = max(this[comment], n, this[comment]+n-base[comment])
	}
	return quota
}

// allow returns the run without the comments that have been written often enough.
func (q commentQuota) allow(run string) string {
	var allowed strings.Builder
	dropped, afterBlank := false, false
	for _, line := range textfile.Lines(run) {
		switch comment := strings.TrimSpace(line); {
		case comment == "" && dropped && afterBlank:
		case comment != "" && q[comment] == 0:
			dropped = true
		default:
			q[comment]--
			allowed.WriteString(line)
			afterBlank = comment == ""
		}
	}
	return allowed.String()
}
