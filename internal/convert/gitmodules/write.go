package gitmodules

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
)

// Write returns a .gitmodules for those entries that can be submodules.
func Write(entries []convert.Entry) ([]byte, convert.Omissions, error) {
	entries, omissions := Submodules(entries)
	var out bytes.Buffer
	for _, entry := range entries {
		fmt.Fprintf(&out, "[submodule \"%s\"]\n\tpath = %s\n\turl = %s\n", escape(entry.Name), value(entry.Path), value(entry.URL))
		if entry.Branch != "" {
			fmt.Fprintf(&out, "\tbranch = %s\n", value(entry.Branch))
		}
		if entry.Depth > 0 {
			out.WriteString("\tshallow = true\n")
		}
		if entry.Optional {
			out.WriteString("\tupdate = none\n")
		}
	}
	return out.Bytes(), omissions, nil
}

// Submodules returns the entries that can be submodules of one repository, with names and branches that git takes.
func Submodules(entries []convert.Entry) ([]convert.Entry, convert.Omissions) {
	paths := lookup.Keys(entries, func(e convert.Entry) string { return e.Path })
	entries, omissions := convert.Writable(entries, convert.Optional|convert.Depth)
	var kept []convert.Entry
	for _, entry := range entries {
		if convert.IsBelowAny(entry.Path, paths) {
			omissions.Add(entry.At, entry.Name, "a component inside another: only that one's own repository can have it as a submodule")
			continue
		}
		if strings.HasPrefix(entry.Branch, "refs/") {
			omissions.Add(entry.At, entry.Name, "a tag or other ref as the branch: a submodule can follow only a branch")
			entry.Branch = ""
		}
		if entry.Depth > 1 {
			omissions.Add(entry.At, entry.Name, "a depth above 1: a shallow submodule has one commit")
		}
		// git makes a directory of the name.
		if slices.Contains(strings.FieldsFunc(entry.Name, func(r rune) bool { return r == '/' || r == '\\' }), "..") {
			entry.Name = entry.Path
		}
		kept = append(kept, entry)
	}
	return kept, omissions
}

func escape(text string) string { return strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) }

func value(text string) string {
	if strings.ContainsAny(text, "#;") || text != strings.TrimSpace(text) {
		return `"` + escape(text) + `"`
	}
	return escape(text)
}
