package proc

import (
	"path"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// IsBatch reports whether Windows would hand a program of this name to cmd.exe.
func IsBatch(program string) bool {
	// Windows passes over dots and spaces at the end of a name.
	extension := strings.ToLower(path.Ext(strings.TrimRight(program, ". ")))
	return extension == ".cmd" || extension == ".bat"
}

// CheckBatchWords refuses the words that would not stay text for a .cmd or .bat. cmd.exe reads its command line
// as code, and no quoting holds through all that a script may do with it.
func CheckBatchWords(program string, words []string) error {
	for _, word := range words {
		special := "\"%!^&|<>\r\n"
		if !strings.ContainsAny(word, " \t") {
			// Only a word with a space gets quotes.
			special += "()"
		}
		if at := strings.IndexAny(word, special); at >= 0 {
			return refusal.New("cmd.exe would read the "+refusal.Word(word[at:at+1])+" in "+refusal.Word(word)+" as code, so it is not given to "+program,
				"call a program that is no .cmd or .bat, or have the script read the value from its SCMPROJ_ variable")
		}
	}
	return nil
}
