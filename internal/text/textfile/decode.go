package textfile

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"
)

// MaxSize is the size of the largest file that is read.
const MaxSize = 16 << 20

// BOM is the byte order mark that some editors put before UTF-8.
const BOM = "\ufeff"

// An Error says why a file cannot be read. Line is 0 for the file as a whole.
type Error struct {
	File  string
	Line  int
	Cause string
	Fix   string
}

func (e *Error) Error() string {
	text := e.File
	if e.Line > 0 {
		text += fmt.Sprintf(":%d", e.Line)
	}
	text += ": " + e.Cause
	if e.Fix != "" {
		text += "\n" + e.Fix
	}
	return text
}

// Read returns the decoded text of the file at path.
func Read(path string) (string, error) {
	data, err := ReadBytes(path)
	if err != nil {
		return "", err
	}
	return Decode(path, data)
}

// ReadBytes is os.ReadFile, but refuses a file larger than MaxSize, and a device or a pipe.
func ReadBytes(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, &Error{File: path, Cause: "this is not a regular file"}
	case info.Size() > MaxSize:
		return nil, tooLarge(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = data.ReadFrom(io.LimitReader(file, MaxSize+1))
	return data.Bytes(), err
}

// Decode returns data as text, without its BOM and with its line ends as they are.
// The error is an *Error.
func Decode(file string, data []byte) (string, error) {
	if len(data) > MaxSize {
		return "", tooLarge(file)
	}
	const saveAsUTF8 = "save it as UTF-8"
	if encoding := wideEncoding(data); encoding != "" {
		return "", &Error{File: file, Line: 1, Cause: "the file is in " + encoding + ", not UTF-8", Fix: saveAsUTF8}
	}
	text := strings.TrimPrefix(string(data), BOM)
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", &Error{File: file, Line: lineAt(text, at), Cause: "the file holds a NUL byte: it is binary, or partly UTF-16", Fix: saveAsUTF8}
	}
	if !utf8.ValidString(text) {
		at := firstInvalid(text)
		cause := fmt.Sprintf("byte 0x%02X is not UTF-8: the file is likely in Latin-1 (Windows-1252) or another legacy encoding", text[at])
		return "", &Error{File: file, Line: lineAt(text, at), Cause: cause, Fix: saveAsUTF8}
	}
	return text, nil
}

func tooLarge(file string) *Error {
	return &Error{File: file, Cause: fmt.Sprintf("the file is larger than the limit of %d MiB", MaxSize>>20)}
}

// wideEncoding tells UTF-16 and UTF-32 by their BOM, or by the zeros in an ASCII character.
func wideEncoding(data []byte) string {
	var start [4]byte
	n := copy(start[:], data)
	zeros := [4]bool{start[0] == 0, start[1] == 0, start[2] == 0, start[3] == 0}
	switch {
	case n == 4 && (start == [4]byte{0xff, 0xfe, 0, 0} || zeros == [4]bool{false, true, true, true}):
		return "UTF-32LE"
	case n == 4 && (start == [4]byte{0, 0, 0xfe, 0xff} || zeros == [4]bool{true, true, true, false}):
		return "UTF-32BE"
	case start[0] == 0xff && start[1] == 0xfe, n == 4 && zeros == [4]bool{false, true, false, true}:
		return "UTF-16LE"
	case start[0] == 0xfe && start[1] == 0xff, n == 4 && zeros == [4]bool{true, false, true, false}:
		return "UTF-16BE"
	}
	return ""
}

func firstInvalid(text string) int {
	at := 0
	for {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size <= 1 {
			return at
		}
		at += size
	}
}

func lineAt(text string, offset int) int {
	return 1 + strings.Count(text[:offset], string(terminator(text)))
}
