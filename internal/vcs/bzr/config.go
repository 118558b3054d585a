package bzr

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/go-ini/ini"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// configValue returns the value of a key at the top, or under [DEFAULT], of a configuration file.
func configValue(name, key string) (string, error) {
	file, err := loadConfig(name)
	if file == nil {
		return "", err
	}
	return file.Section(ini.DefaultSection).Key(key).Value(), nil
}

// loadConfig returns nil for a file that is missing or empty.
func loadConfig(name string) (*ini.File, error) {
	data, err := files.Read(name)
	if files.IsAbsent(err) {
		return nil, nil
	}
	if err != nil || len(data) == 0 {
		return nil, err
	}
	file, err := ini.LoadSources(ini.LoadOptions{
		KeyValueDelimiters:       "=",
		IgnoreContinuation:       true,
		SpaceBeforeInlineComment: true,
		SkipUnrecognizableLines:  true,
	}, data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return file, nil
}

// userConfig returns the path of the user's own configuration file, found as Breezy finds it: its
// own directory, unless there is only one that Bazaar left.
func userConfig() string {
	home, _ := os.UserHomeDir()
	base := cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config"))
	inherited := []string{filepath.Join(base, "bazaar"), filepath.Join(home, ".bazaar")}
	if old := os.Getenv("BZR_HOME"); old != "" {
		inherited = []string{filepath.Join(old, ".bazaar")}
	}
	if runtime.GOOS == "windows" {
		base = os.Getenv("APPDATA")
		inherited = []string{filepath.Join(cmp.Or(os.Getenv("BZR_HOME"), base), "bazaar", "2.0")}
	}
	own := filepath.Join(cmp.Or(os.Getenv("BRZ_HOME"), base), "breezy")
	if !files.Exists(own) {
		for _, dir := range inherited {
			if files.Exists(dir) {
				return filepath.Join(dir, "bazaar.conf")
			}
		}
	}
	return filepath.Join(own, "breezy.conf")
}
