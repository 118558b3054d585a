package patchfile

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"mime"
	"strings"
	"unicode"
)

// HeadOf returns the start of a commit's patch, as git am reads it. No line of the message may be one that EndsMessage.
func HeadOf(c Commit) []byte {
	name := encoded(c.Name)
	if name == c.Name && strings.ContainsAny(name, `()[]:;@,."\`) {
		name = `"` + strings.NewReplacer(`"`, `\"`, `\`, `\\`).Replace(name) + `"`
	}
	head := fmt.Appendf(nil, "From %s%s\nFrom: %s <%s>\nDate: %s\nSubject: [PATCH] %s\n",
		strings.Repeat("0", 40), separatorEnd, name, c.Email, c.Date.Format("Mon, 2 Jan 2006 15:04:05 -0700"), encoded(c.Subject()))
	body := strings.Trim(strings.TrimPrefix(c.Message, c.Subject()), "\n")
	if strings.ContainsFunc(body, func(r rune) bool { return r > unicode.MaxASCII }) {
		head = append(head, "MIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: 8bit\n"...)
	}
	if body != "" {
		body += "\n"
	}
	return append(head, "\n"+body+"---\n"...)
}

// encoded returns text as a mail header has it. Text that only looks encoded is encoded too, or a reader would decode it.
func encoded(text string) string {
	if strings.Contains(text, "=?") {
		return "=?UTF-8?b?" + base64.StdEncoding.EncodeToString([]byte(text)) + "?="
	}
	return mime.QEncoding.Encode("UTF-8", text)
}

// FileName returns the name that git format-patch would give a patch.
func FileName(number int, subject string) string {
	const longest = 52
	words := strings.FieldsFunc(subject, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.'
	})
	name := strings.Join(words, "-")
	return fmt.Sprintf("%04d-%s.patch", number, cmp.Or(strings.Trim(name[:min(len(name), longest)], "-."), "change"))
}
