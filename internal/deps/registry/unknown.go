package registry

import (
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// An UnknownError says that no registry has a name.
type UnknownError struct {
	Name string
	// asked has a line for each registry, and meant is a name that one of them has.
	asked        []string
	meant        string
	isSearchable bool
}

func (e *UnknownError) Error() string {
	if len(e.asked) == 0 {
		return fmt.Sprintf("there is no registry to say where %s is", vet.Quote(e.Name))
	}
	return fmt.Sprintf("no registry has %s: asked %s", vet.Quote(e.Name), strings.Join(e.asked, ", "))
}

// Advice says what the user can do.
func (e *UnknownError) Advice() string {
	give := "git scmproj get " + refusal.Word(e.Name) + " --url URL"
	switch {
	case e.meant != "":
		return "did you mean " + refusal.Word(e.meant) + "?"
	case len(e.asked) == 0:
		return "name one with --registry URL, or give the repository: " + give
	case !e.isSearchable:
		return "check the name, or give the repository: " + give
	default:
		return "see what they have: git scmproj search\nor give the repository: " + give
	}
}
