package gitobject

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"os"
	"sort"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/format/packfile"
)

const (
	indexHeader = "\xfftOc\x00\x00\x00\x02"
	namesStart  = len(indexHeader) + 256*4
	// longestChain is git's limit on the depth of deltas.
	longestChain = 4095
	// maxBuilt bounds the bytes of all the versions along one chain, and so the time.
	maxBuilt = 64 * MaxSize
	// scannedNames is how many ids are read at once, where halving further would cost more.
	scannedNames = 128
	largeOffset  = 1 << 31
)

// A pack is a .pack file with its .idx. Both are opened when first needed.
type pack struct {
	base        string
	index, data *os.File
	// head is the start of the index, with its fan-out table.
	head    [namesStart]byte
	hasHead bool
}

func (p *pack) close() {
	for _, file := range []*os.File{p.index, p.data} {
		if file != nil {
			_ = file.Close()
		}
	}
}

// below counts the ids whose first byte is less than first.
func (p *pack) below(first int) int64 {
	if first == 0 {
		return 0
	}
	return int64(binary.BigEndian.Uint32(p.head[len(indexHeader)+4*(first-1):]))
}

// find returns where an object starts in the pack.
func (p *pack) find(id []byte) (offset int64, err error) {
	if p.index == nil {
		if p.index, err = os.Open(p.base + ".idx"); err != nil {
			return 0, errUnsure
		}
		_, err = p.index.ReadAt(p.head[:], 0)
		p.hasHead = err == nil && bytes.HasPrefix(p.head[:], []byte(indexHeader))
	}
	if !p.hasHead {
		return 0, errUnsure
	}
	position, err := p.position(id)
	if err != nil {
		return 0, err
	}
	count := p.below(256)
	offsets := int64(namesStart) + count*int64(len(id)+4)
	var number [8]byte
	_, err = p.index.ReadAt(number[:4], offsets+4*position)
	offset = int64(binary.BigEndian.Uint32(number[:]))
	if err == nil && offset >= largeOffset {
		_, err = p.index.ReadAt(number[:], offsets+4*count+8*(offset-largeOffset))
		offset = int64(binary.BigEndian.Uint64(number[:]) & math.MaxInt64)
	}
	return offset, err
}

// position finds id in the index's sorted table.
func (p *pack) position(id []byte) (int64, error) {
	size := len(id)
	low, high := p.below(int(id[0])), p.below(int(id[0])+1)
	if high < low {
		return 0, errUnsure
	}
	names := make([]byte, min(high-low, scannedNames)*int64(size))
	for high-low > scannedNames {
		middle := (low + high) / 2
		if _, err := p.index.ReadAt(names[:size], int64(namesStart)+middle*int64(size)); err != nil {
			return 0, err
		}
		if bytes.Compare(names[:size], id) <= 0 {
			low = middle
		} else {
			high = middle
		}
	}
	count := int(high - low)
	if _, err := p.index.ReadAt(names[:count*size], int64(namesStart)+low*int64(size)); err != nil {
		return 0, err
	}
	at, found := sort.Find(count, func(i int) int { return bytes.Compare(id, names[i*size:(i+1)*size]) })
	if !found {
		return 0, ErrNotFound
	}
	return low + int64(at), nil
}

// read returns the object at offset, applying its deltas.
func (p *pack) read(offset int64, idSize int) (plumbing.ObjectType, []byte, error) {
	var deltas [][]byte
	var held, built uint64
	kind, data, offset, err := p.readEntry(offset, idSize)
	for err == nil && kind.IsDelta() {
		size := resultSize(data)
		if size > MaxSize {
			err = ErrTooLarge
			break
		}
		// In a damaged pack a chain can be a circle.
		if held, built = held+uint64(len(data)), built+size; len(deltas) > longestChain || held > MaxSize || built > maxBuilt {
			return 0, nil, errUnsure
		}
		deltas = append(deltas, data)
		kind, data, offset, err = p.readEntry(offset, idSize)
	}
	for i := len(deltas) - 1; i >= 0 && err == nil; i-- {
		data, err = packfile.PatchDelta(data, deltas[i])
	}
	// That a base is too large says nothing of the object.
	if err != nil && len(deltas) > 0 {
		return 0, nil, errUnsure
	}
	return kind, data, err
}

// resultSize reads the second of the two sizes that a delta starts with.
func resultSize(delta []byte) uint64 {
	_, width := binary.Uvarint(delta)
	size, _ := binary.Uvarint(delta[max(width, 0):])
	return size
}

func (p *pack) readEntry(offset int64, idSize int) (kind plumbing.ObjectType, data []byte, baseOffset int64, err error) {
	if p.data == nil {
		if p.data, err = os.Open(p.base + ".pack"); err != nil {
			return 0, nil, 0, errUnsure
		}
	}
	f := borrowInflater(io.NewSectionReader(p.data, offset, math.MaxInt64-offset))
	defer inflaters.Put(f)
	kind, size, err := readEntryHeader(f.buffered)
	switch {
	case err != nil:
	case size > MaxSize && !kind.IsDelta():
		return 0, nil, 0, ErrTooLarge
	case size > MaxSize, !kind.Valid():
		err = errUnsure
	case kind == plumbing.OFSDeltaObject:
		baseOffset, err = readBaseOffset(f.buffered, offset)
	case kind == plumbing.REFDeltaObject:
		base := make([]byte, idSize)
		if _, err = io.ReadFull(f.buffered, base); err == nil {
			baseOffset, err = p.find(base)
		}
	}
	if err != nil || f.start() != nil {
		return 0, nil, 0, errUnsure
	}
	data, err = f.rest(size)
	return kind, data, baseOffset, err
}

func readEntryHeader(from *bufio.Reader) (plumbing.ObjectType, int64, error) {
	first, err := from.ReadByte()
	kind, size := plumbing.ObjectType(first>>4&7), int64(first&15)
	if err != nil || first&0x80 == 0 {
		return kind, size, err
	}
	more, err := binary.ReadUvarint(from)
	return kind, size | int64(min(more, math.MaxInt32))<<4, err
}

func readBaseOffset(from *bufio.Reader, offset int64) (int64, error) {
	for distance := int64(-1); distance < offset; {
		c, err := from.ReadByte()
		if err != nil {
			return 0, err
		}
		distance = (distance+1)<<7 | int64(c&0x7f)
		if c&0x80 == 0 && distance <= offset {
			return offset - distance, nil
		}
	}
	return 0, errUnsure
}
