//go:build linux || darwin

package gitscan

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// indexOf returns an index of version 2 or 4 that lists these files, in this order.
func indexOf(version byte, paths ...string) []byte {
	data, previous := append([]byte("DIRC"), 0, 0, 0, version, 0, 0, 0, byte(len(paths))), ""
	for _, path := range paths {
		var fixed [62]byte
		binary.BigEndian.PutUint32(fixed[24:], 0o100644)
		binary.BigEndian.PutUint16(fixed[60:], uint16(len(path)))
		entry := fixed[:]
		if version == 4 {
			entry = append(append(entry, byte(len(previous))), path+"\x00"...)
		} else {
			entry = append(append(entry, path...), make([]byte, 8-(len(entry)+len(path))%8)...)
		}
		data, previous = append(data, entry...), path
	}
	return append(data, "TREE\x00\x00\x00\x19\x001 0\n"+strings.Repeat("t", 20)+strings.Repeat("s", 20)...)
}

// FuzzIndex reads an index, and scans a small tree by it.
func FuzzIndex(f *testing.F) {
	f.Add(indexOf(2, "a", "dir/b", "dir/c"), false)
	f.Add(indexOf(4, "dir/b", "dir/deeper/c", "gone"), false)
	f.Add(indexOf(2, "dir/b", "a", "dir/c"), false)
	f.Add(indexOf(2), true)
	dir, file := f.TempDir(), filepath.Join(f.TempDir(), "index")
	if err := errors.Join(os.Mkdir(dir+"/dir", 0o777), os.WriteFile(dir+"/a", nil, 0o666), os.WriteFile(dir+"/dir/b", []byte("b"), 0o666)); err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, data []byte, isSHA256 bool) {
		if err := os.WriteFile(file, data, 0o666); err != nil {
			t.Fatal(err)
		}
		index, err := gitindex.Read(file, map[bool]int{false: 20, true: 32}[isSHA256])
		if err != nil {
			return
		}
		found, _ := Tree{Dir: dir, CommonDir: dir, Index: index, MindsUntracked: true, IsCleanSubmodule: func(gitindex.Entry) bool { return true }}.Scan()
		for _, entry := range index.Entries {
			if !slices.Contains(index.Find(entry.Path), entry) || slices.Contains(found.Untracked, entry.Path) && !strings.HasSuffix(entry.Path, "/") {
				t.Fatalf("%q is in the index, and is not found there", entry.Path)
			}
		}
	})
}
