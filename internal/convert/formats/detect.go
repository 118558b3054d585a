package formats

import (
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

// Detect tells the format from the content. The name counts only for a file too empty or broken to tell.
func Detect(file convert.File) (Format, error) {
	text, err := textfile.Decode(file.Name, file.Data)
	if err != nil {
		return "", err
	}
	if format := byText(text); format != "" {
		return format, nil
	}
	root, err := yamlfile.Parse(file.Name, file.Data)
	switch extension := strings.ToLower(filepath.Ext(file.Name)); {
	case root.Has("manifest"):
		return West, nil
	case root.Has("repositories"), root.Kind == yamlfile.List && extension != ".gitmodules":
		return Repos, nil
	case extension == ".gitmodules":
		return Gitmodules, nil
	case extension == ".xml":
		return Repo, nil
	case err != nil:
		return "", err
	}
	return "", &meta.Problem{
		At:    root.At,
		Cause: "this is not a manifest of git submodules, west, vcstool or repo",
		Fix:   `those begin with [submodule "NAME"], "manifest:", "repositories:" or <manifest>`,
	}
}

func byText(text string) Format {
	if start := strings.TrimSpace(text); strings.HasPrefix(start, "<") && !strings.HasPrefix(start, "<<") {
		return Repo
	}
	for _, line := range textfile.Lines(text) {
		if strings.HasPrefix(strings.ToLower(strings.TrimSpace(line)), "[submodule") {
			return Gitmodules
		}
	}
	return ""
}
