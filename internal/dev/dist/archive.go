package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// writeArchive packs a tree that can be unpacked over a prefix such as /usr/local.
func (r *release) writeArchive(p platform, binary string) error {
	tree := filepath.Join(filepath.Dir(binary), "archive")
	prefix := filepath.Join(tree, program)
	err := errors.Join(
		os.CopyFS(filepath.Join(prefix, "share"), os.DirFS(filepath.Join(r.workDir, "share"))),
		copyFile(binary, filepath.Join(prefix, "bin"), 0o755),
	)
	if err != nil {
		return err
	}
	extension, pack := ".tar.gz", packTar
	if p.os == "windows" {
		extension, pack = ".zip", packZip
	}
	file, err := os.Create(r.add(p, extension))
	if err != nil {
		return err
	}
	return errors.Join(pack(file, os.DirFS(tree)), file.Close())
}

func packTar(to io.Writer, tree fs.FS) error {
	compressed := gzip.NewWriter(to)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(tree), archive.Close(), compressed.Close())
}

func packZip(to io.Writer, tree fs.FS) error {
	archive := zip.NewWriter(to)
	return errors.Join(archive.AddFS(tree), archive.Close())
}

func copyFile(name, dir string, mode fs.FileMode) error {
	data, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, filepath.Base(name)), data, mode)
}

// writeChecksums writes the file that "sha256sum -c" reads.
func (r *release) writeChecksums() error {
	var sums strings.Builder
	for _, name := range slices.Sorted(slices.Values(r.files)) {
		data, err := os.ReadFile(filepath.Join(r.outDir, name))
		if err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data), name)
	}
	return os.WriteFile(filepath.Join(r.outDir, "SHA256SUMS"), []byte(sums.String()), 0o666)
}
