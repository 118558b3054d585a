//go:build !unix

package files

import (
	"io/fs"
	"os"
)

// hindrance says why a file cannot be read. Windows itself refuses to rename a directory with a file in use.
func hindrance(name string, info, _ fs.FileInfo) error {
	if !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	return file.Close()
}
