package gitobject

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/go-git/go-git/v5/plumbing"
)

// Nothing checks an object against its id, so these tests number theirs.
func rawID(number byte) []byte { return bytes.Repeat([]byte{number}, 20) }
func idOf(number byte) ID      { return ID(fmt.Sprintf("%x", rawID(number))) }

const looseNumber = 0xff

// A forgery is an object directory that git would not write.
type forgery struct {
	pack, index, loose []byte
}

func deflated(data []byte) []byte {
	var out bytes.Buffer
	deflater.Reset(&out)
	_, _ = deflater.Write(data)
	_ = deflater.Close()
	return out.Bytes()
}

var deflater, _ = zlib.NewWriterLevel(nil, zlib.NoCompression)

// entry returns an object as a pack has it. base names the base of a delta.
func entry(kind plumbing.ObjectType, base, data []byte) []byte {
	header := binary.AppendUvarint([]byte{0x80 | byte(kind)<<4 | byte(len(data)&15)}, uint64(len(data)>>4))
	return slices.Concat(header, base, deflated(data))
}

// forge packs the entries under the numbers from 1 on.
func forge(loose []byte, entries ...[]byte) forgery {
	f := forgery{pack: []byte("PACK\x00\x00\x00\x02\x00\x00\x00\x00"), index: []byte(indexHeader), loose: deflated(loose)}
	for first := range 256 {
		f.index = binary.BigEndian.AppendUint32(f.index, uint32(min(first, len(entries))))
	}
	var offsets []byte
	for i, e := range entries {
		f.index = append(f.index, rawID(byte(i+1))...)
		offsets, f.pack = binary.BigEndian.AppendUint32(offsets, uint32(len(f.pack))), append(f.pack, e...)
	}
	f.index = slices.Concat(f.index, make([]byte, 4*len(entries)), offsets)
	return f
}

