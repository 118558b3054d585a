package pr

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/text/markdown"
)

// longestSummary leaves room for people's text in the 65,536 characters that GitHub allows.
const longestSummary = 30_000

// describe brings the links and the summary of an open pull request up to date, and keeps what people wrote.
func (c *creator) describe(ctx context.Context, m *member) (err error) {
	isNew := slices.Contains(m.actions, Opened)
	if !m.isOpen() || m.landed != "" || isNew && c.DryRun {
		return nil
	}
	// A repository that is listed twice has one description.
	if first := slices.IndexFunc(c.members, func(other *member) bool { return other.isOpen() && other.pr.URL == m.pr.URL }); c.members[first] != m {
		return nil
	}
	ours, err := c.ourText(m)
	if err != nil {
		return err
	}
	// It is read anew, so that little time passes in which someone else's edit could be lost.
	now, err := m.remote.Get(ctx, m.pr.Number)
	if err != nil {
		return err
	}
	text := parseDescription(now.Body)
	kept, err := text.record(now.URL)
	if err != nil {
		return err
	}
	edit := forge.Edit{Ready: c.Ready && now.IsDraft}
	// A --title or --body that an earlier run has set is not set again: someone may have improved it since.
	if c.Title != "" && digest(c.Title) != kept.Title {
		if kept.Title, m.pr.Title = digest(c.Title), c.Title; c.Title != now.Title {
			edit.Title = &c.Title
		}
	}
	if c.Body != "" && digest(c.Body) != kept.Body {
		if above := digest(text.above); above == kept.Body || above == "" {
			text.above, kept.Body = c.Body, digest(c.Body)
		} else {
			c.w.Warn(m.Path + ": someone has edited the description of " + now.URL + ", so --body is left out there")
		}
	}
	kept.Numbers = c.numbers()
	if body := text.with(kept, ours); normalize(body) != normalize(now.Body) {
		edit.Body = &body
	}
	if edit == (forge.Edit{}) {
		return nil
	}
	if m.pr.IsDraft = m.pr.IsDraft && !edit.Ready; !isNew {
		m.actions = append(m.actions, Updated)
	}
	if c.DryRun {
		return nil
	}
	return m.remote.Edit(ctx, now, edit)
}

func (c *creator) numbers() map[string]int {
	numbers := map[string]int{}
	for _, m := range c.linked() {
		if m != c.root {
			numbers[keyOf(c.w.ID, m.ID)] = m.pr.Number
		}
	}
	return numbers
}

// ourText returns the links to the others and, for a project, the commits behind its pins.
func (c *creator) ourText(m *member) (string, error) {
	var lines []string
	linked := c.linked()
	for _, other := range linked {
		name, where := other.Path, markdown.Address(other.pr.URL)
		if name == "." {
			name = path.Base(other.remote.Repository)
		}
		if other == m {
			where = "this one"
		}
		lines = append(lines, "- "+markdown.Code(name)+": "+where)
	}
	text := ""
	if slices.ContainsFunc(linked, func(other *member) bool { return other != m }) {
		text = "These pull requests belong together. `git scmproj pr merge` lands them in this order:\n\n" + strings.Join(lines, "\n") + "\n\n"
	}
	if m.Project == nil || len(m.inner) == 0 {
		return text, nil
	}
	for _, most := range []int{100, 20, 3} {
		if summary, err := c.Summarize(c.root.Was, c.root.Tip, m.ID, most); len(summary) <= longestSummary || err != nil {
			return text + summary, err
		}
	}
	return text + "Too many pins have moved to list their commits here. `git scmproj log` does.", nil
}
