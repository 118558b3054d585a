package formats

import (
	"errors"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/convert"
)

// FuzzRead holds every reader to an error with a line, and every writer to output that reads back.
func FuzzRead(f *testing.F) {
	f.Add("[submodule \"a\"]\n\tpath = \"a b\"\n\turl = ../a\n\tshallow\n\tupdate = none\n")
	f.Add("manifest:\n  group-filter: [-g]\n  projects:\n    - &a {name: a, url: u, groups: [g], submodules: [{path: s}]}\n    - {<<: *a, name: b}\n")
	f.Add("repositories:\n  a: {type: bzr, url: 'lp:a', version: 'revid:x'}\n  b: {type: git, url: 'h:b', version: tags/1}\n")
	f.Add("<manifest><remote name='r' fetch='..'/><project name='a' remote='r' revision='v'><linkfile src='s' dest='d'/></project></manifest>")
	read := func(data []byte) (convert.Manifest, error) {
		file := convert.File{Name: "m", Data: data}
		format, err := Detect(file)
		if err != nil {
			return convert.Manifest{}, err
		}
		open := func(convert.Entry) (convert.Tree, error) { return nil, errors.New("m:1: no such project") }
		return format.Read(convert.Input{File: file, Tree: convert.Dirs{}, Open: open})
	}
	f.Fuzz(func(t *testing.T, text string) {
		manifest, err := read([]byte(text))
		if err == nil {
			err = convert.Check(manifest.Entries...)
		}
		if err != nil {
			if !strings.HasPrefix(err.Error(), "m:") || strings.HasPrefix(err.Error(), "m: ") {
				t.Fatalf("no line in: %v", err)
			}
			return
		}
		for _, name := range Names() {
			data, _, err := Format(name).Write(manifest)
			if err == nil && len(data) > 0 {
				_, err = read(data)
			}
			if err != nil {
				t.Fatalf("%s: %v\n%s", name, err, data)
			}
		}
	})
}
