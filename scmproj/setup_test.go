package scmproj_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/scmproj"
)

func TestACheckoutRunsTheSetupSteps(t *testing.T) {
	s := newShop(t)
	s.Write("shop/"+meta.LocalPath, "[component \"engine\"]\nsetup-command = echo in {COMPONENT}; exit 3\n")
	var printed strings.Builder
	workspace, err := scmproj.Open(t.Context(), s.Path("shop"), scmproj.Options{SetupOutput: &printed})
	s.Check(err)
	defer workspace.Close()

	_, err = workspace.Checkout(t.Context(), scmproj.CheckoutOptions{})
	if _, isRefusal := errors.AsType[*scmproj.RefusalError](err); !isRefusal || !strings.Contains(err.Error(), "exit status 3") || printed.String() != "in engine\n" {
		t.Errorf("it printed %q, and returned %v", printed.String(), err)
	}
}
