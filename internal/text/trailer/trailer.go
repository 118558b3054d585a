// Package trailer knows the last paragraph of a commit message, in which lines such as Signed-off-by stand.
package trailer

import "strings"

// Cut splits a message before its trailers, which may be "". Neither part ends in a line break.
func Cut(message string) (body, trailers string) {
	message = strings.TrimSpace(strings.ReplaceAll(message, "\r\n", "\n"))
	at := strings.LastIndex(message, "\n\n")
	if at < 0 {
		return message, ""
	}
	for line := range strings.Lines(message[at+2:]) {
		if key, _, found := strings.Cut(line, ": "); !found || strings.Contains(key, " ") {
			return message, ""
		}
	}
	return message[:at], message[at+2:]
}

// Add ends a message with one more.
func Add(message, line string) string {
	body, trailers := Cut(message)
	return body + "\n\n" + strings.TrimPrefix(trailers+"\n"+line, "\n") + "\n"
}
