package gitobject

import (
	"crypto/sha1"
	"crypto/sha256"
	"hash"
	"strconv"

	"github.com/go-git/go-git/v5/plumbing"
)

// NewObjectHash returns a hash that gives an object's id once it was fed the content.
func NewObjectHash(idSize int, kind plumbing.ObjectType, size int64) hash.Hash {
	newHash := sha1.New
	if idSize == sha256.Size {
		newHash = sha256.New
	}
	h := newHash()
	h.Write([]byte(kind.String() + " " + strconv.FormatInt(size, 10) + "\x00"))
	return h
}
