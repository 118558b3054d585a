package gerrit

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// An upload is one push to refs/for.
type upload struct {
	git       Git
	branch    string
	topic     string
	reviewers []string
	changes   []*Change
}

// receive returns the reason for which Gerrit would turn the push down.
func receive(git Git, ref, tip string, options []string, user io.Writer) error {
	target, isUpload := strings.CutPrefix(ref, "refs/for/")
	if !isUpload {
		return errors.New("prohibited by Gerrit: not permitted: update")
	}
	branch, inRef, hasOptions := strings.Cut(target, "%")
	if hasOptions {
		options = append(options, strings.Split(inRef, ",")...)
	}
	u := &upload{git: git, branch: branch, changes: Changes(git)}
	if err := u.readOptions(options); err != nil {
		return err
	}
	if git("for-each-ref", "refs/heads/"+branch) == "" {
		return errors.New("branch " + branch + " not found")
	}
	var updated []*Change
	for commit := range strings.FieldsSeq(git("rev-list", "--reverse", "--topo-order", tip, "--not", "--branches", "--tags")) {
		if slices.ContainsFunc(u.changes, func(c *Change) bool { return slices.Contains(c.PatchSets, commit) }) {
			continue
		}
		change, err := u.take(commit)
		if err != nil {
			return err
		}
		if slices.Contains(updated, change) {
			return errors.New("same Change-Id in multiple changes")
		}
		updated = append(updated, change)
	}
	if len(updated) == 0 {
		return errors.New("no new changes")
	}
	fmt.Fprint(user, "\nSUCCESS\n\n")
	for _, change := range updated {
		change.Save(git)
		fmt.Fprintf(user, "  %s %s\n", change.url(), git("log", "-1", "--format=%s", change.Current()))
	}
	return nil
}

func (c *Change) url() string { return fmt.Sprintf("https://review.example.com/c/%d", c.Number) }

func (u *upload) readOptions(options []string) error {
	for _, option := range options {
		switch key, value, _ := strings.Cut(option, "="); key {
		case "topic":
			u.topic = value
		case "r", "reviewer":
			u.reviewers = append(u.reviewers, value)
		default:
			return fmt.Errorf("%q is not a valid option", "--"+key)
		}
	}
	return nil
}

// take makes a commit a patch set of its change, which is not saved yet.
func (u *upload) take(commit string) (*Change, error) {
	paragraphs := strings.Split(strings.TrimSpace(u.git("log", "-1", "--format=%B", commit)), "\n\n")
	ids := regexp.MustCompile(`(?m)^Change-Id: *(.*)$`).FindAllStringSubmatch(paragraphs[len(paragraphs)-1], -1)
	switch {
	case len(ids) == 0 || len(paragraphs) == 1:
		return nil, fmt.Errorf("commit %.7s: missing Change-Id in message footer", commit)
	case len(ids) > 1:
		return nil, fmt.Errorf("commit %.7s: multiple Change-Id lines in message footer", commit)
	case !regexp.MustCompile(`^I[0-9a-f]{40}$`).MatchString(ids[0][1]):
		return nil, fmt.Errorf("commit %.7s: invalid Change-Id line format in message footer", commit)
	}
	at := slices.IndexFunc(u.changes, func(c *Change) bool { return c.ID == ids[0][1] && c.Branch == u.branch })
	if at < 0 {
		at = len(u.changes)
		u.changes = append(u.changes, &Change{Number: at + 1, ID: ids[0][1], Branch: u.branch, Reviewers: []string{}})
	}
	change := u.changes[at]
	if change.IsClosed {
		return nil, errors.New("change " + change.url() + " closed")
	}
	change.PatchSets, change.Reviewers = append(change.PatchSets, commit), append(change.Reviewers, u.reviewers...)
	if u.topic != "" {
		change.Topic = u.topic
	}
	return change, nil
}
