package library

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// CheckPlace refuses a file that Deliver could not write, even if asked to overwrite it.
func CheckPlace(file string) error {
	if info, err := os.Stat(filepath.Dir(file)); err != nil || !info.IsDir() {
		return refusal.New("there is no directory "+filepath.Dir(file), "give --output a file in one that exists")
	}
	if info, err := os.Lstat(file); err == nil && !info.Mode().IsRegular() {
		return refusal.New(file+" exists, and is not a plain file", "give --output another name")
	}
	return nil
}

// CheckFile refuses to overwrite a route's file unasked. It lets pass one that holds just this mail, so that a
// command that was killed can be run again.
func (l *Library) CheckFile(route Route, mail Mail) error {
	if route.File == "" {
		return nil
	}
	if err := CheckPlace(route.File); err != nil || route.Overwrite {
		return err
	}
	what := "holds another patch or record"
	switch there, err := ReadSentFile(route.File); {
	case errors.Is(err, fs.ErrNotExist), err == nil && l.holdsOnly(there, mail):
		return nil
	case err != nil:
		what = "is neither a patch nor a record"
	}
	return refusal.New(route.File+" exists, and "+what, "give --output another name; or, to overwrite it, add: --force")
}

// holdsOnly reports whether a file has the branches of mail, and no record that mail lacks.
func (l *Library) holdsOnly(file *SentFile, mail Mail) bool {
	isRenewed := func(old record.Record) bool {
		return slices.ContainsFunc(mail.New, func(r record.Record) bool { return saysSame(r, old) })
	}
	if lone := file.Record(); lone != nil {
		return len(mail.Branches) == 0 && isRenewed(*lone)
	}
	isLost := func(id vcs.Revision) bool {
		isIt := func(entry *Entry) bool { return entry.ID == id }
		i := slices.IndexFunc(l.Records, isIt)
		return !slices.ContainsFunc(mail.Known, isIt) && (i < 0 || !isRenewed(l.Records[i].Record))
	}
	return !file.hasOtherRefs && maps.Equal(file.refs.Branches, mail.Branches) && !slices.ContainsFunc(slices.Collect(maps.Values(file.refs.Records)), isLost)
}

// saysSame reports whether a new record differs from an old one only in its time.
func saysSame(r, old record.Record) bool {
	r.Format, r.Time = old.Format, old.Time
	if r.Kind == record.Report && r.Base == r.Tip {
		// The user has kept the patch since.
		r.Base = old.Base
	}
	if len(r.Paths) == 0 {
		r.Paths = nil
	}
	return reflect.DeepEqual(r, old)
}

func (l *Library) writeFile(file string, data []byte) error {
	door, path := l.DoorTo(file)
	return door.ReplaceDurably(path, data, 0o666)
}
