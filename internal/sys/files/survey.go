package files

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
)

// A Survey is what one look at everything below a directory found.
type Survey struct {
	Bytes int64
	// Stamp differs after any file was made, written, renamed or deleted.
	Stamp [sha256.Size]byte
	// Hindrance, unless nil, names the first thing that cannot be read, or that would make a removal
	// stop halfway or reach into another file system.
	Hindrance *fs.PathError
}

// The hindrances that a change of mode does not mend. The others are fs.ErrPermission.
var (
	errMounted = errors.New("another file system is mounted there")
	errFrozen  = errors.New("it is marked as immutable or append-only")
	errSticky  = errors.New("it belongs to another user")
)

// SurveyOf looks at all that is below dir, and follows no link.
func SurveyOf(dir string) Survey {
	var survey Survey
	sum, dirs := sha256.New(), map[string]fs.FileInfo{}
	_ = filepath.Walk(dir, func(name string, info fs.FileInfo, err error) error {
		if err == nil {
			err = hindrance(name, info, dirs[filepath.Dir(name)])
		}
		if inner, ok := errors.AsType[*fs.PathError](err); ok {
			err = inner.Err
		}
		if err != nil {
			survey.Hindrance = cmp.Or(survey.Hindrance, &fs.PathError{Op: "remove", Path: name, Err: err})
		}
		switch {
		case info == nil:
		case info.IsDir():
			dirs[name] = info
		default:
			survey.Bytes += info.Size()
			_, _ = fmt.Fprintf(sum, "%q %d %d %d\n", name[len(dir):], info.Mode(), info.Size(), info.ModTime().UnixNano())
		}
		return nil
	})
	sum.Sum(survey.Stamp[:0])
	return survey
}
