package main

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

// localLink matches a Markdown link that is no URL.
var localLink = regexp.MustCompile(`\]\(([^):]+)\)`)

// copyDocs copies the manual to dir, with every file of the source that its links lead to, so that none is dead there.
func copyDocs(dir string) error {
	wanted := []string{"README.md", "LICENSE"}
	err := fs.WalkDir(os.DirFS("."), "docs", func(name string, _ fs.DirEntry, err error) error {
		wanted = append(wanted, name)
		return err
	})
	if err != nil {
		return err
	}
	seen := map[string]bool{}
	for i := 0; i < len(wanted); i++ {
		name := wanted[i]
		if info, err := os.Stat(name); seen[name] || !filepath.IsLocal(name) || err == nil && info.IsDir() {
			continue
		}
		seen[name] = true
		if err := copyFile(name, filepath.Join(dir, filepath.Dir(name)), 0o644); err != nil {
			return err
		}
		targets, err := linkTargets(name)
		if err != nil {
			return err
		}
		wanted = append(wanted, targets...)
	}
	return nil
}

// linkTargets returns the paths that a file links to, if it is Markdown.
func linkTargets(name string) (targets []string, err error) {
	if path.Ext(name) != ".md" {
		return nil, nil
	}
	text, err := os.ReadFile(name)
	for _, match := range localLink.FindAllSubmatch(text, -1) {
		if file, _, _ := strings.Cut(string(match[1]), "#"); file != "" {
			targets = append(targets, path.Join(path.Dir(name), file))
		}
	}
	return targets, err
}
