package cli

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// first returns the first of args, or "".
func first(args []string) string {
	if len(args) == 0 {
		return ""
	}
	return args[0]
}

func revisionOrHead(args []string) string {
	if len(args) == 0 {
		return "HEAD"
	}
	return args[0]
}

// shellLine joins args as they would be typed in a shell.
func shellLine(args []string) string {
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = refusal.Word(arg)
	}
	return strings.Join(words, " ")
}
