package setupstep

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
)

// A Consent is what the user has trusted in the workspaces of one outermost project. It lies with the user's
// settings, where no repository, archive or restored cache can bring it.
type Consent struct {
	// dir is "" if the account has no place for settings.
	dir   string
	given trusted
}

type trusted struct {
	// Project is for whoever reads the file.
	Project string   `json:"project"`
	Steps   []digest `json:"steps"`
}

func consentFile() notefile.File[trusted] {
	return notefile.File[trusted]{Name: "trusted.json", Format: 1, Mode: 0o600}
}

// ReadConsent returns what the user has trusted in the project with this URL.
func ReadConsent(url string) (_ *Consent, err error) {
	consent := &Consent{}
	if settings, _ := os.UserConfigDir(); filepath.IsAbs(settings) {
		consent.dir = filepath.Join(settings, "git-scmproj", "trust", string(digestOf(url)))
		consent.given, err = consentFile().Read(consent.dir)
	}
	consent.given.Project = url
	return consent, err
}

// Covers reports whether the step may run.
func (c *Consent) Covers(step *Step) bool {
	return step.IsOwn || slices.Contains(c.given.Steps, step.digest())
}

// Count says how many steps are trusted, those of other revisions included.
func (c *Consent) Count() int { return len(c.given.Steps) }

// Give adds to what is trusted, so that going back to an earlier revision does not ask again.
func (c *Consent) Give(steps []*Step, dryRun bool) error {
	if c.dir == "" {
		return refusal.New("your account has no directory for settings, and so no place to keep your trust", "set HOME to a directory of yours, and try again")
	}
	for _, step := range steps {
		if !c.Covers(step) {
			c.given.Steps = append(c.given.Steps, step.digest())
		}
	}
	if dryRun {
		return nil
	}
	return consentFile().Write(c.dir, c.given)
}

// Revoke takes all of it back.
func (c *Consent) Revoke() error {
	if c.dir == "" {
		return nil
	}
	door, name := files.Beside(c.dir)
	return door.RemoveAll(name)
}
