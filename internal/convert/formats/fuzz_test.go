package formats

import (
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/west"
)

// sameEverywhere is a Tree in which every name is a file with this text.
type sameEverywhere string

func (text sameEverywhere) ReadFile(string) (convert.File, error) {
	return convert.File{Name: "included", Data: []byte(text)}, nil
}

func (sameEverywhere) List(string) ([]string, error) { return nil, nil }

func readWithIncluded(text, included string) (convert.Manifest, error) {
	file := convert.File{Name: "m", Data: []byte(text)}
	format, err := Detect(file)
	if err != nil {
		return convert.Manifest{}, err
	}
	if format == West {
		if _, err := west.SelfPath(file); err != nil {
			return convert.Manifest{}, err
		}
	}
	open := func(convert.Entry) (convert.Tree, error) { return sameEverywhere(included), nil }
	return format.Read(convert.Input{File: file, Tree: sameEverywhere(included), Open: open})
}

// FuzzRead holds every reader to an error with a line, and every writer to output that reads back.
func FuzzRead(f *testing.F) {
	f.Add("[submodule \"a\"]\n\tpath = \"a b\"\n\turl = ../a\n\tshallow\n\tupdate = none\n", "")
	f.Add("manifest:\n  group-filter: [-g]\n  projects:\n    - &a {name: a, url: u, groups: [g], submodules: [{path: s}]}\n    - {<<: *a, name: b}\n", "")
	f.Add("manifest:\n  projects: [{name: a, url: u, import: {path-prefix: p, path-blocklist: ['x/*']}}]\n  self: {path: s, import: i.yml}\n", westProjects("u", "b, west-commands: c"))
	f.Add("repositories:\n  a: {type: bzr, url: 'lp:a', version: 'revid:x'}\n  b: {type: git, url: 'h:b', version: tags/1}\n", "")
	f.Add("repositories: {a: {type: git, url: 'https://h/'}, b: {type: git, url: '[::1]:b'}, c: {type: git, url: 'h:c]'}}", "")
	f.Add(repoManifest("/u", "<project name='a' groups='notdefault,+'/>"), "")
	f.Add("- git: {local-name: a, uri: 'https://h/a', version: heads/b}\n", "")
	f.Add("<manifest><remote name='r' fetch='..'/><project name='a' remote='r' revision='v'><linkfile src='s' dest='d'/></project></manifest>", "")
	f.Add(repoManifest("/u", "<include name='i' groups='g'/><extend-project name='b' dest-path='c'/><submanifest name='s'/>"), repoManifest("/u", "<project name='b'/>"))
	f.Fuzz(func(t *testing.T, text, included string) {
		manifest, err := readWithIncluded(text, included)
		if err == nil {
			err = convert.Check(manifest.Entries...)
		}
		if err != nil {
			if file, rest, _ := strings.Cut(err.Error(), ":"); file != "m" && file != "included" || strings.HasPrefix(rest, " ") {
				t.Fatalf("no line in: %v", err)
			}
			return
		}
		for _, name := range Names() {
			data, _, err := Format(name).Write(manifest)
			if err == nil && len(data) > 0 {
				_, err = readWithIncluded(string(data), "")
			}
			if err != nil {
				t.Fatalf("%s: %v\n%s", name, err, data)
			}
		}
	})
}
