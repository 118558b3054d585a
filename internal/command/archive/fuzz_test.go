package archive

import (
	"bytes"
	"io"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// FuzzFile takes a name and a text for those of a file in a stranger's commit.
func FuzzFile(f *testing.F) {
	f.Add("src/version.h", "$Format:%h%n%an <%ae> 100%%$ $Format:%d$ $Format:%a$")
	f.Add(`a\.. /b`, "one\r\ntwo\n\n\x1a")
	f.Add("./a//.G\u200cit::$INDEX_ALLOCATION/config", "$Format:$Format:%s$")
	f.Add("C:/", "\x00\n")
	f.Fuzz(func(t *testing.T, name, text string) {
		if checkPath(name) == nil && !staysInside(name) {
			t.Errorf("%q passes as a path", name)
		}
		if prefix, err := CleanPrefix(name); err == nil && strings.HasSuffix(prefix, "/") && !staysInside(prefix+"a") {
			t.Errorf("%q passes as a prefix", prefix)
		}
		checkSubstitution(t, text)
		checkLineEnds(t, text)
	})
}

// staysInside reads name as a system would on which a backslash is a slash.
func staysInside(name string) bool {
	name = strings.ReplaceAll(name, `\`, "/")
	return !path.IsAbs(name) && !slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part == ".." || vet.Fold(part) == ".git"
	})
}

func checkSubstitution(t *testing.T, text string) {
	commit := git.StoredCommit{ID: "1234567890", Tree: "abcdefabcd", Author: git.Signature{Name: text}, Message: text}
	before, _, _ := strings.Cut(text, "$Format:")
	after := text[strings.LastIndex(text, "$")+1:]
	if got := string(substitute([]byte(text), commit)); !strings.HasPrefix(got, before) || !strings.HasSuffix(got, after) {
		t.Errorf("text outside the placeholders changed: %q", got)
	}
	if got := string(substitute([]byte("$Format:%h %an$"), commit)); got != "1234567 "+text {
		t.Errorf("as an author's name it became %q", got)
	}
}

// checkLineEnds holds the size for a file's header, which is counted beforehand, to what is then written.
func checkLineEnds(t *testing.T, text string) {
	var counts lineEnds
	var converted bytes.Buffer
	both := io.MultiWriter(&counts, &crlfWriter{to: &converted})
	for _, half := range []string{text[:len(text)/2], text[len(text)/2:]} {
		_, _ = io.WriteString(both, half)
	}
	want := strings.NewReplacer("\r\n", "\r\n", "\n", "\r\n").Replace(text)
	if converted.String() != want || int(counts.loneLFs) != len(want)-len(text) {
		t.Errorf("with %d more carriage returns it is %q", counts.loneLFs, converted.String())
	}
}
