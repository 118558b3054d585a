package cli

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
)

// render is where --json decides: it prints the document, or else lets text print for a person. Only
// one of the two is called. A document that comes with an error is not printed.
func render[Document any](inv *invocation, document func() (Document, error), text func() error) error {
	if inv.isForPerson() {
		return text()
	}
	made, err := document()
	if err != nil {
		return err
	}
	return ui.JSON(inv.console, made)
}

// showOrFail is render for a document that is at hand.
func showOrFail[Document any](inv *invocation, document Document, text func() error) error {
	return render(inv, func() (Document, error) { return document, nil }, text)
}

// show is showOrFail for text that cannot fail.
func show[Document any](inv *invocation, document Document, text func()) error {
	return showOrFail(inv, document, func() error {
		text()
		return nil
	})
}

func (inv *invocation) isForPerson() bool { return !inv.json }

// canAsk reports whether a person is there to answer a question.
func (inv *invocation) canAsk() bool { return inv.isForPerson() && inv.console.CanAsk() }

// page sends what write prints through the pager. It starts none if there is no output.
func (inv *invocation) page(ctx context.Context, hasOutput bool, write func()) {
	if hasOutput {
		inv.console.Page(ctx, inv.runner, write)
	}
}

// phrases are the parts of a description, which is printed with commas between them.
type phrases []string

func (p *phrases) add(applies bool, text string) {
	if applies {
		*p = append(*p, text)
	}
}

func (p *phrases) String() string { return strings.Join(*p, ", ") }
