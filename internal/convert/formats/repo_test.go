package formats

import (
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestRepo(t *testing.T) {
	expect(t, testkit.Files{"m": `<manifest>
  <project name="a" groups="core, tools all">
    <project name="kid" path="k" revision="refs/tags/v1"/>
    <linkfile src="x" dest="top/x"/>
    <linkfile src="*.mk" dest="mk"/>
    <copyfile src="y" dest="y"/>
  </project>
  <remote name="near" fetch=".." review="r.example.com"/>
  <remote name="beside" fetch="."/>
  <remote name="far" fetch="https://example.com/" revision="stable"/>
  <default remote="near" revision="refs/heads/main" sync-s="true"/>
  <project name="twice" path="t1" remote="far" clone-depth="2" sync-s="no"/>
  <project name="twice" path="t2" revision="` + id1 + `" upstream="refs/heads/next" groups="notdefault,platform-darwin"/>
  <project name="gone"/>
  <project name="moved" path="old"/>
  <include name="sub/more.xml" groups="extra" revision="included"/>
  <repo-hooks in-project="a" enabled-list="pre-upload"/>
</manifest>`, "sub/more.xml": `<manifest>
  <remove-project name="gone"/>
  <remove-project name="never" optional="true"/>
  <project name="gone" path="back" remote="beside"/>
  <extend-project name="moved" dest-path="new" revision="v2" remote="far" base-rev="refs/heads/main"/>
  <include name="sub/last.xml" groups="notdefault"/>
</manifest>`, "sub/last.xml": `<manifest><project name="z"/></manifest>`}, `
a a ../../a branch=main in=core,tools link=x>top/x link=*.mk>mk copy=y>y
a/kid a/k ../../a/kid branch=refs/tags/v1
twice t1 https://example.com/twice branch=stable depth=2 flat
t2 t2 ../../twice branch=next pin=1111111 in=platform-darwin optional
moved new https://example.com/moved branch=v2 in=extra
gone back ../gone branch=included in=extra
z z ../../z branch=included in=extra optional`,
		"m:17 <repo-hooks>", "m:13 platform-darwin")
}

func TestMalformedRepo(t *testing.T) {
	with := func(line string) string {
		return "<manifest>\n<remote name='r' fetch='/u'/><default remote='r' revision='main'/><project name='p'/>\n" + line + "\n</manifest>\n"
	}
	expectErrors(t, testkit.Files{"a.xml": "<manifest>\n<include name='m'/></manifest>", "dir/x": ""}, map[string]string{
		with("<include name='a.xml'/>"):                                                 "a.xml:2: the files include one another in a loop: m -> a.xml -> m",
		with("<include name='/etc/passwd'/>"):                                           "m:3: cannot include it: the path \"/etc/passwd\" is absolute",
		with("<include name='none.xml'/>"):                                              `m:3: cannot include "none.xml": there is no such file`,
		with("<include name='dir'/>"):                                                   `m:3: cannot include "dir": is a directory`,
		with("<project name='a'>"):                                                      "m:4: not valid XML: element <project> closed by </manifest>",
		with("<project name=a/>"):                                                       "m:3: not valid XML: unquoted",
		with("<project name='a' name='b'/>"):                                            `m:3: not valid XML: <project> has the attribute "name" twice`,
		with("<project path='a'/>"):                                                     `m:3: <project> needs the attribute "name"`,
		with("<project name='a' remote='q'/>"):                                          `m:3: no <remote> has the name "q"`,
		with("<project name='a' clone-depth='0'/>"):                                     "m:3: clone-depth must be a number above 0",
		with("<project name='a' path='x/../../a'/>"):                                    `m:3: the path "../a" leaves the project`,
		with("<project name='a'><linkfile src='x'/></project>"):                         `m:3: <linkfile> needs the attribute "dest"`,
		with("<remote name='r' fetch='/v'/>"):                                           `m:3: the remote "r" is defined differently at m:2`,
		with("<default revision='next'/>"):                                              "m:3: there is a different <default> at m:2",
		with("<remove-project name='q'/>"):                                              `m:3: <remove-project> names "q", but no such project`,
		with("<extend-project name='q'/>"):                                              `m:3: <extend-project> names "q", but no such project`,
		with("<extend-project name='p' revision='b' base-rev='a'/>"):                    `m:3: base-rev is "a", but "p" is now at "main"`,
		with(strings.Repeat("<project name='a'>", 1000)):                                "m:3: the elements nest deeper",
		"<manifest>\n<project name='a'/></manifest>":                                    `m:2: the project "a" has no remote`,
		with("<project name='a' groups='" + strings.Repeat("g,", 5000) + "'/>"):         "m:3: the manifest has too many",
		"<manifest>\n\n":                                                                "m:3: not valid XML: unexpected EOF",
		"<!DOCTYPE m [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]>\n<manifest>&b;</manifest>": "m:2: not valid XML: invalid character entity &b;",
	})
}

func TestAnIncludeCannotLeaveThroughALink(t *testing.T) {
	box := testkit.New(t)
	box.Write("outside.xml", "<manifest/>")
	box.Write("in/m", "<manifest><include name='link.xml'/></manifest>")
	box.Must("in", "ln", "-s", "../outside.xml", "link.xml")
	if _, err := readIn(box.Path("in"), "m", ""); err == nil || !strings.Contains(err.Error(), `m:1: cannot include "link.xml"`) {
		t.Errorf("got %v", err)
	}
}
