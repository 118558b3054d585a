package formats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func repoManifest(fetch string, lines ...string) string {
	return "<manifest>\n<remote name='r' fetch='" + fetch + "'/><default remote='r' revision='main'/>\n" + strings.Join(lines, "\n") + "\n</manifest>\n"
}

func TestSubmanifests(t *testing.T) {
	expect(t, testkit.Files{
		"m": repoManifest("https://example.com",
			"<project name='a'/>", "<submanifest name='s' project='team/m' revision='refs/heads/v' groups='g' default-groups='x,-y'/>"),
		".repo/submanifests/v/manifests/default.xml": repoManifest(".",
			"<project name='a' groups='x'><copyfile src='f' dest='f'/></project>", "<project name='b' groups='x,y'/>",
			"<submanifest name='"+id1+"' path='in' manifest-name='in.xml'/>"),
		".repo/submanifests/v/in/manifests/in.xml": repoManifest("..", "<project name='c'/>"),
	}, `
a a https://example.com/a branch=main flat
v/a v/a https://example.com/team/a branch=main in=x,g flat copy=f>v/f
b v/b https://example.com/team/b branch=main in=x,y,g optional flat
c v/in/c https://example.com/c branch=main in=g flat
.repo/submanifests/v/manifests .repo/submanifests/v/manifests https://example.com/team/m branch=v flat
.repo/submanifests/v/in/manifests .repo/submanifests/v/in/manifests https://example.com/team/m pin=1111111 flat`)
}

func TestMalformedSubmanifests(t *testing.T) {
	others := testkit.Files{
		".repo/submanifests/out/manifests/default.xml":  repoManifest("/u", "<project name='a' path='../a'/>"),
		".repo/submanifests/link/manifests/default.xml": repoManifest("/u", "<project name='a'><linkfile src='x' dest='/x'/></project>"),
	}
	for level := range 9 {
		others[".repo/submanifests/"+strings.Repeat("d/", level+1)+"manifests/default.xml"] = repoManifest("/u", fmt.Sprintf("<submanifest name='%d' path='d'/>", level))
	}
	with := func(lines ...string) string { return repoManifest("/u", lines...) }
	expectErrors(t, others, map[string]string{
		with("<submanifest/>"):                                   `m:3: <submanifest> needs the attribute "name"`,
		with("<submanifest name='s' remote='r'/>"):               `m:3: <submanifest> with a "remote" needs`,
		with("<submanifest name='s' path='../s'/>"):              `m:3: the path "../s" leaves`,
		with("<submanifest name='s' path='.'/>"):                 "m:3: <submanifest> needs a path of its own",
		with("<submanifest name='s'/>"):                          `m:3: cannot include "default.xml": there is no such file`,
		with("<submanifest name='s' manifest-name='../x'/>"):     "m:3: cannot include it",
		with("<project name='s/a'/>", "<submanifest name='s'/>"): `m:4: the path "s" of this submanifest holds the project at m:3`,
		with("<submanifest name='out'/>"):                        `default.xml:3: the path "../a" leaves`,
		with("<submanifest name='link'/>"):                       `default.xml:3: the path "/x" is absolute`,
		with("<submanifest name='d'/>"):                          "default.xml:3: the submanifests nest deeper than the limit of 8",
	})
}

func TestWhatIsNotAtHandIsLeftOut(t *testing.T) {
	for format, text := range map[Format]string{
		Repo: repoManifest("/u", "<project name='a'/>", "<submanifest name='s'/>"),
		West: westProjects("u", "a", "s, import: true"),
	} {
		open := func(convert.Entry) (convert.Tree, error) { return nil, nil }
		manifest, err := format.Read(convert.Input{File: convert.File{Name: "m", Data: []byte(text)}, Open: open})
		if err != nil || !manifest.IsPartial || len(manifest.Entries) != 2 || manifest.Entries[1].OnlyHoldsManifest != (format == Repo) {
			t.Errorf("%s: got %+v, %v", format, manifest, err)
		}
	}
}
