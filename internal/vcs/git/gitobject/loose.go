package gitobject

import (
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
)

func readLoose(path string) (plumbing.ObjectType, []byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, nil, err
	}
	defer file.Close()
	f := borrowInflater(file)
	defer inflaters.Put(f)
	if f.start() != nil {
		return 0, nil, errUnsure
	}
	name, digits, _ := strings.Cut(readLooseHeader(f.zlib), " ")
	kind, kindErr := plumbing.ParseObjectType(name)
	size, sizeErr := strconv.ParseUint(digits, 10, 63)
	switch {
	case kindErr != nil || kind.IsDelta() || sizeErr != nil:
		return 0, nil, errUnsure
	case size > MaxSize:
		return 0, nil, ErrTooLarge
	}
	data, err := f.rest(int64(size))
	return kind, data, err
}

// readLooseHeader returns the "TYPE SIZE" before the first NUL, or "" if that does not come as soon as git wants it.
func readLooseHeader(from io.Reader) string {
	var header [32]byte
	for i := range header {
		if _, err := io.ReadFull(from, header[i:i+1]); err != nil {
			break
		}
		if header[i] == 0 {
			return string(header[:i])
		}
	}
	return ""
}
