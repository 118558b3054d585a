package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/snapshot"
)

const (
	// Format is the newest format that is read, and the one that is written.
	Format = 1
	// MaxSize is the most bytes that a record may have.
	MaxSize = 64 << 10
)

// A Kind says what a record tells.
type Kind string

// The kinds.
const (
	// Sent tells who sent a patch, and where it starts.
	Sent Kind = "patch"
	// Request asks people to try a patch.
	Request Kind = "request"
	// Report tells how a patch or a release branch fared with one user.
	Report Kind = "report"
	// Release tells that a patch went into a release branch.
	Release Kind = "release"
)

// A Result is how a merge, and the test after it, ended.
type Result string

// The results.
const (
	// Merged is a clean merge that no test followed.
	Merged   Result = "merged"
	Passed   Result = "passed"
	Conflict Result = "conflict"
	Failed   Result = "failed"
)

// IsFailure reports whether the merge or the test failed.
func (r Result) IsFailure() bool { return r == Conflict || r == Failed }

// A Record is one event. Nothing in it is ever run, and nothing proves who wrote it.
type Record struct {
	Format int       `json:"format"`
	Kind   Kind      `json:"kind"`
	From   string    `json:"from"`
	Time   time.Time `json:"time"`
	// Patch is a name, without "patch/". A report has either this or Branch.
	Patch  string `json:"patch,omitempty"`
	Branch string `json:"branch,omitempty"`
	// Tip is the newest commit of the patch, or in a report on a branch, of that.
	Tip snapshot.Revision `json:"tip"`
	// Base is the published commit under the patch or, in a report, under the user's state.
	Base snapshot.Revision `json:"base,omitempty"`

	To      []string `json:"to,omitempty"`
	Message string   `json:"message,omitempty"`

	Outcome

	// Commits lists what a release took from the patch, and Commit is the tip that it gave the branch.
	Commits []snapshot.Revision `json:"commits,omitempty"`
	Commit  snapshot.Revision   `json:"commit,omitempty"`
}

// An Outcome is a Result with its evidence.
type Outcome struct {
	Result Result `json:"result,omitempty"`
	// Paths are those in conflict.
	Paths []string `json:"paths,omitempty"`
	// Status and Output are the exit status and the last lines of a test that failed.
	Status int      `json:"status,omitempty"`
	Output []string `json:"output,omitempty"`
}

// Encode dates a new record, and returns its bytes. It refuses what Parse would.
func Encode(r Record) ([]byte, error) {
	r.Format, r.Time = Format, time.Now().UTC().Truncate(time.Millisecond)
	if err := r.check(); err != nil {
		return nil, err
	}
	data, err := json.MarshalIndent(r, "", "  ")
	if err == nil && len(data) >= MaxSize {
		err = tooLarge(len(data) + 1)
	}
	return append(data, '\n'), err
}

// Parse reads a record. It passes over the fields that it does not know.
func Parse(data []byte) (Record, error) {
	if len(data) > MaxSize {
		return Record{}, tooLarge(len(data))
	}
	text, err := textfile.Decode("", data)
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return Record{}, errors.New(bad.Cause)
	}
	// A later format may give the other fields other types.
	var head struct {
		Format int `json:"format"`
	}
	if err := json.Unmarshal([]byte(text), &head); err != nil {
		return Record{}, fmt.Errorf("it is no record: %w", err)
	}
	if head.Format > Format {
		return Record{}, fmt.Errorf("it has format %d, and this release reads up to %d: upgrade git-scmproj", head.Format, Format)
	}
	var r Record
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		return Record{}, fmt.Errorf("it is no record: %w", err)
	}
	if err := r.check(); err != nil {
		return Record{}, err
	}
	return r, nil
}

func tooLarge(size int) error {
	return fmt.Errorf("it has %d bytes, and the limit is %d", size, MaxSize)
}
