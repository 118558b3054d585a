package bzr

import (
	"bytes"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// pluginName differs from the original plugin's, so that an old copy of that is never overwritten.
const pluginName = "git_scmproj"

// A Plugin makes Breezy's own merge, pull and update use the merge driver, and its status heed
// what Exclude lists. It belongs to the user, not to a project. No method starts a process.
type Plugin struct {
	// Dir is where Breezy looks for it.
	Dir string
}

// UserPlugin returns the plugin of the current user, installed or not.
func UserPlugin() Plugin {
	return Plugin{Dir: filepath.Join(filepath.Dir(userConfig()), "plugins", pluginName)}
}

// Installed reports whether any version of the plugin is there.
func (p Plugin) Installed() bool { return files.Exists(filepath.Join(p.Dir, "__init__.py")) }

// Current reports whether Install would change nothing.
func (p Plugin) Current(program string) bool {
	parts, err := pluginFiles(program)
	for _, file := range parts {
		if have, _ := files.Read(filepath.Join(p.Dir, file.name)); !bytes.Equal(have, file.data) {
			return false
		}
	}
	return err == nil
}

// Install writes the plugin. program is the path of git-scmproj; should it go, the PATH is searched.
func (p Plugin) Install(program string) error {
	parts, err := pluginFiles(program)
	if err != nil {
		return err
	}
	for _, file := range parts {
		if err := files.Replace(filepath.Join(p.Dir, file.name), file.data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// Uninstall removes the plugin, if it is there.
func (p Plugin) Uninstall() error { return os.RemoveAll(p.Dir) }

type pluginFile struct {
	name string
	data []byte
}

// pluginFiles ends with the file that makes Breezy load the others.
func pluginFiles(program string) ([]pluginFile, error) {
	parts := []pluginFile{{"program", []byte(program + "\n")}}
	for _, name := range []string{"excludes.py", "meta_merge.py", "__init__.py"} {
		data, err := python.ReadFile("plugin/" + name)
		if err != nil {
			return nil, err
		}
		parts = append(parts, pluginFile{name, data})
	}
	return parts, nil
}
