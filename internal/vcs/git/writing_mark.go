package git

import (
	"os"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// writingMark is a file in the git directory that is there while we write the tree. Only with it
// can a missing or cut-off file be our doing; without it, that is an edit of the user's.
const writingMark = "scmproj-writing"

// A writing says what may have been cut short in a tree.
type writing uint8

const (
	notWriting writing = iota
	// writingAny may have left any file of the move missing or cut off. The mark is empty.
	writingAny
	// checkingOut is a git checkout that has not been seen to fail. git writes the index last, so a file
	// whose entry is the new one was written whole. The mark holds checkingOutText.
	checkingOut
)

const checkingOutText = "checkout\n"

func (r *Repository) writing() writing {
	switch text, err := files.Read(r.own(writingMark)); {
	case err != nil:
		return notWriting
	case string(text) == checkingOutText:
		return checkingOut
	default:
		return writingAny
	}
}

func (r *Repository) markWriting(what writing) error {
	switch mark := r.own(writingMark); what {
	case writingAny:
		return os.WriteFile(mark, nil, 0o666)
	case checkingOut:
		return os.WriteFile(mark, []byte(checkingOutText), 0o666)
	default:
		if err := os.Remove(mark); !files.IsAbsent(err) {
			return err
		}
		return nil
	}
}

// whileWriting calls write with the mark in place, and leaves the mark if write does not succeed.
func (r *Repository) whileWriting(write func() error) error {
	if err := r.markWriting(writingAny); err != nil {
		return err
	}
	if err := write(); err != nil {
		return err
	}
	return r.markWriting(notWriting)
}
