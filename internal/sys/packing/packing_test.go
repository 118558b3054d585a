package packing

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sample() []Header {
	return []Header{
		{Name: "dir/", Mode: fs.ModeDir | 0o755},
		{Name: "dir/empty", Mode: 0o644},
		{Name: "dir/" + strings.Repeat("long", 60), Mode: 0o755, Size: 300_000},
		{Name: "latin-\xe9" + strings.Repeat("x", 200), Mode: 0o644, Size: 10},
		{Name: "größe", Mode: fs.ModeSymlink | 0o777, Target: strings.Repeat("../far", 40)},
	}
}

func contentOf(h Header) (text []byte) {
	for i := 0; int64(len(text)) < h.Size; i++ {
		text = fmt.Appendf(text, "line %d\n", i*i%1009)
	}
	return text[:h.Size]
}

func pack(t *testing.T, format Format, headers []Header) []byte {
	var packed bytes.Buffer
	w, err := format.NewWriter(&packed, time.Unix(1_700_000_000, 0), "commit")
	must(t, err)
	for _, h := range headers {
		must(t, w.Add(h, func(to io.Writer) error {
			_, err := to.Write(contentOf(h))
			return err
		}))
	}
	must(t, w.Close())
	return packed.Bytes()
}

// People keep the checksums of their archives. If a new Go changes its deflate, the old one has to be kept here.
func TestTheBytesNeverChange(t *testing.T) {
	for format, want := range map[Format]string{
		Tar:   "c9b5601a0beda6b31447cc3450bfd9f4898996c99340a2db900fe763d4b0fecc",
		TarGz: "9e96c081d50ddbd7504b9f815bacd84c168de8a1b7afd70d4ba98bb4b8a1715e",
		Zip:   "c6cdd0dad3d1618fef2c14e82b852e2e0f7cddf5c1572c19f6ef67829070e62b",
	} {
		if got := fmt.Sprintf("%x", sha256.Sum256(pack(t, format, sample()))); got != want {
			t.Errorf("%s has the sum %s", format, got)
		}
	}
}

func TestTarKeepsEveryName(t *testing.T) {
	r := tar.NewReader(bytes.NewReader(pack(t, Tar, sample())))
	_, err := r.Next()
	must(t, err)
	for _, want := range sample() {
		h, err := r.Next()
		must(t, err)
		if got := (Header{h.Name, h.FileInfo().Mode(), h.Size, h.Linkname}); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestZipHoldsMoreThan65535Entries(t *testing.T) {
	headers := sample()
	for i := range 66_000 {
		headers = append(headers, Header{Name: fmt.Sprint(i), Mode: 0o644, Size: 3})
	}
	packed := pack(t, Zip, headers)
	r, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	must(t, err)
	if len(r.File) != len(headers) {
		t.Fatalf("it has %d entries", len(r.File))
	}
	for i, want := range headers {
		opened, err := r.File[i].Open()
		must(t, err)
		content, err := io.ReadAll(opened)
		must(t, err)
		if got := r.File[i]; got.Name != want.Name || got.Mode() != want.Mode || string(content) != want.Target+string(contentOf(want)) {
			t.Fatalf("%q has come back as %q, %v", want.Name, got.Name, got.Mode())
		}
	}
}
