package pr

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/sys/notefile"
)

// Our part of a description lies between two lines that the forge does not show. The first holds the record.
const (
	beginMark    = "<!-- git-scmproj rewrites the lines down to its end mark. "
	endMark      = "<!-- git-scmproj end -->"
	commentEnd   = " -->"
	recordFormat = 1
)

// A record is what a later run needs to know of a description.
type record struct {
	Format int `json:"format"`
	// Numbers holds those of the linked pull requests, by keyOf.
	Numbers map[string]int `json:"numbers,omitempty"`
	// Title and Body are digests of what the user last gave, which tell that from what people have written since.
	Title string `json:"title,omitempty"`
	Body  string `json:"body,omitempty"`
}

// A description is the text of a pull request, taken apart.
type description struct {
	// above and below are people's, byte for byte.
	above, below string
	stored       string
}

func parseDescription(body string) description {
	lines := slices.Collect(strings.Lines(body))
	begin := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, beginMark) })
	if begin < 0 {
		return description{above: body}
	}
	// If someone has deleted the end mark, there is no telling which lines are theirs.
	end := begin + max(slices.IndexFunc(lines[begin:], func(line string) bool { return strings.TrimSpace(line) == endMark }), 0)
	stored := strings.TrimSuffix(strings.TrimSpace(strings.TrimPrefix(lines[begin], beginMark)), commentEnd)
	return description{above: strings.Join(lines[:begin], ""), below: strings.Join(lines[end+1:], ""), stored: stored}
}

// record takes a damaged one for none: the pull requests are then found by their branches.
func (d description) record(url string) (found record, err error) {
	if json.Unmarshal([]byte(d.stored), &found) != nil {
		return record{}, nil
	}
	maps.DeleteFunc(found.Numbers, func(_ string, number int) bool { return number < 1 })
	return found, notefile.CheckFormat("the description of "+url, found.Format, recordFormat)
}

// with returns the whole text, with ours in its place.
func (d description) with(kept record, ours string) string {
	kept.Format = recordFormat
	// The encoder escapes ">", so no name can end the comment.
	stored, _ := json.Marshal(kept)
	text := beginMark + string(stored) + commentEnd + "\n\n" + strings.TrimSpace(ours) + "\n\n" + endMark
	if d.below != "" {
		text += "\n" + d.below
	}
	switch above := normalize(d.above); {
	case above == "":
		return text
	case strings.HasSuffix(d.above, "\n\n"), strings.HasSuffix(d.above, "\n\r\n"):
		return d.above + text
	default:
		return strings.TrimRight(d.above, "\r\n") + "\n\n" + text
	}
}

// normalize takes out what a forge's own editor changes.
func normalize(text string) string { return strings.TrimSpace(strings.ReplaceAll(text, "\r\n", "\n")) }

func digest(text string) string {
	if normalize(text) == "" {
		return ""
	}
	// Spaces and backslashes do not count: for GitLab, a line that starts with a slash is sent escaped.
	sum := sha256.Sum256([]byte(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\\' }), " ")))
	return hex.EncodeToString(sum[:6])
}