func (f forgery) open(t *testing.T, dir string) *Store {
	t.Helper()
	loose := string(idOf(looseNumber))
	for name, data := range map[string][]byte{"pack/a.pack": f.pack, "pack/a.idx": f.index, loose[:2] + "/" + loose[2:]: f.loose} {
		name = filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, data, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	store := Open(dir)
	t.Cleanup(store.Close)
	return store
}

func TestAFlippedBitNeverGivesOtherContent(t *testing.T) {
	const content = "engine = 1234\n"
	f, dir := forge([]byte("blob 14\x00"+content), entry(plumbing.BlobObject, nil, []byte(content))), t.TempDir()
	for number, file := range map[byte][]byte{1: f.pack, looseNumber: f.loose} {
		for at := range file {
			file[at] ^= 2
			if _, data, err := f.open(t, dir).Read(idOf(number)); err == nil && string(data) != content || errors.Is(err, ErrNotFound) {
				t.Errorf("with byte %d damaged, object %d reads as %q, %v", at, number, data, err)
			}
			file[at] ^= 2
		}
	}
}

func TestAnIndexThatIsCutShortStaysUnsure(t *testing.T) {
	f := forge(nil, entry(plumbing.BlobObject, nil, nil))
	f.index = f.index[:len(indexHeader)]
	store := f.open(t, t.TempDir())
	for range 2 {
		if _, _, err := store.Read(idOf(1)); IsSure(err) {
			t.Errorf("got %v", err)
		}
	}
}

func TestACommitWithoutATreeIsNotTakenForAnEmptyOne(t *testing.T) {
	store := forge(nil, entry(plumbing.CommitObject, nil, []byte("author A\n\nSubject\n"))).open(t, t.TempDir())
	if commit, err := store.Commit(idOf(1)); IsSure(err) {
		t.Errorf("got %+v, %v", commit, err)
	}
}

func TestADeltaThatIsItsOwnBaseTakesLittleMemory(t *testing.T) {
	store := forge(nil, entry(plumbing.REFDeltaObject, rawID(1), make([]byte, 64<<10))).open(t, t.TempDir())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, _, err := store.Read(idOf(1))
	if runtime.ReadMemStats(&after); IsSure(err) || after.TotalAlloc-before.TotalAlloc > 4*MaxSize {
		t.Errorf("got %v after %d MiB", err, (after.TotalAlloc-before.TotalAlloc)>>20)
	}
}

func TestTreesThatStandForCountlessEmptyDirectoriesAreLeftToGit(t *testing.T) {
	entries := [][]byte{entry(plumbing.TreeObject, nil, nil)}
	for below := range byte(40) {
		entries = append(entries, entry(plumbing.TreeObject, nil, fmt.Appendf(nil, "40000 a\x00%s40000 b\x00%[1]s", rawID(below+1))))
	}
	if _, err := forge(nil, entries...).open(t, t.TempDir()).Diff("", idOf(41)); IsSure(err) {
		t.Errorf("got %v", err)
	}
}

// FuzzStore packs an object, a delta on it by offset and one on that by id. Each four bytes of damage then name a
// file, a place in it and the bits to flip.
func FuzzStore(f *testing.F) {
	commit := fmt.Sprintf("tree %s\nparent %s\ncommitter A <a> 1 +0000\n\nSubject\n", idOf(looseNumber), idOf(2))
	tree := fmt.Sprintf("100644 file\x00%s40000 dir\x00%s", rawID(2), rawID(3))
	whole := func(text string) []byte { return []byte{byte(len(text)), byte(len(text)), 0x90, byte(len(text))} }
	f.Add(byte(plumbing.CommitObject), []byte(commit), whole(commit), fmt.Appendf(nil, "tree %d\x00%s", len(tree), tree), []byte{})
	f.Add(byte(plumbing.TreeObject), []byte(tree), whole(tree), []byte("tag 48\x00object "+idOf(1)+"\n"), []byte{0, 0, 12, 0x70})
	f.Add(byte(plumbing.BlobObject), []byte("ab"), []byte("\x02\x03\x90\x02\x01c"), []byte("blob 99999999999\x00"), []byte{1, 4, 80, 0x80})
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, kindBits byte, content, delta, loose, damage []byte) {
		kind := plumbing.ObjectType(kindBits & 7)
		first := entry(kind, nil, content)
		distance := []byte{byte(len(first) & 0x7f)}
		for rest := len(first) >> 7; rest > 0; rest = (rest - 1) >> 7 {
			distance = slices.Insert(distance, 0, 0x80|byte(rest-1))
		}
		forged := forge(loose, first, entry(plumbing.OFSDeltaObject, distance, delta), entry(plumbing.REFDeltaObject, rawID(2), delta))
		for hit := range slices.Chunk(damage[:len(damage)&^3], 4) {
			file := [][]byte{forged.pack, forged.index, forged.loose}[hit[0]%3]
			file[int(binary.BigEndian.Uint16(hit[1:]))%len(file)] ^= hit[3]
		}
		store := forged.open(t, dir)
		if got, data, err := store.Read(idOf(1)); len(damage) == 0 && kind.Valid() && !kind.IsDelta() && (got != kind || !bytes.Equal(data, content)) {
			t.Fatalf("a sound %s reads as the %s %q, %v", kind, got, data, err)
		}
		for _, id := range []ID{idOf(1), idOf(2), idOf(3), idOf(looseNumber)} {
			readInEveryWay(t, store, id)
		}
	})
}

func readInEveryWay(t *testing.T, store *Store, id ID) {
	if kind, data, err := store.Read(id); err == nil && (!kind.Valid() || kind.IsDelta() || len(data) > MaxSize) {
		t.Fatalf("%s reads as %d bytes of the kind %d", id, len(data), kind)
	}
	if commit, err := store.Commit(id); err == nil && !commit.Tree.IsGit() {
		t.Fatalf("%s reads as %+v", id, commit)
	}
	differences, err := store.Diff("", id)
	for path := range differences {
		if err == nil && strings.Contains("/"+path+"/", "/../") {
			t.Fatalf("%s holds the path %q", id, path)
		}
	}
	_, _ = store.Lookup(id, "dir/file")
	_, _ = store.Reaches([]ID{id}, idOf(4), nil)
	_, _ = store.Above(id, []ID{idOf(3)}, nil)
}
