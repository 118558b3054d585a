package packing

import (
	"io"
	"io/fs"
	"strings"
	"time"
)

// A Format is a kind of archive.
type Format string

// The formats, by the names that --format takes.
const (
	Tar   Format = "tar"
	TarGz Format = "tar.gz"
	Zip   Format = "zip"
)

// FormatOf returns the format that a file's name ends in, or "".
func FormatOf(file string) Format {
	for ending, format := range map[string]Format{".tar": Tar, ".tar.gz": TarGz, ".tgz": TarGz, ".zip": Zip} {
		if strings.HasSuffix(strings.ToLower(file), ending) {
			return format
		}
	}
	return ""
}

// A Header describes an entry. The name of a directory ends in a slash.
type Header struct {
	Name string
	Mode fs.FileMode
	Size int64
	// Target is a symbolic link's.
	Target string
}

// A Writer takes entries one by one.
type Writer interface {
	// Add calls fill for a regular file, which has to write exactly h.Size bytes.
	Add(h Header, fill func(io.Writer) error) error
	// Close ends the archive.
	Close() error
}

// level is that of gzip and zip by default. It is spelt out, as the bytes rest on it.
const level = 6

// NewWriter starts an archive whose entries all have one time. The comment is where git archive puts the commit's id.
func (f Format) NewWriter(to io.Writer, when time.Time, comment string) (Writer, error) {
	if f == Zip {
		return newZipWriter(to, when, comment)
	}
	return newTarWriter(to, f == TarGz, when, comment)
}
