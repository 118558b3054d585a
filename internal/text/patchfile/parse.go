package patchfile

import (
	"bytes"
	"cmp"
	"mime"
	"net/mail"
	"slices"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// separatorEnd ends the line with which git starts each patch, after the commit's id.
const separatorEnd = " Mon Sep 17 00:00:00 2001"

// Parse reads the patches of a file, of which a cover letter has none.
func Parse(file string, data []byte) (patches []Patch, _ error) {
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		return nil, &Error{file, 1, "it is in UTF-16, as PowerShell's > writes it, and a patch needs the bytes that git gave"}
	}
	text := strings.TrimPrefix(string(data), "\ufeff")
	// git ends no header with CR, so one there shows that every line has got one.
	if first, _, _ := strings.Cut(text, "\n"); strings.HasSuffix(first, "\r") {
		text = strings.ReplaceAll(text, "\r\n", "\n")
	}
	if !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	lines := slices.Collect(strings.Lines(text))
	for start := 0; start < len(lines); {
		length := 1 + slices.IndexFunc(lines[start+1:], isSeparator)
		if length == 0 {
			length = len(lines) - start
		}
		patch, err := parseOne(file, lines[start:start+length], start+1)
		if err != nil {
			return nil, err
		}
		if start += length; patch.Diff != nil {
			patches = append(patches, patch)
		}
	}
	return patches, nil
}

func isSeparator(line string) bool {
	return strings.HasPrefix(line, "From ") && strings.HasSuffix(line, separatorEnd+"\n")
}

func startsDiff(line string) bool {
	return strings.HasPrefix(line, "diff -") || strings.HasPrefix(line, "Index: ")
}

// EndsMessage reports whether a reader of patches takes a line for the end of the message.
func EndsMessage(line string) bool {
	return strings.TrimRight(line, " \t\r\n") == "---" || startsDiff(line) || isSeparator(line)
}

func parseOne(file string, lines []string, firstLine int) (p Patch, err error) {
	p.File = file
	fail := func(index int, cause string) (Patch, error) { return p, &Error{file, firstLine + index, cause} }
	headers, body := readHeaders(lines)
	// git send-email names an author who is not the sender at the start of the body.
	if inBody, rest := readHeaders(lines[body:]); strings.Contains(inBody["from"].value, "@") && strings.HasPrefix(lines[body], "From: ") {
		for name, h := range inBody {
			headers[name] = header{h.value, body + h.index}
		}
		body += rest
	}
	for _, name := range []string{"From", "Date", "Subject"} {
		if headers[strings.ToLower(name)].value == "" {
			return fail(0, "it has no "+name+": line, so it is no file of git format-patch")
		}
	}
	if h := headers["content-transfer-encoding"]; !slices.Contains([]string{"", "7bit", "8bit", "binary"}, strings.ToLower(h.value)) {
		return fail(h.index, "a mail program has encoded it as "+vet.Quote(h.value))
	}
	if p.Date, err = mail.ParseDate(headers["date"].value); err != nil || p.Date.Unix() < 0 {
		return fail(headers["date"].index, vet.Quote(headers["date"].value)+" is no date")
	}
	// ParseDate would take a zone's name to mean what it does on this machine.
	_, offset := p.Date.Zone()
	p.Date = p.Date.In(time.FixedZone("", offset))
	if p.Name, p.Email = readAuthor(headers["from"].value); p.Name == "" {
		return fail(headers["from"].index, vet.Quote(headers["from"].value)+" is no author")
	}
	subject := decoded(headers["subject"].value)
	end, diff := body+indexOrLength(lines[body:], EndsMessage), body+findDiff(lines[body:])
	if diff == len(lines) && isCoverLetter(subject) {
		return p, nil
	} else if diff == len(lines) {
		return fail(len(lines)-1, "it ends before it changes a file")
	}
	p.Message = strings.TrimSpace(withoutTag(subject)+"\n\n"+strings.Trim(strings.Join(lines[body:min(end, diff)], ""), "\n")) + "\n"
	if strings.ContainsRune(p.Message, 0) {
		return fail(body, "its message holds a NUL")
	}
	p.Head, p.Diff, p.Line = []byte(strings.Join(lines[:diff], "")), []byte(strings.Join(lines[diff:], "")), firstLine+diff
	return p, nil
}

func indexOrLength(lines []string, is func(string) bool) int {
	if i := slices.IndexFunc(lines, is); i >= 0 {
		return i
	}
	return len(lines)
}

// findDiff returns the line at which a diff of git's or of diff -u starts, or len(lines).
func findDiff(lines []string) int {
	for i, line := range lines {
		if startsDiff(line) || strings.HasPrefix(line, "--- ") && i+1 < len(lines) && strings.HasPrefix(lines[i+1], "+++ ") {
			return i
		}
	}
	return len(lines)
}

type header struct {
	value string
	index int
}

// readHeaders returns the headers by their names in lower case, and the index of the line after them.
func readHeaders(lines []string) (headers map[string]header, body int) {
	headers = map[string]header{}
	var name string
	// folded is the value of name so far. Adding to a string would copy all of it for each line.
	var folded strings.Builder
	for i, line := range lines {
		key, value, isHeader := strings.Cut(line, ":")
		switch {
		case strings.TrimSpace(line) == "" && name != "":
			return headers, i + 1
		case name == "" && (strings.TrimSpace(line) == "" || strings.HasPrefix(line, "From ")):
		case name != "" && (line[0] == ' ' || line[0] == '\t'):
			folded.WriteString(" " + strings.TrimSpace(line))
			headers[name] = header{folded.String(), headers[name].index}
		case isHeader && !strings.Contains(key, " "):
			name = strings.ToLower(key)
			folded.Reset()
			folded.WriteString(strings.TrimSpace(value))
			headers[name] = header{folded.String(), i}
		default:
			return headers, i
		}
	}
	return headers, len(lines)
}

// decoded leaves a header as it is if its character set is not known.
func decoded(value string) string {
	if text, err := new(mime.WordDecoder).DecodeHeader(value); err == nil {
		value = text
	}
	return strings.TrimSpace(strings.NewReplacer("\n", " ", "\r", "", "\x00", "").Replace(value))
}

func readAuthor(value string) (name, email string) {
	if at := strings.LastIndex(value, "<"); at >= 0 {
		name, email = strings.TrimSpace(value[:at]), value[at+1:]
	} else {
		email = value
	}
	if quoted, isQuoted := strings.CutPrefix(name, `"`); isQuoted && strings.HasSuffix(quoted, `"`) {
		name = strings.NewReplacer(`\"`, `"`, `\\`, `\`).Replace(strings.TrimSuffix(quoted, `"`))
	}
	bare := strings.NewReplacer("<", "", ">", "", "\x00", "", "\r", "")
	name, email = strings.TrimSpace(bare.Replace(decoded(name))), strings.TrimSpace(bare.Replace(email))
	return cmp.Or(name, email), email
}

// withoutTag takes off [PATCH v2 1/3], and leaves brackets that belong to the subject.
func withoutTag(subject string) string {
	if tag, rest, isClosed := strings.Cut(subject, "]"); isClosed && strings.HasPrefix(tag, "[") && strings.Contains(tag, "PATCH") {
		return strings.TrimSpace(rest)
	}
	return subject
}

func isCoverLetter(subject string) bool {
	tag, _, _ := strings.Cut(subject, "]")
	number, _, isNumbered := strings.Cut(tag[strings.LastIndex(tag, " ")+1:], "/")
	return isNumbered && number != "" && strings.Trim(number, "0") == ""
}
