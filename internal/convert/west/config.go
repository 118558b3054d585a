package west

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/meta"
)

// Where a workspace has its settings, from its top directory.
const (
	ConfigDir  = ".west"
	ConfigPath = ConfigDir + "/config"
)

// A Config holds the settings of a west workspace, by keys such as "manifest.path".
type Config map[string]meta.Setting

// ReadConfig reads .west/config in dir. Without that file there are no settings.
func ReadConfig(dir string) (Config, error) {
	file := filepath.Join(dir, ConfigPath)
	text, err := textfile.Read(file)
	if files.IsAbsent(err) {
		return nil, nil
	}
	return parseConfig(file, text), err
}

// parseConfig reads the INI of Python's configparser, which has no quotes, escapes or comments after a value.
func parseConfig(file, text string) Config {
	config := Config{}
	var section, key string
	var keyIndent int
	for number, line := range textfile.Lines(text) {
		content := strings.TrimSpace(line)
		indent, end := strings.Index(line, content), strings.IndexAny(content, "=:")
		switch {
		case content == "" || content[0] == '#' || content[0] == ';':
		case key != "" && indent > keyIndent:
			continued := config[key]
			continued.Value += "\n" + content
			config[key] = continued
		case content[0] == '[':
			section, _, _ = strings.Cut(content[1:], "]")
			key = ""
		case end > 0:
			key, keyIndent = section+"."+strings.ToLower(strings.TrimSpace(content[:end])), indent
			config[key] = meta.Setting{Key: key, Value: strings.TrimSpace(content[end+1:]), At: meta.Position{File: file, Line: number}}
		}
	}
	return config
}

// Manifest returns the workspace's manifest, from its top directory, or "".
func (c Config) Manifest() string {
	dir := c["manifest.path"].Value
	if dir == "" {
		return ""
	}
	// A workspace that was made on Windows has backslashes.
	return filepath.Clean(strings.ReplaceAll(dir+"/"+cmp.Or(c["manifest.file"].Value, FileName), `\`, "/"))
}

// ManifestDir returns the directory of the workspace's manifest repository, with slashes.
func (c Config) ManifestDir() string {
	return path.Clean(strings.ReplaceAll(c["manifest.path"].Value, `\`, "/"))
}

// FormatConfig returns the settings of a workspace whose manifest is file, in the repository at dir.
func FormatConfig(dir, file string) []byte {
	return fmt.Appendf(nil, "[manifest]\npath = %s\nfile = %s\n", dir, file)
}
