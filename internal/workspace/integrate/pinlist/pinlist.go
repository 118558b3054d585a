package pinlist

import (
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/trailer"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Move is a pin that differs between a commit and its parent. Old or New is empty where there is no pin, and
// New also where a dry run cannot know it.
type Move struct {
	Name string            `json:"name"`
	Old  snapshot.Revision `json:"old"`
	New  snapshot.Revision `json:"new"`
}

// Compare returns, by name, the pins that differ.
func Compare(was, now snapshot.Pins) map[string]Move {
	moved := map[string]Move{}
	for _, pins := range []snapshot.Pins{was, now} {
		for name := range pins {
			if was[name] != now[name] {
				moved[name] = Move{Name: name, Old: was[name], New: now[name]}
			}
		}
	}
	return moved
}

// InNameOrder lists what Compare returns.
func InNameOrder(moved map[string]Move) []Move {
	return slices.SortedFunc(maps.Values(moved), func(a, b Move) int { return strings.Compare(a.Name, b.Name) })
}

// Add puts the list into a message. It goes before any trailers, which git finds only at the end.
func Add(message string, moved []Move) string {
	if len(moved) == 0 {
		return message
	}
	body, trailers := trailer.Cut(message)
	return strings.TrimSpace(body+"\n\n"+paragraph(moved)+"\n\n"+trailers) + "\n"
}

// Rewrite replaces the paragraph of Add, in a commit whose pins a rebase has changed. What the user wrote stays, be it
// right below the list or under the same heading.
func Rewrite(message string, before, after []byte) string {
	paragraphs := strings.Split(message, "\n\n")
	at := len(paragraphs) - 1
	for at > 0 && withoutList(paragraphs[at]) == paragraphs[at] {
		at--
	}
	was, wasErr := snapshot.Parse(meta.SnapshotPath, before)
	now, err := snapshot.Parse(meta.SnapshotPath, after)
	if at < 1 || wasErr != nil || err != nil {
		return message
	}
	paragraphs[at] = withoutList(paragraphs[at])
	if moved := InNameOrder(Compare(was, now)); len(moved) > 0 {
		paragraphs[at] = strings.TrimSuffix(paragraph(moved)+"\n"+paragraphs[at], "\n")
	} else if paragraphs[at] == "" {
		paragraphs = slices.Delete(paragraphs, at, at+1)
	}
	return strings.Join(paragraphs, "\n\n")
}

// Remove takes the paragraph of Add out of a message.
func Remove(message string) string { return Rewrite(message, nil, nil) }

const heading = "Pins:"

func paragraph(moved []Move) string {
	lines := []string{heading}
	for _, pin := range moved {
		switch {
		case pin.Old == "":
			lines = append(lines, "  "+pin.Name+" added at "+pin.New.Short())
		case pin.New == "":
			lines = append(lines, "  "+pin.Name+" removed")
		default:
			lines = append(lines, "  "+pin.Name+" "+pin.Old.Short()+" -> "+pin.New.Short())
		}
	}
	return strings.Join(lines, "\n")
}

// withoutList returns what follows the list at the start of a paragraph, or all of one that has none.
func withoutList(text string) string {
	lines := strings.Split(strings.TrimPrefix(text, "\n"), "\n")
	end := 1
	for end < len(lines) && isMove(lines[end]) {
		end++
	}
	if lines[0] != heading || !slices.ContainsFunc(lines[1:end], isNoSentence) {
		return text
	}
	return strings.Join(lines[end:], "\n")
}

// isMove reports whether paragraph can have written the line.
func isMove(line string) bool {
	words := strings.Fields(line)
	last := len(words) - 1
	switch {
	case !strings.HasPrefix(line, "  ") || last < 1:
		return false
	case words[last] == "removed":
		return true
	case last < 3 || !isShortID(words[last]):
		return false
	}
	return words[last-2] == "added" && words[last-1] == "at" || words[last-1] == "->" && isShortID(words[last-2])
}

// isNoSentence is false for a move such as "J4 header removed", which is more likely the user's words than a name with a space.
func isNoSentence(move string) bool {
	words := strings.Fields(move)
	return len(words) == 2 || words[len(words)-1] != "removed"
}

// isShortID takes hex digits for git's id, and a word with a hyphen for Bazaar's.
func isShortID(word string) bool {
	const shortest = 7
	return len(word) >= shortest && (strings.Trim(word, "0123456789abcdef") == "" || strings.Contains(word, "-"))
}
