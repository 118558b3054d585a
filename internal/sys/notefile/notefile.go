package notefile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/exactjson"
)

// A File is one kind of note. T is a struct, whose fields are stored after "format".
type File[T any] struct {
	Name   string
	Format int
	Mode   fs.FileMode
	// Durable makes a write outlast a power cut.
	Durable bool
	// IfDamaged is the advice with which a damaged file is refused. With none, it counts as empty.
	IfDamaged string
}

// Read returns the note in dir, or the zero T if there is none.
func (f File[T]) Read(dir string) (T, error) {
	var note, none T
	path := filepath.Join(dir, f.Name)
	data, err := files.Read(path)
	if files.IsAbsent(err) {
		return none, nil
	}
	if err != nil {
		return none, err
	}
	if err := CheckFormat(path, f.formatOf(data), f.Format); err != nil {
		return none, err
	}
	switch err := exactjson.Unmarshal(data, &note); {
	case err == nil:
		return note, nil
	case f.IfDamaged != "":
		return none, refusal.New(path+" is damaged: "+err.Error(), f.IfDamaged)
	}
	return none, nil
}

// formatOf parses the file only if it does not start as this release writes it. A damaged file has format 0.
func (f File[T]) formatOf(data []byte) int {
	if bytes.HasPrefix(data, append(f.opening(), ',')) {
		return f.Format
	}
	var head struct {
		Format int `json:"format"`
	}
	_ = json.Unmarshal(data, &head)
	return head.Format
}

func (f File[T]) opening() []byte { return fmt.Appendf(nil, `{"format":%d`, f.Format) }

// Encode returns what the file holds for a note.
func (f File[T]) Encode(note T) ([]byte, error) {
	object, err := exactjson.Marshal(note)
	if err != nil {
		return nil, err
	}
	data := f.opening()
	if string(object) != "{}" {
		data = append(data, ',')
	}
	return append(append(data, object[1:]...), '\n'), nil
}

// Write replaces the note in dir.
func (f File[T]) Write(dir string, note T) error {
	data, err := f.Encode(note)
	if err != nil {
		return err
	}
	if f.Durable {
		return files.ReplaceDurably(filepath.Join(dir, f.Name), data, f.Mode)
	}
	return files.Replace(filepath.Join(dir, f.Name), data, f.Mode)
}

// Update changes the note as it is on disk now, and writes nothing if that changes nothing.
func (f File[T]) Update(dir string, change func(*T)) error {
	note, err := f.Read(dir)
	if err != nil {
		return err
	}
	before, err := exactjson.Marshal(note)
	if err != nil {
		return err
	}
	change(&note)
	if after, err := exactjson.Marshal(note); err != nil || bytes.Equal(before, after) {
		return err
	}
	return f.Write(dir, note)
}

// Remove deletes the note in dir, if there is one.
func (f File[T]) Remove(dir string) error { return os.RemoveAll(filepath.Join(dir, f.Name)) }

// CheckFormat refuses what is stored at path if its format is later than the newest that is known.
func CheckFormat(path string, format, newest int) error {
	if format > newest {
		return refusal.New(fmt.Sprintf("%s has format %d, and this release reads up to %d", path, format, newest), "upgrade git-scmproj")
	}
	return nil
}
