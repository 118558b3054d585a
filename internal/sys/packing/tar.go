package packing

import (
	"archive/tar"
	"compress/gzip"
	"io"
	"io/fs"
	"time"
	"unicode/utf8"
)

type tarWriter struct {
	tar *tar.Writer
	// gzip is nil for a plain tar.
	gzip *gzip.Writer
	when time.Time
}

func newTarWriter(to io.Writer, compresses bool, when time.Time, comment string) (_ Writer, err error) {
	w := &tarWriter{when: when}
	if compresses {
		if w.gzip, err = gzip.NewWriterLevel(to, level); err != nil {
			return nil, err
		}
		to = w.gzip
	}
	w.tar = tar.NewWriter(to)
	return w, w.tar.WriteHeader(&tar.Header{Typeflag: tar.TypeXGlobalHeader, Name: "pax_global_header", PAXRecords: map[string]string{"comment": comment}})
}

func (w *tarWriter) Add(h Header, fill func(io.Writer) error) error {
	header := &tar.Header{
		Typeflag: tar.TypeReg, Name: h.Name, Linkname: h.Target, Size: h.Size, Mode: int64(h.Mode.Perm()),
		ModTime: w.when, Uname: "root", Gname: "root", Format: tar.FormatPAX,
	}
	// Readers take the names in pax records for UTF-8, and those in GNU's headers for bytes.
	if !utf8.ValidString(h.Name) || !utf8.ValidString(h.Target) {
		header.Format = tar.FormatGNU
	}
	if h.Mode.IsDir() {
		header.Typeflag = tar.TypeDir
	} else if h.Mode&fs.ModeSymlink != 0 {
		header.Typeflag = tar.TypeSymlink
	}
	if err := w.tar.WriteHeader(header); err != nil || !h.Mode.IsRegular() {
		return err
	}
	return fill(w.tar)
}

func (w *tarWriter) Close() error {
	if err := w.tar.Close(); err != nil || w.gzip == nil {
		return err
	}
	return w.gzip.Close()
}
