package patch

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// word names the component in a command that the user can paste.
func (c *component) word() string {
	if c.isClone() {
		return c.session.cloneWord()
	}
	return c.dirWord()
}

func (c *component) dirWord() string { return c.session.Workspace.PathWord(c.Path) }

// command words one of our commands on this component.
func (c *component) command(verb string, args ...string) string {
	return "git scmproj " + verb + " " + c.word() + words(args)
}

// git words a git command in this component.
func (c *component) git(verb string, args ...string) string {
	if c.dirWord() == "." {
		return "git " + verb + words(args)
	}
	return "git -C " + c.dirWord() + " " + verb + words(args)
}

// originWord names the library's remote in a git command.
func (c *component) originWord(ctx context.Context) string {
	if url, _ := c.repo.Setting(ctx, "remote.origin.url"); url != "" {
		return "origin"
	}
	return repourl.WithoutSecret(c.Source.URL)
}

func words(args []string) string {
	var line strings.Builder
	for _, arg := range args {
		line.WriteString(" " + refusal.Word(arg))
	}
	return line.String()
}

// cloneWord names the clone in a command that the user can paste.
func (s *Session) cloneWord() string {
	if _, err := s.survey.Find(Here); err != nil {
		return Here
	}
	return s.Workspace.PathWord(".")
}
