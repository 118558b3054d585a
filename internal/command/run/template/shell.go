package template

import (
	"fmt"
	"strconv"
	"strings"
)

// A place is a kind of quoting in a shell line.
type place int

const (
	bare place = iota // also inside ( ), $( ) and backquotes
	singleQuotes
	doubleQuotes
	arithmetic
	hereDocument
)

// A frame is an open place, and the text that closes it.
type frame struct {
	place  place
	closer string
}

// A rewriter walks a shell line, knowing at each byte which quotes are open. Should it ever be wrong
// about them, a value is misplaced, but it is still not run: it never enters the line.
type rewriter struct {
	Values
	line    string
	i       int
	out     strings.Builder
	open    []frame
	pending []document
	err     error
}

// Shell returns line for sh, to be run with Environment. Each template gives its value as one piece
// of text, whatever it holds and whatever quotes surround the template.
func (v Values) Shell(line string) (string, error) {
	if v.Expand(line) == line {
		return line, nil
	}
	return v.rewrite(line, bare)
}

func (v Values) rewrite(text string, start place) (string, error) {
	r := rewriter{Values: v, line: text, open: []frame{{place: start}}}
	for r.i < len(r.line) && r.err == nil {
		r.step()
	}
	return r.out.String(), r.err
}

func (r *rewriter) step() {
	top := r.open[len(r.open)-1]
	if variable, length := r.templateAt(r.line, r.i); length > 0 {
		r.refer(variable, top.place, r.line[r.i:r.i+length])
		return
	}
	switch {
	case top.closer != "" && r.take(top.closer):
		r.open = r.open[:len(r.open)-1]
	case top.place == singleQuotes:
		r.copy(1)
	case r.escape(top.place), r.enter("$((", arithmetic, "))"), r.enter("$(", bare, ")"), r.enter("`", bare, "`"):
	case top.place == arithmetic && r.enter("(", arithmetic, ")"):
	case top.place == bare && r.bareSyntax():
	default:
		r.copy(1)
	}
}

// bareSyntax takes what has a meaning only outside quotes.
func (r *rewriter) bareSyntax() bool {
	startsWord := r.i == 0 || strings.Contains(" \t\n;&|(", r.line[r.i-1:r.i])
	if startsWord && r.line[r.i] == '#' {
		comment, _, _ := strings.Cut(r.line[r.i:], "\n")
		r.copy(len(comment))
		return true
	}
	if r.take("\n") {
		r.readDocuments()
		return true
	}
	return r.enter("'", singleQuotes, "'") || r.enter(`"`, doubleQuotes, `"`) || r.enter("(", bare, ")") ||
		r.take("<<<") || r.openDocument()
}

// escape takes a backslash with the byte after it, and a $ that would run into a template's reference.
func (r *rewriter) escape(in place) bool {
	c := r.line[r.i]
	if c != '\\' && c != '$' || r.i+1 == len(r.line) {
		return false
	}
	if _, length := r.templateAt(r.line, r.i+1); length > 0 && (c == '$' || in != bare) {
		r.out.WriteByte('\\')
		r.copy(1)
		return true
	}
	if c == '\\' {
		r.copy(2)
	}
	return c == '\\'
}

func (r *rewriter) refer(variable string, in place, template string) {
	r.i += len(template)
	switch in {
	case singleQuotes:
		r.out.WriteString(`'"${` + variable + `}"'`)
	case hereDocument:
		r.out.WriteString("${" + variable + "}")
	case arithmetic:
		// Some shells run what a variable holds when they calculate with it.
		if _, err := strconv.Atoi(r.values[variable]); err != nil {
			r.err = fmt.Errorf("%s stands in $(( )), but %q is not a number", template, r.values[variable])
		}
		r.out.WriteString("${" + variable + "}")
	case bare, doubleQuotes:
		// This form is one word both inside double quotes and outside.
		r.out.WriteString("${" + variable + `+"${` + variable + `}"}`)
	}
}

func (r *rewriter) enter(opener string, in place, closer string) bool {
	if !r.take(opener) {
		return false
	}
	r.open = append(r.open, frame{in, closer})
	return true
}

// take copies text if it comes next.
func (r *rewriter) take(text string) bool {
	if !strings.HasPrefix(r.line[r.i:], text) {
		return false
	}
	r.copy(len(text))
	return true
}

func (r *rewriter) copy(n int) {
	r.out.WriteString(r.line[r.i : r.i+n])
	r.i += n
}
