package state

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/notefile"
)

// Format is the number of the layout of the state directory and of all that it holds.
const Format = 4

// LoosePath is where the state lies, from the root of a project that is no repository.
const LoosePath = ".bzrmeta/scmproj-state"

// dirName is the state's directory inside a git directory or .bzr.
const dirName = "scmproj"

// A Dir is the absolute path of a state directory, which need not exist yet.
type Dir string

// InRepository returns the state directory of a root at this path of the repository with this control directory.
func InRepository(controlDir, root string) Dir {
	if root == "." {
		return Dir(filepath.Join(controlDir, dirName))
	}
	return Dir(filepath.Join(controlDir, dirName+"-"+slotKey(ID(root))))
}

// Loose returns the state directory of a root that is no repository.
func Loose(root string) Dir { return Dir(filepath.Join(root, filepath.FromSlash(LoosePath))) }

// Path returns the absolute path of something in the directory; name has slashes.
func (d Dir) Path(name string) string { return filepath.Join(string(d), filepath.FromSlash(name)) }

// door is for the files that lie right in the directory, and so needs to follow no link.
func (d Dir) door() files.Door { return files.Door{Root: string(d)} }

// Exists reports whether a command has written here.
func (d Dir) Exists() bool {
	_, err := os.Stat(d.Path("format"))
	return err == nil
}

// Check refuses a directory that a later release wrote.
func (d Dir) Check() error {
	format, err := d.format()
	if err != nil {
		return err
	}
	return notefile.CheckFormat(string(d), format, Format)
}

// format returns 0 for a directory that nothing has written to.
func (d Dir) format() (int, error) {
	data, err := os.ReadFile(d.Path("format"))
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	format, err := strconv.Atoi(strings.TrimSpace(string(data)))
	if err != nil {
		return 0, refusal.New(d.Path("format")+" does not hold a number", "delete that file, then run: git scmproj checkout")
	}
	return format, nil
}

// Upgrade gives the directory this release's format, before something is stored that an earlier one
// would misread. All that earlier formats stored is read as it is.
func (d Dir) Upgrade() error {
	if format, err := d.format(); err != nil || format >= Format {
		return err
	}
	return d.door().ReplaceDurably("format", fmt.Appendln(nil, Format), 0o666)
}

// Create makes the directory, unless it exists.
func (d Dir) Create() error {
	if d.Exists() {
		return nil
	}
	// The ignore file hides a loose state directory from a repository made around it.
	if err := d.door().Replace(".gitignore", []byte("*\n"), 0o666); err != nil {
		return err
	}
	return d.Upgrade()
}
