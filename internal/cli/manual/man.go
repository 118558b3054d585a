package manual

import (
	"strings"

	"github.com/spf13/cobra"
)

// ManName returns the name of a command's man page, such as "git-scmproj-checkout".
func ManName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

// ManPage returns a command's page in roff.
func ManPage(cmd *cobra.Command) string {
	var page roff
	page.request("TH", `"`+escape(strings.ToUpper(ManName(cmd)))+`" 1 "" "git\-scmproj" "git scmproj Manual"`)
	page.request("nh")
	page.request("ad l")
	page.request("SH NAME")
	page.line(escape(ManName(cmd)) + ` \- ` + escape(cmd.Short))
	page.request("SH SYNOPSIS")
	page.line(escape(cmd.UseLine()))
	page.request("SH DESCRIPTION")
	for paragraph := range strings.SplitSeq(description(cmd), "\n\n") {
		page.request("PP")
		page.text(paragraph, false)
	}
	if len(cmd.Aliases) > 0 {
		page.request("PP")
		page.text("It is also called "+strings.Join(cmd.Aliases, ", ")+".", false)
	}
	page.commands(cmd)
	if own := options(cmd.LocalFlags()); len(own) > 0 {
		page.request("SH OPTIONS")
		for _, option := range own {
			page.item(option.spelling, option.meaning)
		}
	}
	if cmd.Example != "" {
		page.request("SH EXAMPLES")
		page.text(example(cmd), true)
	}
	page.request("SH SEE ALSO")
	if cmd.HasParent() {
		page.line(`\fBgit\-scmproj\fP(1), for the options that every command takes`)
	} else {
		page.line(`\fBgit\fP(1), and a page for each command, such as \fBgit\-scmproj\-checkout\fP(1)`)
	}
	return page.String()
}

type roff struct{ strings.Builder }

func (r *roff) request(words ...string) { r.WriteString("." + strings.Join(words, " ") + "\n") }

// line starts with a character of no width, so that no text can pass for a request.
func (r *roff) line(escaped string) {
	if strings.HasPrefix(escaped, ".") {
		r.WriteString(`\&`)
	}
	r.WriteString(escaped + "\n")
}

func (r *roff) text(text string, verbatim bool) {
	if verbatim {
		r.request("nf")
		defer r.request("fi")
	}
	for line := range strings.SplitSeq(text, "\n") {
		r.line(escape(line))
	}
}

func (r *roff) item(term, meaning string) {
	r.request("TP")
	r.line(`\fB` + escape(term) + `\fP`)
	r.text(meaning, false)
}

func (r *roff) commands(cmd *cobra.Command) {
	for i, section := range sections(cmd) {
		if i == 0 {
			r.request("SH COMMANDS")
		}
		if section.title != "" {
			r.request("SS", escape(section.title))
		}
		for _, sub := range section.commands {
			r.item(sub.Name(), sub.Short)
		}
	}
}

// escape keeps hyphens and quotes as they are typed, so that commands can be copied from the page.
func escape(text string) string {
	return strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "^", `\(ha`, "~", `\(ti`, "…", "...").Replace(text)
}
