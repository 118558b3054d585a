package gitobject

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"sync"
)

// An inflater is costly to make, so it is used again.
type inflater struct {
	buffered *bufio.Reader
	zlib     io.Reader
}

var inflaters = sync.Pool{New: func() any { return &inflater{buffered: bufio.NewReaderSize(bytes.NewReader(nil), 1024)} }}

func borrowInflater(from io.Reader) *inflater {
	f, _ := inflaters.Get().(*inflater)
	f.buffered.Reset(from)
	return f
}

// start begins a zlib stream where the buffer stands.
func (f *inflater) start() (err error) {
	if used, ok := f.zlib.(zlib.Resetter); ok {
		return used.Reset(f.buffered, nil)
	}
	f.zlib, err = zlib.NewReader(f.buffered)
	return err
}

// rest reads the stream to its end, which must come after size bytes. Only there is its checksum compared.
func (f *inflater) rest(size int64) ([]byte, error) {
	data := make([]byte, size+1)
	if _, err := io.ReadFull(f.zlib, data[:size]); err != nil {
		return nil, errUnsure
	}
	if n, err := f.zlib.Read(data[size:]); n > 0 || !errors.Is(err, io.EOF) {
		return nil, errUnsure
	}
	return data[:size], nil
}
