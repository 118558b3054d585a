package notefile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type note struct {
	Text string `json:"text,omitempty"`
}

var lenient = File[note]{Name: "note.json", Format: 1, Mode: 0o666}

func TestTheFormatComesFirst(t *testing.T) {
	for text, want := range map[string]string{"": "{\"format\":1}\n", "a": "{\"format\":1,\"text\":\"a\"}\n"} {
		dir := t.TempDir()
		if err := lenient.Write(dir, note{text}); err != nil {
			t.Fatal(err)
		}
		stored, _ := os.ReadFile(filepath.Join(dir, lenient.Name))
		if read, err := lenient.Read(dir); string(stored) != want || read.Text != text || err != nil {
			t.Errorf("stored %q, and read %q, %v", stored, read, err)
		}
	}
}

func TestLaterAndDamagedNotes(t *testing.T) {
	strict := lenient
	strict.IfDamaged = "delete it"
	for _, c := range []struct {
		file          File[note]
		stored, fault string
	}{
		{lenient, `{"format":12,"text":"a"}`, "has format 12, and this release reads up to 1"},
		{lenient, `{"text":["a"], "format":2}`, "has format 2"},
		{lenient, `{"format":1,"text":"a`, ""},
		{lenient, ``, ""},
		{strict, `{"format":1,"text":"a`, "is damaged"},
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, c.file.Name), []byte(c.stored), 0o666); err != nil {
			t.Fatal(err)
		}
		read, err := c.file.Read(dir)
		if read.Text != "" || (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s: read %q, %v", c.stored, read, err)
		}
	}
}

func TestAnUpdateThatChangesNothingWritesNothing(t *testing.T) {
	dir := t.TempDir()
	err := lenient.Update(dir, func(*note) {})
	if files, _ := os.ReadDir(dir); err != nil || len(files) > 0 {
		t.Errorf("wrote %v, %v", files, err)
	}
}
