package record

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
	"github.com/scmproj/git-scmproj/snapshot"
)

// maxName holds for the names of patches and branches, and for addresses.
const maxName = 200

// CheckPatch refuses what cannot be the name of a patch. An "@" sets apart two patches of one name.
func CheckPatch(name string) error {
	if CheckBranch(name) != nil || strings.Contains(name, "@") {
		return fmt.Errorf("%s cannot name a patch: use letters, digits and dashes", vet.Quote(name))
	}
	return nil
}

// CheckBranch refuses what cannot be the name of a branch.
func CheckBranch(name string) error {
	if name == "" || name[0] == '-' || name == "HEAD" || len(name) > maxName || !gitref.ValidName("refs/heads/"+name) {
		return fmt.Errorf("%s cannot name a branch", vet.Quote(name))
	}
	return nil
}

// CheckAddress refuses what cannot be a user.email.
func CheckAddress(address string) error {
	isOdd := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || r == '<' || r == '>' }
	if !strings.Contains(address, "@") || len(address) > maxName || strings.ContainsFunc(address, isOdd) {
		return fmt.Errorf("%s is no email address", vet.Quote(address))
	}
	return nil
}

// SamePerson reports whether two addresses are one.
func SamePerson(a, b string) bool { return a != "" && strings.EqualFold(a, b) }

// IsFor reports whether the record is addressed to someone.
func (r *Record) IsFor(address string) bool {
	return slices.ContainsFunc(r.To, func(to string) bool { return SamePerson(to, address) })
}

// check makes sure that every value which reaches git, or a command that we propose, is plain.
func (r *Record) check() error {
	if r.Format < 1 {
		return errors.New("it has no format number")
	}
	if err := cmp.Or(r.checkKind(), CheckAddress(r.From), checkID("tip", r.Tip)); err != nil {
		return err
	}
	var problems []error
	if r.Patch != "" {
		problems = append(problems, CheckPatch(r.Patch))
	}
	if r.Branch != "" {
		problems = append(problems, CheckBranch(r.Branch))
	}
	for _, address := range r.To {
		problems = append(problems, CheckAddress(address))
	}
	for _, id := range append([]snapshot.Revision{r.Base, r.Commit}, r.Commits...) {
		if id != "" {
			problems = append(problems, checkID("commit", id))
		}
	}
	return cmp.Or(problems...)
}

func (r *Record) checkKind() error {
	var isWhole bool
	switch r.Kind {
	case Sent:
		isWhole = r.Patch != "" && r.Base != ""
	case Request:
		isWhole = r.Patch != "" && len(r.To) > 0
	case Report:
		isWhole = (r.Patch == "") != (r.Branch == "") && r.Base != "" && slices.Contains([]Result{Merged, Passed, Conflict, Failed}, r.Result)
	case Release:
		isWhole = r.Patch != "" && r.Branch != "" && r.Commit != ""
	default:
		return fmt.Errorf("its kind, %s, is not known", vet.Quote(string(r.Kind)))
	}
	if !isWhole {
		return fmt.Errorf("it lacks a field that a %s needs", r.Kind)
	}
	return nil
}

func checkID(field string, id snapshot.Revision) error {
	if !id.IsGit() {
		return fmt.Errorf("its %s, %s, is no commit id", field, vet.Quote(string(id)))
	}
	return nil
}
