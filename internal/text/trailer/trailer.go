package trailer

import "strings"

// Cut splits a message before its trailers, which may be "". Neither part ends in a line break.
func Cut(message string) (body, trailers string) {
	message = strings.TrimSpace(strings.ReplaceAll(message, "\r\n", "\n"))
	at := strings.LastIndex(message, "\n\n")
	if at < 0 {
		return message, ""
	}
	for i, line := range strings.Split(message[at+2:], "\n") {
		if isFolded := i > 0 && strings.IndexAny(line, " \t") == 0; !isFolded && !isTrailer(line) {
			return message, ""
		}
	}
	return message[:at], message[at+2:]
}

func isTrailer(line string) bool {
	key, _, found := strings.Cut(line, ": ")
	return found && !strings.Contains(key, " ") || strings.HasPrefix(line, "(cherry picked from commit ")
}

// Add ends a message with one more trailer.
func Add(message, line string) string {
	body, trailers := Cut(message)
	return body + "\n\n" + strings.TrimPrefix(trailers+"\n"+line, "\n") + "\n"
}
