package openssh

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// FuzzSettings takes its text for what ssh -V and ssh -G print, for one of ssh's files, and for a URL.
func FuzzSettings(f *testing.F) {
	f.Add("OpenSSH_9.2p1 Debian-2, OpenSSL 3.0.11\n")
	f.Add("OpenSSH_for_Windows_8.1p1")
	f.Add("user git\n" + strings.Join(marks[:], "\n") + "\nidentityfile ~/.ssh/a\r\nidentityfile keys/b\nidentityagent \n")
	f.Add("Host *\n\t\"ControlMaster\" no")
	f.Add("ssh://git@example.com:22/a.git")
	f.Add("-oProxyCommand=x:a.git")
	file := filepath.Join(f.TempDir(), "config")
	f.Fuzz(func(t *testing.T, text string) {
		v := versionIn(text)
		if v != (version{}) && !strings.HasPrefix(text, "OpenSSH_") || versionIn(fmt.Sprintf("OpenSSH_%d.%dp1", v[0], v[1])) != v {
			t.Errorf("it is taken for the version %v", v)
		}
		checkSettings(t, text)

		if err := os.WriteFile(file, []byte(text+"\n  ControlMaster no\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		if !mayTellOfSharing(file) {
			t.Error("it hides a later setting for sharing")
		}

		// The words go into a line for the shell with no quotes.
		words := Route{URL: text}.destination()
		if len(words) > 0 && (words[len(words)-1][0] == '-' || strings.ContainsAny(strings.Join(words, ""), " \t\n'\"\\`$;&|<>()*?[")) {
			t.Errorf("ssh would be given %q", words)
		}
	})
}

func checkSettings(t *testing.T, text string) {
	found := settings{text: text}
	for _, mark := range marks {
		if name, value, _ := strings.Cut(mark, " "); found.hasMarks() && !slices.Contains(found.values(name), value) {
			t.Errorf("it passes for having %q", mark)
		}
	}
	if more := (settings{text: text + "\nidentityfile ~/.ssh/key\n"}); more.hasKeyOfItsDir() != found.hasKeyOfItsDir() {
		t.Error("a key in the home directory changes whether one is relative")
	}
	if more := (settings{text: text + "\nidentityfile key\n"}); !more.hasKeyOfItsDir() {
		t.Error("it hides a later relative key")
	}
}
