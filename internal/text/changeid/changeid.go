package changeid

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/trailer"
)

// A Line is "Change-Id: I…", or the "Link: URL/id/I…" that Gerrit takes in its place.
type Line string

const (
	key      = "change-id:"
	linkKey  = "link:"
	linkPath = "/id/"
	digits   = 40
)

// New returns the line for a seed that no other change has. With a reviewURL it is a link, as Gerrit's hook
// would otherwise add one.
func New(seed, reviewURL string) Line {
	sum := sha256.Sum256([]byte(seed))
	id := "I" + hex.EncodeToString(sum[:])[:digits]
	if reviewURL != "" {
		return Line("Link: " + strings.TrimSuffix(reviewURL, "/") + linkPath + id)
	}
	return Line("Change-Id: " + id)
}

// ID returns the id, or "" for any other line.
func (l Line) ID() string {
	text := strings.TrimSpace(string(l))
	switch lower := strings.ToLower(string(l)); {
	case strings.HasPrefix(lower, key):
		return strings.TrimSpace(text[len(key):])
	case strings.HasPrefix(lower, linkKey):
		if at := len(text) - digits - 1; at > 0 && strings.HasSuffix(text[:at+1], linkPath+"I") {
			return text[at:]
		}
	}
	return ""
}

// Cut takes every such line out of a message, and returns the first. Like Gerrit it looks only at the last
// paragraph, and never at the subject.
func Cut(message string) (rest string, first Line) {
	text := strings.TrimSpace(strings.ReplaceAll(message, "\r\n", "\n"))
	at := strings.LastIndex(text, "\n\n")
	if at < 0 {
		return message, ""
	}
	isID := func(line string) bool { return Line(line).ID() != "" }
	lines := strings.Split(text[at+2:], "\n")
	found := slices.IndexFunc(lines, isID)
	if found < 0 {
		return message, ""
	}
	first = Line(lines[found])
	return strings.TrimSpace(text[:at+2] + strings.Join(slices.DeleteFunc(lines, isID), "\n")), first
}

// In returns the line of a message, or "".
func In(message string) Line {
	_, line := Cut(message)
	return line
}

// Add puts the line, unless it is empty, into the last paragraph. It goes before any Signed-off-by, which git
// would otherwise repeat.
func Add(message string, line Line) string {
	if line == "" {
		return message
	}
	body, trailers := trailer.Cut(message)
	lines := strings.FieldsFunc(trailers, func(r rune) bool { return r == '\n' })
	at := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "Signed-off-by:") })
	if at < 0 {
		at = len(lines)
	}
	return body + "\n\n" + strings.Join(slices.Insert(lines, at, string(line)), "\n") + "\n"
}
