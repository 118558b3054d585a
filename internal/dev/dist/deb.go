package main

import (
	"os/exec"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/cli"
)

// nfpmModule is built and run where no nfpm is installed.
const nfpmModule = "github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0"

func (r *release) writeDeb(p platform, binary string) error {
	command := []string{"nfpm"}
	if _, err := exec.LookPath("nfpm"); err != nil {
		command = []string{"go", "run", nfpmModule}
	}
	command = append(command, "package", "--packager", "deb", "--config", "internal/dev/dist/nfpm.yaml", "--target", r.add(p, ".deb"))
	env := []string{"VERSION=" + cli.Version, "ARCH=" + p.arch, "BINARY=" + binary, "SHARE=" + filepath.Join(r.workDir, "share")}
	_, err := output(env, command[0], command[1:]...)
	return err
}
