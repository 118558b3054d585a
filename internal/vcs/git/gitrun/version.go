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
	said := strings.TrimSuffix(string(out.Stdout), "\n")
	version := strings.TrimPrefix(said, "git version ")
	var major, minor int
	if _, err := fmt.Sscanf(version, "%d.%d", &major, &minor); err != nil {
		return version, fmt.Errorf("cannot read git's version from %q", said)
	}
	if major < oldestMajor || major == oldestMajor && minor < oldestMinor {
		return version, refusal.New("git "+version+" is too old", install)
	}
	return version, nil
}
