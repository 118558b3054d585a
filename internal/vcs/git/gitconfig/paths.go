package gitconfig

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// Home returns the directory that git calls ~, or "" if it knows none.
func Home() string { return homeIn(os.Getenv, filepath.Separator == '\\') }

// homeIn follows git for Windows, which makes up a HOME when cmd or PowerShell gives it none.
func homeIn(getenv func(string) string, isWindows bool) string {
	if home := getenv("HOME"); home != "" || !isWindows {
		return home
	}
	if drive, path := getenv("HOMEDRIVE"), getenv("HOMEPATH"); drive != "" && path != "" && files.Exists(drive+path) {
		return drive + path
	}
	return getenv("USERPROFILE")
}

// UserFile returns where git keeps one of the user's files, such as "ignore", or "" if it has no place for them.
func UserFile(name string) string {
	if dir := os.Getenv("XDG_CONFIG_HOME"); dir != "" {
		return filepath.Join(dir, "git", name)
	}
	if home := Home(); home != "" {
		return filepath.Join(home, ".config", "git", name)
	}
	return ""
}

// UserFileAt is UserFile for a file that a setting, such as core.attributesFile, can put elsewhere.
func (c Config) UserFileAt(key, usualName string) (string, error) {
	if name, isSet := c.Lookup(key); isSet {
		return ExpandPath(name)
	}
	return UserFile(usualName), nil
}

// ExpandPath replaces a leading "~/". It fails for the other forms that git expands.
func ExpandPath(path string) (string, error) {
	if rest, ok := strings.CutPrefix(path, "~/"); ok && Home() != "" {
		return filepath.ToSlash(Home()) + "/" + rest, nil
	}
	if strings.HasPrefix(path, "~") || strings.HasPrefix(path, "%(") || strings.HasPrefix(path, ":(") {
		return "", errUnsure
	}
	return path, nil
}
