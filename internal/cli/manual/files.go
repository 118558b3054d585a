package manual

import (
	"path/filepath"

	"github.com/spf13/cobra"
)

// Files returns the text of every man page and completion script, by its path below one of two
// directories such as /usr/share.
func Files(root *cobra.Command, pagesDir, scriptsDir string) map[string]string {
	files := map[string]string{}
	for _, cmd := range Commands(root) {
		files[filepath.Join(pagesDir, "man", "man1", ManName(cmd)+".1")] = ManPage(cmd)
	}
	for _, completion := range Completions() {
		files[filepath.Join(scriptsDir, filepath.FromSlash(completion.Path))] = completion.Script
	}
	return files
}
