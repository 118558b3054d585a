package merge

import "strings"

// appendConflict writes the two sides between the markers that git uses.
func appendConflict(data []byte, this, other, newline string) []byte {
	for _, text := range [...]string{"<<<<<<< ours", this, "=======", other, ">>>>>>> theirs"} {
		data = append(data, endLine(text, newline)...)
	}
	return data
}

func endLine(text, newline string) string {
	if text == "" || strings.HasSuffix(text, newline[len(newline)-1:]) {
		return text
	}
	return text + newline
}
