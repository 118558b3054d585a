package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/cli"
)

const program = "git-scmproj"

// A platform is a system and a processor, as go names them.
type platform struct {
	os, arch string
}

func allPlatforms() []string {
	return []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}
}

// A release is one run of this command, from the root of a checkout.
type release struct {
	outDir, workDir string
	commit          string
	// files names what has been written to outDir.
	files []string
}

func main() {
	outDir := flag.String("o", "dist", "the `directory` to write to")
	flag.Parse()
	platforms := flag.Args()
	if len(platforms) == 0 {
		platforms = allPlatforms()
	}
	if err := run(*outDir, platforms); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func run(outDir string, platforms []string) (err error) {
	r := &release{}
	if r.outDir, err = filepath.Abs(outDir); err != nil {
		return err
	}
	if err := os.MkdirAll(r.outDir, 0o777); err != nil {
		return err
	}
	if r.workDir, err = os.MkdirTemp("", "release"); err != nil {
		return err
	}
	defer os.RemoveAll(r.workDir)
	if r.commit, err = output(nil, "git", "rev-parse", "HEAD"); err != nil {
		return err
	}
	if _, err := output([]string{"CGO_ENABLED=0"}, "go", "run", "./cmd/"+program, "install-manual", r.workDir); err != nil {
		return err
	}
	if err := copyDocs(filepath.Join(r.workDir, "share", "doc", program)); err != nil {
		return err
	}
	for _, name := range platforms {
		system, arch, ok := strings.Cut(name, "/")
		if !ok {
			return fmt.Errorf("%q is no platform; choose from %s", name, strings.Join(allPlatforms(), " "))
		}
		if err := r.build(platform{system, arch}); err != nil {
			return err
		}
	}
	return r.writeChecksums()
}

func (r *release) build(p platform) error {
	binary := filepath.Join(r.workDir, p.os+"-"+p.arch, program)
	if p.os == "windows" {
		binary += ".exe"
	}
	_, err := output([]string{"CGO_ENABLED=0", "GOOS=" + p.os, "GOARCH=" + p.arch}, "go", "build", "-trimpath",
		"-ldflags", "-s -w -X github.com/scmproj/git-scmproj/internal/cli.builtFrom="+r.commit, "-o", binary, "./cmd/"+program)
	if err != nil {
		return err
	}
	if err := r.writeArchive(p, binary); err != nil || p.os != "linux" {
		return err
	}
	return r.writeDeb(p, binary)
}

// add notes a file of the release, and returns its path.
func (r *release) add(p platform, extension string) string {
	name := fmt.Sprintf("%s_%s_%s_%s%s", program, cli.Version, p.os, p.arch, extension)
	r.files = append(r.files, name)
	fmt.Println(name)
	return filepath.Join(r.outDir, name)
}

func output(env []string, name string, args ...string) (string, error) {
	cmd := exec.Command(name, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, args[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}
