package merge

import "github.com/scmproj/git-scmproj/internal/text/textfile"

// appendConflict writes the two sides between the markers that git uses.
func appendConflict(data []byte, this, other, newline string) []byte {
	for _, text := range [...]string{"<<<<<<< ours", this, "=======", other, ">>>>>>> theirs"} {
		data = append(data, textfile.EndLine(text, newline)...)
	}
	return data
}
