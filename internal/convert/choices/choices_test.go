package choices

import (
	"runtime"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestRepoGroups(t *testing.T) {
	const remote = "<manifest><remote name='r' fetch='/u'/><default remote='r' revision='main'/>"
	box := testkit.New(t)
	box.Write("sub/default.xml", remote+"<project name='in' groups='core'/><project name='out'/></manifest>")
	manifest, err := formats.Repo.Read(convert.Input{
		File: convert.File{Name: "m", Data: []byte(remote + `<project name='plain' path='p'/><project name='both' groups='a,b'/>
			<project name='rare' groups='a,notdefault'/><project name='here' groups='notdefault,platform-` + runtime.GOOS + `'/>
			<submanifest name='s' default-groups='core'/></manifest>`)},
		Open: func(convert.Entry) (convert.Tree, error) { return convert.Dirs{Roots: []string{box.Path("sub")}}, nil },
	})
	if err != nil {
		t.Fatal(err)
	}
	for groups, want := range map[string]string{
		"":                    "plain both here in s",
		"default":             "plain both in out s",
		"all,-notdefault,a":   "plain both rare in out s",
		"a,-b":                "rare s",
		"-b,a":                "both rare s",
		"-b":                  "s",
		"name:rare, path:p":   "plain rare s",
		"submanifest::path:s": "in out s",
	} {
		box.Write(".repo/manifests.git/config", "[manifest]\n\tgroups = "+groups+"\n")
		choices, err := Read(box.Path("."), formats.Repo)
		var got []string
		for _, entry := range manifest.Entries {
			if choices.Wants(manifest, entry) {
				got = append(got, entry.ForeignName)
			}
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("-g %q: got %q, %v; want %q", groups, got, err, want)
		}
	}
}
