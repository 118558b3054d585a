package template

import (
	"cmp"
	"strings"
)

// endOfDocument stands in for a quoted delimiter, under which the shell would expand no variable.
const endOfDocument = "SCMPROJ_END_OF_DOCUMENT"

// A document is a here-document whose body begins on the next line.
type document struct {
	delimiter  string
	quoted     bool
	stripsTabs bool
}

// openDocument takes <<WORD.
func (r *rewriter) openDocument() bool {
	if !r.take("<<") {
		return false
	}
	d := document{stripsTabs: r.take("-")}
	r.copy(len(r.line[r.i:]) - len(strings.TrimLeft(r.line[r.i:], " \t")))
	var quote byte
	for ; r.i < len(r.line) && (quote != 0 || !strings.Contains(" \t\n;&|<>()", r.line[r.i:r.i+1])); r.i++ {
		switch c := r.line[r.i]; {
		case c == quote:
			quote = 0
		case quote == 0 && (c == '\'' || c == '"'):
			quote, d.quoted = c, true
		case quote == 0 && c == '\\':
			d.quoted = true
		default:
			d.delimiter += r.line[r.i : r.i+1]
		}
	}
	r.out.WriteString(d.written())
	r.pending = append(r.pending, d)
	return true
}

func (d document) written() string {
	if d.quoted {
		return endOfDocument
	}
	return d.delimiter
}

// readDocuments takes the bodies of the here-documents that the last line opened.
func (r *rewriter) readDocuments() {
	for _, d := range r.pending {
		body := r.readBody(d)
		if d.quoted {
			body = strings.NewReplacer(`\`, `\\`, "$", `\$`, "`", "\\`").Replace(body)
		}
		body, err := r.rewrite(body, hereDocument)
		r.err = cmp.Or(r.err, err)
		r.out.WriteString(body + d.written() + "\n")
	}
	r.pending = nil
}

func (r *rewriter) readBody(d document) string {
	var body strings.Builder
	for line := range strings.Lines(r.line[r.i:]) {
		r.i += len(line)
		if line = strings.TrimSuffix(line, "\n"); line == d.delimiter || d.stripsTabs && strings.TrimLeft(line, "\t") == d.delimiter {
			break
		}
		body.WriteString(line + "\n")
	}
	return body.String()
}
