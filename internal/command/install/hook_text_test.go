package install

import (
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// FuzzHook takes its text for a hook's file, for the program's path, and for what git tells the pre-push hook.
func FuzzHook(f *testing.F) {
	for _, text := range []string{
		script("git-scmproj", PrePush), scriptWithoutLFS("git-scmproj", PostMerge),
		"#!/bin/sh\n" + lfsCall(PrePush) + "\nmake && " + call("git-scmproj", PrePush),
		"/opt/it's my (new) bin", "HEAD@{1 day ago} 1234 refs/heads/main 0000\n(delete) 0000 refs/heads/old 1234\n",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		program := refusal.Word("/" + text + "/git-scmproj")
		// A hook with such a path in it passes for the user's, and is left alone.
		isOddPath := strings.Contains(text, "\n") || strings.Contains(text, " hook ")
		for _, name := range Hooks() {
			if found := (hookText{name, text}); found.starvesOurs() && !found.runsOurs() {
				t.Errorf("%s keeps the input from a line that it lacks", name)
			}
			for _, edited := range []string{text + "\nmake tags\n", "make tags && " + call("git-scmproj", name) + "\n" + text} {
				if (hookText{name, edited}).isStock() {
					t.Errorf("%s would be replaced: %q", name, edited)
				}
			}
			if written := (hookText{name, script(program, name)}); !isOddPath && (!written.isOurs() || written.starvesOurs()) {
				t.Errorf("we do not know our own %s: %q", name, written.text)
			}
		}
		checkPushed(t, text)
	})
}

func checkPushed(t *testing.T, text string) {
	ids, _ := Pushed(strings.NewReader(text))
	for _, id := range ids {
		if strings.Trim(id, "0") == "" || !strings.Contains(text, id) {
			t.Errorf("%q is not pushed", id)
		}
	}
}
