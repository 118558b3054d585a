package ui

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"sync"

	"golang.org/x/term"

	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// A Console is the user's streams. Results go to Out, and everything else to Err. All that is
// printed passes through its methods, which mask passwords.
type Console struct {
	In       io.Reader
	Out, Err io.Writer
	Color    ColorMode
	// Quiet drops notes and reports of success. Warnings and errors still show.
	Quiet bool
	// Place is where the command runs, as seen from the user's shell. The advice in messages is reworded for it.
	Place advice.Place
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

// CanAsk reports whether someone is there to answer a question.
func (c *Console) CanAsk() bool {
	in, isFile := c.In.(*os.File)
	return isFile && isTerminal(in) && isTerminal(c.Err)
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
		c.Say(c.Place.Reword(line))
	}
}

// Note prints a remark on standard error, unless the console is quiet.
func (c *Console) Note(text string) {
	if !c.Quiet {
		c.Tell(text)
	}
}

// Tell prints a remark that matters even on a quiet console, such as where work was saved.
func (c *Console) Tell(text string) { c.write(c.Err, safeLines(c.Place.Reword(text), "  ")+"\n") }

// Warn prints a warning.
func (c *Console) Warn(text string) {
	c.write(c.Err, c.paintErr(Yellow, "warning:")+" "+safeLines(c.Place.Reword(text), "  ")+"\n")
}

// Trace prints a line of -v's output.
func (c *Console) Trace(line string) { c.write(c.Err, c.paintErr(Dim, Safe(line))+"\n") }

// Data prints a result that a program may read, such as a patch. Only its passwords are changed, and
// isMasked reports whether it had any.
func (c *Console) Data(data string) (isMasked bool, err error) {
	masked := repourl.Mask(data)
	_, err = io.WriteString(c.Out, masked)
	return masked != data, err
}

// Unmasked returns the streams themselves, for the user's own programs and for text that is built in.
func (c *Console) Unmasked() (out, err io.Writer) { return c.Out, c.Err }

// A Relay is a document that passes on what the user's own programs printed.
type Relay interface {
	// RelayedFields names the fields that hold that. They are not masked.
	RelayedFields() []string
}

// JSON prints a document as the whole result.
func JSON[Document any](c *Console, document Document) error {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(document); err != nil {
		return err
	}
	var relayed []string
	if relay, isRelay := any(document).(Relay); isRelay {
		relayed = relay.RelayedFields()
	}
	_, err := c.Out.Write(repourl.MaskJSON(encoded.Bytes(), relayed...))
	return err
}

// KeepOutClear sends results to the stream of messages from now on.
func (c *Console) KeepOutClear() { c.Out = c.Err }

// ErrTerminal returns the terminal that messages go to, or nil.
func (c *Console) ErrTerminal() *os.File {
	if file, isFile := c.Err.(*os.File); isFile && isTerminal(file) {
		return file
	}
	return nil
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
