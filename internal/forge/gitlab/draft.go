package gitlab

import "strings"

// titled drops a mark that the title has of its own, so that only isDraft decides.
func titled(title string, isDraft bool) string {
	if isDraft {
		return "Draft: " + withoutDraft(title)
	}
	return withoutDraft(title)
}

// withoutDraft takes off each prefix that makes GitLab see a draft.
func withoutDraft(title string) string {
	title = strings.TrimSpace(title)
	for _, mark := range []string{"draft:", "[draft]", "(draft)"} {
		if len(title) >= len(mark) && strings.EqualFold(title[:len(mark)], mark) {
			return withoutDraft(title[len(mark):])
		}
	}
	return title
}
