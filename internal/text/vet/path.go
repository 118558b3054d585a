package vet

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const maxSegments = 100

const inMetaDir = "lies in .bzrmeta"

// Path returns the clean form, with slashes, of a relative path that stays inside its directory
// and out of any repository's own files, on every file system. It may be ".".
func Path(text string) (string, error) {
	if err := printable("path", text); err != nil {
		return "", err
	}
	clean := path.Clean(strings.ReplaceAll(text, `\`, "/"))
	fault := pathFault(clean)
	if text == "" {
		fault = "is empty"
	}
	if fault != "" {
		return "", fmt.Errorf("the path %s %s", Quote(text), fault)
	}
	return clean, nil
}

func pathFault(clean string) string {
	first, _, _ := strings.Cut(clean, "/")
	switch {
	case clean == ".":
		return ""
	case first == "" || first == "~" || hasDrive(first):
		return "is absolute"
	case first == "..":
		return "leaves the project"
	case strings.Count(clean, "/") >= maxSegments:
		return fmt.Sprintf("is deeper than the limit of %d directories", maxSegments)
	}
	for segment := range strings.SplitSeq(clean, "/") {
		if fault := segmentFault(segment); fault != "" {
			return fault
		}
	}
	if !filepath.IsLocal(clean) {
		return "is not a valid file name on this system"
	}
	return ""
}

func hasDrive(segment string) bool {
	return len(segment) >= 2 && segment[1] == ':' && unicode.IsLetter(rune(segment[0]))
}

func segmentFault(segment string) string {
	// NTFS reads name:stream as name, and also knows each file by a short name such as GIT~1.
	name, _, _ := strings.Cut(segment, ":")
	name = foldSegment(name)
	stem, number, isShort := strings.Cut(name, "~")
	isShort = isShort && number != "" && strings.Trim(number, "0123456789") == ""
	switch {
	case name == ".git", isShort && stem == "git":
		return "has a part that a file system may read as .git"
	case name == ".bzr", isShort && stem == "bzr":
		return "has a part that a file system may read as .bzr"
	case name == ".bzrmeta", isShort && stem == "bzrmet":
		return inMetaDir
	case name == "":
		return "has a part that a file system may read as . or .."
	}
	return ""
}

// Fold gives the same text for two clean paths that some file system takes for one.
func Fold(clean string) string {
	if isPlain(clean) && !strings.Contains(clean+"/", "./") && !strings.Contains(clean+"/", " /") {
		return strings.ToLower(clean)
	}
	segments := strings.Split(clean, "/")
	for i, segment := range segments {
		segments[i] = foldSegment(segment)
	}
	return strings.Join(segments, "/")
}

// foldSegment drops what file systems overlook: letter case, Unicode form, the invisible
// characters that HFS+ skips, and the final dots and spaces that Windows strips.
func foldSegment(segment string) string {
	if isPlain(segment) {
		return strings.TrimRight(strings.ToLower(segment), ". ")
	}
	folded := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToLower(unicode.ToUpper(r))
	}, norm.NFD.String(segment))
	return strings.TrimRight(strings.ReplaceAll(folded, "ß", "ss"), ". ")
}

// Within reports whether some file system takes a clean path for dir, or for one below it.
func Within(clean, dir string) bool {
	for more := dir != "."; more; {
		var want, got string
		want, dir, more = strings.Cut(dir, "/")
		got, clean, _ = strings.Cut(clean, "/")
		if got != want && (got == "" || foldSegment(got) != foldSegment(want)) {
			return false
		}
	}
	return true
}

// StaysInTree reports whether a path is clean, and leads neither out of its directory nor into a
// repository's own files. Unlike Path it allows .bzrmeta, as it is for paths that the tool has stored.
func StaysInTree(text string) bool {
	if !filepath.IsLocal(text) || path.Clean(text) != text {
		return false
	}
	for segment := range strings.SplitSeq(filepath.ToSlash(text), "/") {
		if fault := segmentFault(segment); fault != "" && fault != inMetaDir {
			return text == "."
		}
	}
	return true
}
