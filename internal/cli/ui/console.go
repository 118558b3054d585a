package ui

import (
	"encoding/json"
	"io"
	"os"
	"sync"

	"golang.org/x/term"
)

// A Console is the user's streams. Results go to Out, and everything else to Err.
type Console struct {
	In       io.Reader
	Out, Err io.Writer
	Color    ColorMode
	// Quiet drops notes and reports of success. Warnings and errors still show.
	Quiet bool
	// Suspend, if set, clears live output from the terminal until resume is called.
	Suspend func() (resume func())

	// pagedTerminal is set while Out is a pipe to a pager that stands on a terminal.
	pagedTerminal bool
	writing       sync.Mutex
}

// Standard returns the console of this process.
func Standard() *Console {
	return &Console{In: os.Stdin, Out: os.Stdout, Err: os.Stderr, Color: ColorAuto}
}

// OutIsTerminal reports whether results end up on a terminal.
func (c *Console) OutIsTerminal() bool { return c.pagedTerminal || isTerminal(c.Out) }

// ErrIsTerminal reports whether messages go to a terminal.
func (c *Console) ErrIsTerminal() bool { return isTerminal(c.Err) }

// CanAsk reports whether someone is there to answer a question.
func (c *Console) CanAsk() bool {
	in, isFile := c.In.(*os.File)
	return isFile && isTerminal(in) && c.ErrIsTerminal()
}

func isTerminal(stream io.Writer) bool {
	file, isFile := stream.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// Say prints a line of the result.
func (c *Console) Say(line string) { c.write(c.Out, Safe(line)+"\n") }

// Done prints a line that only reports success, unless the console is quiet.
func (c *Console) Done(line string) {
	if !c.Quiet {
		c.Say(line)
	}
}

// Note prints a remark on standard error, unless the console is quiet.
func (c *Console) Note(text string) {
	if !c.Quiet {
		c.Tell(text)
	}
}

// Tell prints a remark that matters even on a quiet console, such as where work was saved.
func (c *Console) Tell(text string) { c.write(c.Err, safeLines(text, "  ")+"\n") }

// Warn prints a warning.
func (c *Console) Warn(text string) {
	c.write(c.Err, c.paintErr(Yellow, "warning:")+" "+safeLines(text, "  ")+"\n")
}

// Trace prints a line of -v's output.
func (c *Console) Trace(line string) { c.write(c.Err, c.paintErr(Dim, Safe(line))+"\n") }

// JSON prints a document as the whole result.
func JSON[Document any](c *Console, document Document) error {
	encoder := json.NewEncoder(c.Out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// write ignores failure: there is nowhere left to report it, and a closed pager is no error.
func (c *Console) write(stream io.Writer, text string) {
	c.writing.Lock()
	defer c.writing.Unlock()
	defer c.suspend()()
	_, _ = io.WriteString(stream, text)
}

func (c *Console) suspend() (resume func()) {
	if c.Suspend == nil {
		return func() {}
	}
	return c.Suspend()
}
