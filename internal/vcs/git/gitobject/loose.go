package gitobject

import (
	"io"
	"os"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/format/objfile"
)

func readLoose(path string) (plumbing.ObjectType, []byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, nil, err
	}
	defer func() { _ = file.Close() }()
	reader, err := objfile.NewReader(file)
	if err != nil {
		return 0, nil, errUnsure
	}
	defer func() { _ = reader.Close() }()
	kind, size, err := reader.Header()
	if err != nil || size < 0 {
		return 0, nil, errUnsure
	}
	if size > MaxSize {
		return 0, nil, ErrTooLarge
	}
	data := make([]byte, size)
	_, err = io.ReadFull(reader, data)
	return kind, data, err
}
