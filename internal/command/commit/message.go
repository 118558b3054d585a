package commit

import (
	"cmp"
	"path"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// An Editor lets the user write a message. They start from message, and remarks tell them what the commit holds.
type Editor func(message, remarks string) (string, error)

// askForMessage returns the options with the user's message in place of the editor.
func (c *committer) askForMessage(trees []*commitTree) (Options, error) {
	options := c.Options
	remarks := []string{"Write the message of this commit. A line that starts like this one is left out,", "and an empty message commits nothing.", ""}
	for _, t := range trees {
		for _, file := range t.files {
			remarks = append(remarks, "  "+c.w.FromCwd(path.Join(t.path, file)))
		}
		if t.getsPinned && !t.hasCommit() {
			remarks = append(remarks, "  the pin of "+c.w.FromCwd(t.path))
		}
	}
	message, err := c.Edit(c.lastMessage, strings.Join(remarks, "\n"))
	if err == nil && strings.TrimSpace(message) == "" {
		err = refusal.New("nothing was committed: the message is empty", "give one: git scmproj commit -m MESSAGE")
	}
	if options.Edit = nil; strings.TrimSpace(message) != c.lastMessage {
		options.Message = message
	}
	return options, err
}

// messageFor returns a tree's message, without the list of pins and the Change-Id.
func (c *committer) messageFor(t *commitTree) string {
	if t.keepsMessage {
		return t.message
	}
	return cmp.Or(c.Message, t.message, c.lastMessage)
}
