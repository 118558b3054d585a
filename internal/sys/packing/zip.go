package packing

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"time"
	"unicode/utf8"
)

// A zipWriter follows PKWARE's APPNOTE. archive/zip keeps some 250 bytes for each entry until the end, which is too many
// for a large tree.
type zipWriter struct {
	out     countingWriter
	flate   *flate.Writer
	when    time.Time
	comment string
	// directory holds the central records, in blocks so that it is never copied.
	directory [][]byte
	count     uint64
}

type countingWriter struct {
	to    io.Writer
	count uint64
}

func (c *countingWriter) Write(data []byte) (int, error) {
	n, err := c.to.Write(data)
	c.count += uint64(n)
	return n, err
}

const (
	localSignature, descriptorSignature, centralSignature = uint32(0x04034b50), uint32(0x08074b50), uint32(0x02014b50)
	end64Signature, locatorSignature, endSignature        = uint32(0x06064b50), uint32(0x07064b50), uint32(0x06054b50)

	plainVersion, zip64Version, madeOnUnix = uint16(20), uint16(45), uint16(3 << 8)
	hasDescriptor, isUTF8, deflated        = uint16(1 << 3), uint16(1 << 11), uint16(8)
	zip64Tag, timeTag                      = uint16(1), uint16(0x5455)

	// seeZip64 stands in a field whose value is in the zip64 record.
	seeZip64 = uint32(math.MaxUint32)
	// largeFile leaves room for data that deflating makes longer.
	largeFile = 0xF000_0000
	// tinyFile is the size up to which deflating does not pay.
	tinyFile = 64
)

type zipEntry struct {
	Header
	flags, method  uint16
	crc            uint32
	packed, offset uint64
}

func newZipWriter(to io.Writer, when time.Time, comment string) (_ Writer, err error) {
	w := &zipWriter{out: countingWriter{to: to}, when: when.UTC(), comment: comment}
	w.flate, err = flate.NewWriter(&w.out, level)
	return w, err
}

// fields lays out strings and numbers of a fixed size.
func fields(values ...any) (data []byte) {
	for _, value := range values {
		if text, isText := value.(string); isText {
			data = append(data, text...)
		} else {
			data, _ = binary.Append(data, binary.LittleEndian, value)
		}
	}
	return data
}

func (w *zipWriter) write(values ...any) error {
	_, err := w.out.Write(fields(values...))
	return err
}

func (w *zipWriter) Add(h Header, fill func(io.Writer) error) (err error) {
	e := &zipEntry{Header: h, offset: w.out.count}
	if utf8.ValidString(h.Name) {
		e.flags = isUTF8
	}
	if h.Size > tinyFile {
		err = w.deflate(e, fill)
	} else {
		err = w.store(e, fill)
	}
	w.list(e)
	return err
}

func (w *zipWriter) store(e *zipEntry, fill func(io.Writer) error) error {
	content := bytes.NewBufferString(e.Target)
	if e.Mode.IsRegular() {
		if err := fill(content); err != nil {
			return err
		}
	}
	e.crc, e.Size, e.packed = crc32.ChecksumIEEE(content.Bytes()), int64(content.Len()), uint64(content.Len())
	shared, extra := w.describe(e, uint32(e.packed), uint32(e.Size), nil)
	return w.write(localSignature, shared, e.Name, extra, content.Bytes())
}

func (w *zipWriter) deflate(e *zipEntry, fill func(io.Writer) error) error {
	e.flags, e.method = e.flags|hasDescriptor, deflated
	shared, extra := w.describe(e, 0, 0, nil)
	if e.Size >= largeFile {
		shared, extra = w.describe(e, seeZip64, seeZip64, []uint64{0, 0})
	}
	if err := w.write(localSignature, shared, e.Name, extra); err != nil {
		return err
	}
	start, sum := w.out.count, crc32.NewIEEE()
	w.flate.Reset(&w.out)
	if err := fill(io.MultiWriter(w.flate, sum)); err != nil {
		return err
	}
	if err := w.flate.Close(); err != nil {
		return err
	}
	if e.crc, e.packed = sum.Sum32(), w.out.count-start; e.Size >= largeFile {
		return w.write(descriptorSignature, e.crc, e.packed, e.Size)
	}
	return w.write(descriptorSignature, e.crc, uint32(e.packed), uint32(e.Size))
}

// describe returns the fields that the local and the central record share, and their extra field.
func (w *zipWriter) describe(e *zipEntry, packed, size uint32, zip64 []uint64) (shared, extra []byte) {
	version := plainVersion
	if zip64 != nil {
		version, extra = zip64Version, fields(zip64Tag, uint16(8*len(zip64)), zip64)
	}
	const hasModTime = uint8(1)
	extra = append(extra, fields(timeTag, uint16(5), hasModTime, uint32(w.when.Unix()))...)
	clock := uint16(w.when.Hour()<<11 | w.when.Minute()<<5 | w.when.Second()/2)
	date := uint16(min(max(w.when.Year()-1980, 0), 127)<<9 | int(w.when.Month())<<5 | w.when.Day())
	return fields(version, e.flags, e.method, clock, date, e.crc, packed, size, uint16(len(e.Name)), uint16(len(extra))), extra
}

// list adds an entry to the central directory.
func (w *zipWriter) list(e *zipEntry) {
	const regular, directory, link, dosDirectory, blockSize = 0o100000, 0o040000, 0o120000, 0x10, 64 << 10
	attributes := uint32(regular << 16)
	if e.Mode.IsDir() {
		attributes = directory<<16 | dosDirectory
	} else if e.Mode&fs.ModeSymlink != 0 {
		attributes = link << 16
	}
	offset := uint32(e.offset)
	shared, extra := w.describe(e, uint32(e.packed), uint32(e.Size), nil)
	if e.Size >= largeFile || e.offset >= uint64(seeZip64) {
		offset = seeZip64
		shared, extra = w.describe(e, seeZip64, seeZip64, []uint64{uint64(e.Size), e.packed, e.offset})
	}
	const commentLength, disk, internalAttributes = uint16(0), uint16(0), uint16(0)
	record := fields(centralSignature, madeOnUnix|zip64Version, shared, commentLength, disk, internalAttributes,
		attributes|uint32(e.Mode.Perm())<<16, offset, e.Name, extra)
	if len(w.directory) == 0 || len(w.directory[len(w.directory)-1])+len(record) > blockSize {
		w.directory = append(w.directory, make([]byte, 0, blockSize))
	}
	last := &w.directory[len(w.directory)-1]
	*last, w.count = append(*last, record...), w.count+1
}

func (w *zipWriter) Close() error {
	start := w.out.count
	for _, block := range w.directory {
		if _, err := w.out.Write(block); err != nil {
			return err
		}
	}
	end := w.out.count
	if w.count >= math.MaxUint16 || end >= uint64(seeZip64) {
		const restOfRecord, disk, disks = uint64(44), uint32(0), uint32(1)
		if err := w.write(end64Signature, restOfRecord, madeOnUnix|zip64Version, zip64Version, disk, disk, w.count, w.count, end-start, start,
			locatorSignature, disk, end, disks); err != nil {
			return err
		}
	}
	count, disk := uint16(min(w.count, math.MaxUint16)), uint16(0)
	return w.write(endSignature, disk, disk, count, count, uint32(min(end-start, math.MaxUint32)), uint32(min(start, math.MaxUint32)),
		uint16(len(w.comment)), w.comment)
}
