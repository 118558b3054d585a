package gitrun

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// The oldest git that has every option that we use.
const oldestMajor, oldestMinor = 2, 30

// Version returns git's version, and an error if there is no git or it is too old.
func (g Git) Version(ctx context.Context) (string, error) {
	install := fmt.Sprintf("install git %d.%d or later", oldestMajor, oldestMinor)
	out, err := Site{Git: g}.Exec(ctx, Call{Args: []string{"version"}})
	if errors.Is(err, exec.ErrNotFound) {
		return "", refusal.New("git is not on the PATH", install)
	}
	if err != nil {
		return "", err
	}
	version := strings.TrimPrefix(strings.TrimSpace(string(out.Stdout)), "git version ")
	isNewEnough, err := isVersionAtLeast(version, oldestMajor, oldestMinor)
	if err == nil && !isNewEnough {
		err = refusal.New("git "+version+" is too old", install)
	}
	return version, err
}

// IsAtLeast reports whether git has that version or a later one.
func (g Git) IsAtLeast(ctx context.Context, major, minor int) (bool, error) {
	version, err := g.Version(ctx)
	if err != nil {
		return false, err
	}
	return isVersionAtLeast(version, major, minor)
}

func isVersionAtLeast(version string, leastMajor, leastMinor int) (bool, error) {
	var major, minor int
	if _, err := fmt.Sscanf(version, "%d.%d", &major, &minor); err != nil {
		return false, fmt.Errorf("cannot read git's version from %q", version)
	}
	return major > leastMajor || major == leastMajor && minor >= leastMinor, nil
}
