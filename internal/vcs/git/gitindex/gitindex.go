package gitindex

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"
	"unsafe"
)

var errUnsure = errors.New("only git can read this index")

// The bits of an entry's flags, and of its extended flags.
const (
	assumeValid  = 0x8000
	extended     = 0x4000
	skipWorktree = 0x4000
	intentToAdd  = 0x2000
	// nameLength masks the length of the path. A longer one is left to git.
	nameLength = 0x0fff
)

const headerSize, statSize = 12, 40

// An Index lists what the next commit will hold.
type Index struct {
	// Entries are sorted by path, then by stage.
	Entries []Entry
	// Tree is the raw id of the tree that the entries make, or "" if git has not noted it.
	Tree string
	// Written is when the file was written.
	Written time.Time
}

// An Entry is one path.
type Entry struct {
	Path string
	// ID holds the raw bytes of the object's id.
	ID   string
	Mode uint32
	Stat Stat
	// Stage is 0, or in a conflict 1 for the base, 2 for this side and 3 for the other.
	Stage uint8
	// The marks that git update-index and git add set.
	AssumeUnchanged, SkipWorktree, IntentToAdd bool
}

// IsUnwatched reports whether git was told not to look at the file.
func (e Entry) IsUnwatched() bool { return e.AssumeUnchanged || e.SkipWorktree }

// Stat is what git saw of a file when it last knew the content, cut to 32 bits each.
type Stat struct {
	Changed, ChangedNano, Modified, ModifiedNano uint32
	Inode, User, Group, Size                     uint32
}

// Read reads the index at path, whose ids have idSize bytes. A missing index is an empty one.
func Read(path string, idSize int) (*Index, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return &Index{}, nil
	}
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, err
	}
	index := &Index{Written: info.ModTime()}
	// data is never written again, and a copy would cost as much as reading it.
	return index, index.parse(unsafe.String(unsafe.SliceData(data), len(data)), idSize)
}

// Find returns the entries of path: none, one, or the stages of a conflict.
func (x *Index) Find(path string) []Entry {
	rest := x.From(path)
	n := 0
	for n < len(rest) && rest[n].Path == path {
		n++
	}
	return rest[:n]
}

// From returns the entries whose paths do not sort before path.
func (x *Index) From(path string) []Entry { return x.Entries[Position(x.Entries, path):] }

// Position returns how many of entries sort before path.
func Position(entries []Entry, path string) int {
	at, _ := slices.BinarySearchFunc(entries, path, func(e Entry, path string) int { return strings.Compare(e.Path, path) })
	return at
}

func (x *Index) parse(data string, idSize int) error {
	if len(data) < headerSize+idSize || !strings.HasPrefix(data, "DIRC") {
		return errUnsure
	}
	version, count := word(data[4:]), int(word(data[8:]))
	data = data[headerSize : len(data)-idSize]
	if version < 2 || version > 4 || count < 0 || count > len(data)/statSize {
		return errUnsure
	}
	x.Entries = make([]Entry, count)
	previous := ""
	for i := range x.Entries {
		size := x.Entries[i].parse(data, idSize, version == 4, previous)
		// Whoever searches the entries relies on their order.
		if size == 0 || size > len(data) || x.Entries[i].Path < previous {
			return errUnsure
		}
		data, previous = data[size:], x.Entries[i].Path
	}
	return x.parseExtensions(data, idSize)
}

// parse returns the size of the entry at the start of data, or 0 if it is malformed.
func (e *Entry) parse(data string, idSize int, isCompressed bool, previous string) int {
	at := statSize + idSize + 2
	if len(data) < at+2 {
		return 0
	}
	e.Stat = Stat{word(data), word(data[4:]), word(data[8:]), word(data[12:]), word(data[20:]), word(data[28:]), word(data[32:]), word(data[36:])}
	e.Mode, e.ID = word(data[24:]), data[statSize:statSize+idSize]
	flags := half(data[at-2:])
	e.Stage, e.AssumeUnchanged = data[at-2]>>4&3, flags&assumeValid != 0
	if flags&extended != 0 {
		more := half(data[at:])
		e.SkipWorktree, e.IntentToAdd = more&skipWorktree != 0, more&intentToAdd != 0
		at += 2
	}
	dropped := len(previous)
	if isCompressed {
		var width int
		dropped, width = varint(data[at:])
		at += width
	}
	length := strings.IndexByte(data[at:], 0)
	if length < 0 || dropped < 0 || dropped > len(previous) || len(previous)-dropped+length != int(flags&nameLength) {
		return 0
	}
	e.Path = previous[:len(previous)-dropped] + data[at:at+length]
	if isCompressed {
		return at + length + 1
	}
	return (at + length + 8) &^ 7
}

func (x *Index) parseExtensions(data string, idSize int) error {
	for data != "" {
		// A name in lower case marks an extension without which the entries mean something else.
		if len(data) < 8 || data[0] < 'A' || data[0] > 'Z' || int64(word(data[4:])) > int64(len(data)-8) {
			return errUnsure
		}
		body := data[8 : 8+word(data[4:])]
		if strings.HasPrefix(data, "TREE") {
			counts, id, _ := strings.Cut(body, "\n")
			if strings.HasPrefix(counts, "\x00") && !strings.Contains(counts, "-") && len(id) >= idSize {
				x.Tree = id[:idSize]
			}
		}
		data = data[8+len(body):]
	}
	return nil
}

func word(s string) uint32 { return half(s)<<16 | half(s[2:]) }
func half(s string) uint32 { return uint32(s[0])<<8 | uint32(s[1]) }

// varint reads git's offset encoding. The value is -1 if it is malformed.
func varint(s string) (value, width int) {
	for i := range min(len(s), 4) {
		value = value<<7 | int(s[i]&0x7f)
		if s[i]&0x80 == 0 {
			return value, i + 1
		}
		value++
	}
	return -1, 0
}
