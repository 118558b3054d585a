package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/text/markdown"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Summary words histories in Markdown.
type Summary struct {
	// Locate finds the pages of a repository, and reports false if its forge is not known.
	Locate func(url string) (forge.Address, bool)
	// Most, unless 0, is how many commits of one repository are listed.
	Most int
}

// Markdown returns a heading for each repository, and a line for each commit.
func (s Summary) Markdown(histories []*History) string {
	var paragraphs []string
	for _, h := range histories {
		address, hasPages := s.Locate(h.URL)
		commit := func(revision vcs.Revision) string {
			if !hasPages {
				return markdown.Code(revision.Short())
			}
			return markdown.Link(markdown.Code(revision.Short()), address.CommitPage(revision))
		}
		span := markdown.Code(h.From.Short() + ".." + h.To.Short())
		switch {
		case h.From == "":
			span = "added at " + commit(h.To)
		case h.To == "":
			span = "removed, from " + commit(h.From)
		case hasPages:
			span = markdown.Link(span, address.ComparePage(h.From, h.To))
		}
		paragraphs = append(paragraphs, "### "+markdown.Code(h.title())+" "+span)
		if lines := slices.Concat(s.list(h.Commits, "", commit), s.list(h.Lost, "taken out: ", commit)); len(lines) > 0 {
			paragraphs = append(paragraphs, strings.Join(lines, "\n"))
		}
		if h.CutOff {
			paragraphs = append(paragraphs, "A shallow clone ends between the two, so this list may be wrong.")
		}
	}
	if len(paragraphs) == 0 {
		return ""
	}
	return strings.Join(paragraphs, "\n\n") + "\n"
}

func (s Summary) list(entries []vcs.LogEntry, lead string, commit func(vcs.Revision) string) (lines []string) {
	for i, entry := range entries {
		if i == s.Most && s.Most > 0 {
			return append(lines, fmt.Sprintf("- %s%d more", cmp.Or(lead, "and "), len(entries)-i))
		}
		lines = append(lines, "- "+lead+commit(entry.Revision)+" "+markdown.Code(entry.Subject))
	}
	return lines
}

// title is the path, or for the root the name of its repository.
func (h *History) title() string {
	if h.Path == "." && h.URL != "" {
		return repourl.BaseName(h.URL)
	}
	return h.Path
}
