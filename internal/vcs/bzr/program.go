package bzr

import (
	"embed"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

const installAdvice = "install Breezy 3.3: apt install brz, brew install breezy, or pipx install breezy"

//go:embed worker/*.py plugin/*.py
var python embed.FS

// findProgram returns the name under which Breezy is installed.
func findProgram(runner *proc.Runner) (string, error) {
	for _, name := range []string{"brz", "bzr"} {
		if _, err := runner.Find(name); err == nil {
			return name, nil
		}
	}
	return "", refusal.New("Bazaar branches need Breezy, and brz is not on the PATH", installAdvice)
}

// whyNotStarted explains a Breezy that ended, saying stderr, before its worker was ready.
func whyNotStarted(runner *proc.Runner, name, stderr string) error {
	switch {
	case strings.Contains(stderr, "ModuleNotFoundError") && strings.Contains(stderr, "'breezy'"):
		program, _ := runner.Find(name)
		return refusal.New(
			name+" fails with ModuleNotFoundError, as "+firstPython(runner)+" comes first on the PATH and lacks Breezy",
			"put the Python that Breezy was installed for before it: export PATH="+refusal.Word(filepath.Dir(program))+`:"$PATH"`,
		)
	case strings.Contains(stderr, "lacks what git-scmproj needs"):
		return refusal.New(strings.TrimPrefix(lastLine(stderr), "brz: ERROR: "), installAdvice)
	case strings.Contains(stderr, "unknown command"):
		return refusal.New(name+" is the old Bazaar, or a Breezy that loads no plugins", installAdvice)
	default:
		return refusal.New(name+" does not start: "+lastLine(stderr), "see whether this works: "+name+" version")
	}
}

func firstPython(runner *proc.Runner) string {
	if program, err := runner.Find("python3"); err == nil {
		return "another Python (" + program + ")"
	}
	return "another Python"
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndex(text, "\n")+1:]
}

// unpackWorker writes the worker's Python package to a new private directory.
func unpackWorker() (string, error) {
	names, err := fs.Glob(python, "worker/*.py")
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp("", "scmproj-brz-")
	if err != nil {
		return "", err
	}
	for _, name := range append(names, "plugin/meta_merge.py") {
		source, err := python.ReadFile(name)
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, path.Base(name)), source, 0o600)
		}
		if err != nil {
			_ = os.RemoveAll(dir)
			return "", err
		}
	}
	return dir, nil
}
