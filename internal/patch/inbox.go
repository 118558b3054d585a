package patch

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/wire"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// InboxOptions say where to look.
type InboxOptions struct {
	// Words name components, and files that someone sent. None means every component.
	Words []string
	// Remote is a fork of the one named component, to watch from now on.
	Remote string
	// All shows the notices that are dealt with too. Clear marks those that are shown as such.
	All, Clear bool
}

// An Inbox is what waits for the user.
type Inbox struct {
	Notices []Notice `json:"notices"`
	// Refusals lists the components and files that could not be read.
	Refusals []refusal.Reason `json:"refusals"`
}

// Inbox asks the libraries what is new. If some cannot be asked, it returns the rest and an error.
func (s *Session) Inbox(ctx context.Context, options InboxOptions) (*Inbox, error) {
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	names, files := s.tellApart(options.Words)
	components, err := s.findAll(names)
	if err != nil {
		return nil, err
	}
	if options.Remote != "" && len(s.survey.Components) > 0 {
		components = slices.DeleteFunc(components, func(c *component) bool { return c.isClone() && c.isUnnamed })
	}
	inbox := &Inbox{Notices: []Notice{}, Refusals: []refusal.Reason{}}
	if len(files) > 0 {
		components = s.takeIn(ctx, files, components, inbox)
	}
	if options.Remote != "" {
		if err := watch(ctx, components, options.Remote); err != nil {
			return nil, err
		}
	}
	opened, failed := s.openAll(ctx, components, func(*component) library.Options { return library.Options{Idle: true} })
	inbox.Refusals = append(inbox.Refusals, failed...)
	for _, c := range opened {
		notices, err := c.shownNotices(ctx, options.All)
		if err == nil && options.Clear {
			err = c.clear(notices)
		}
		if inbox.Notices = append(inbox.Notices, notices...); err != nil {
			inbox.Refusals = append(inbox.Refusals, refusal.Because(c.Path, err))
		}
	}
	return inbox, incomplete(ctx, "inbox", inbox.Refusals)
}

func incomplete(ctx context.Context, what string, reasons []refusal.Reason) error {
	if cause := context.Cause(ctx); cause != nil || len(reasons) == 0 {
		return cause
	}
	return &refusal.Error{Summary: "the " + what + " is not complete", Reasons: reasons}
}

// tellApart takes a word that is no component for a file, if there is one or it looks like one.
func (s *Session) tellApart(words []string) (components, files []string) {
	for _, word := range words {
		_, unknown := s.find(word)
		info, err := os.Stat(s.file(word))
		if unknown != nil && (err == nil && !info.IsDir() || err != nil && filepath.Ext(word) != "") {
			files = append(files, word)
		} else {
			components = append(components, word)
		}
	}
	return components, files
}

func (s *Session) file(word string) string { return files.Absolute(s.Workspace.Cwd, word) }

// takeIn gives each file to the components that it fits, and returns those.
func (s *Session) takeIn(ctx context.Context, files []string, components []*component, inbox *Inbox) []*component {
	var takers []*component
	for _, file := range files {
		fitting, err := s.takeInOne(ctx, file, components)
		if errors.Is(err, fs.ErrNotExist) {
			err = errors.New("there is no such file, and no such component")
		}
		if takers = append(takers, fitting...); err != nil {
			inbox.Refusals = append(inbox.Refusals, refusal.Because(file, err))
		}
	}
	return slices.DeleteFunc(components, func(c *component) bool { return !slices.Contains(takers, c) })
}

func (s *Session) takeInOne(ctx context.Context, file string, components []*component) ([]*component, error) {
	sent, err := library.ReadSentFile(s.file(file))
	if err != nil {
		return nil, err
	}
	fits := func(c *component) bool { return sent.Fits(ctx, c.repo) }
	if !slices.ContainsFunc(components, fits) {
		// The sender may be ahead of us. A library that cannot be asked simply does not fit.
		s.openAll(ctx, components, func(*component) library.Options { return library.Options{Everything: true} })
	}
	fitting := slices.DeleteFunc(slices.Clone(components), func(c *component) bool { return !fits(c) })
	if len(fitting) == 0 {
		return nil, refusal.New("it builds on "+sent.Needs[0].Short()+", which no component here has", "is it for another project?")
	}
	for _, c := range fitting {
		if s.DryRun {
			s.Note(c.label() + ": would take in " + file)
		} else if err := sent.TakeIn(ctx, c.repo); err != nil {
			return nil, err
		}
	}
	return fitting, nil
}

// watch adds a fork to those that are asked, once it has answered.
func watch(ctx context.Context, components []*component, remote string) error {
	if len(components) != 1 {
		return refusal.New("--remote is a fork of one component", "name it: git scmproj patch inbox COMPONENT --remote "+refusal.Word(remote))
	}
	c := components[0]
	fork, err := c.fork(ctx, remote)
	if err != nil || fork == "" {
		return err
	}
	if _, err := wire.List(ctx, c.repo, fork); err != nil {
		return refusal.New(err.Error(), "check the fork's URL")
	}
	c.ledger.Watch(fork)
	return c.remember(func(l *ledger.Ledger) { l.Watch(fork) })
}

// clear also ends the warnings about bad records, and stops following a patch whose story is over.
func (c *component) clear(notices []Notice) error {
	return c.remember(func(l *ledger.Ledger) {
		for _, notice := range notices {
			l.Seen[notice.key] = true
			if notice.Kind == KindReleased || notice.Kind == KindWithdrawn {
				delete(l.Held, notice.patch.Name)
			}
		}
		for _, skipped := range c.lib.Skipped {
			l.Seen[string(skipped.ID)] = true
		}
	})
}
