package vcs

import (
	"errors"
	"fmt"
	"testing"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
)

func TestWording(t *testing.T) {
	advice, offline := Advice{Refused: "ask for access"}, &NetworkError{Failure: Offline}
	refused := fmt.Errorf("engine: %w", &NetworkError{URL: "host:engine", Failure: Refused, Reason: "not found"})
	for _, c := range []struct{ got, want string }{
		{SayUnderway("merge"), "a merge is in progress"},
		{SayUnderway("am"), "a git am is in progress"},
		{FinishOrGiveUp(meta.Git, "."), "finish it, or give it up; to see how: git status"},
		{FinishOrGiveUp(meta.Bazaar, "my libs"), "finish it, or give it up; to see how: (cd 'my libs' && brz status)"},
		{advice.Explain(refused).Error(), "engine: cannot reach host:engine: not found\nask for access"},
		{refusal.From(advice.Explain(offline)).Next, offline.Advice()},
		{advice.For(offline), offline.Advice()},
		{advice.For(errors.New("disk full")), ""},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
