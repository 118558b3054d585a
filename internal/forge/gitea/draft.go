package gitea

import "strings"

// draftPrefix makes a draft, unless the server is set up with others. The API does not list them.
const draftPrefix = "WIP: "

func (p pull) isDraft() bool {
	if p.IsDraft != nil {
		return *p.IsDraft
	}
	return prefixIn(p.Title, "WIP:", "[WIP]") != ""
}

// splitTitle takes off the prefixes that make a draft, as far as they are usual ones.
func (p pull) splitTitle() (prefixes, title string) {
	for title = p.Title; p.isDraft(); {
		prefix := prefixIn(title, "WIP:", "[WIP]", "Draft:", "[Draft]")
		if prefix == "" {
			break
		}
		title = strings.TrimLeft(title[len(prefix):], " ")
	}
	return strings.TrimSuffix(p.Title, title), title
}

func prefixIn(title string, prefixes ...string) string {
	for _, prefix := range prefixes {
		if len(title) >= len(prefix) && strings.EqualFold(title[:len(prefix)], prefix) {
			return prefix
		}
	}
	return ""
}
