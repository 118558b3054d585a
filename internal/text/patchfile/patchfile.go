package patchfile

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"time"
)

// A Patch is one commit.
type Patch struct {
	// File is its name for messages, and Line is where Diff starts in it.
	File string
	Line int
	Commit
	// Head is the text before Diff, with the notes that people put there.
	Head, Diff []byte
}

// A Commit is the author and the message of a patch.
type Commit struct {
	Name, Email string
	Date        time.Time
	// Message ends in a line break.
	Message string
}

// Subject returns the first line of the message.
func (c Commit) Subject() string {
	subject, _, _ := strings.Cut(c.Message, "\n")
	return subject
}

// Text returns what the patch's file holds.
func (p Patch) Text() []byte { return slices.Concat(p.Head, p.Diff) }

// Digest is the same for two lists that give the same commits.
func Digest(patches []Patch) string {
	sum := sha256.New()
	for _, p := range patches {
		fmt.Fprintf(sum, "%q %q %s %q %d\n%s", p.Name, p.Email, p.Date.Format(time.RFC3339), p.Message, len(p.Diff), p.Diff)
	}
	return hex.EncodeToString(sum.Sum(nil)[:12])
}

// An Error says where a file stops being a patch.
type Error struct {
	File  string
	Line  int
	Cause string
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause) }

// Advice implements refusal.Adviser.
func (e *Error) Advice() string { return "correct the file, or write it anew with git format-patch" }
