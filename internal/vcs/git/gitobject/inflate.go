package gitobject

import (
	"bufio"
	"bytes"
	"compress/zlib"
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

// inflate reads size bytes of content from where the buffer stands.
func (f *inflater) inflate(size int64) (data []byte, err error) {
	if used, ok := f.zlib.(zlib.Resetter); ok {
		err = used.Reset(f.buffered, nil)
	} else {
		f.zlib, err = zlib.NewReader(f.buffered)
	}
	if err != nil {
		return nil, err
	}
	data = make([]byte, size)
	_, err = io.ReadFull(f.zlib, data)
	return data, err
}
