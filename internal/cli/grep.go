package cli

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

type grepOptions struct {
	search                    vcs.Search
	extended, perl, fixed     bool
	numbers, onlyFiles, count bool
}

type grepDocument struct {
	Matches []vcs.Match `json:"matches"`
}

func newGrepCommand(inv *invocation) *cobra.Command {
	var options grepOptions
	cmd := &cobra.Command{
		Use:   "grep PATTERN [PATH...]",
		Short: "Search the tracked files of all repositories",
		Long: `Run "git grep" over the root and every component. A PATH is a file, a directory
or a glob; one that starts with a star, such as '*.c', matches in every
directory. It exits with 1 when nothing matches.`,
		Example: `  git scmproj grep -n read_block
  git scmproj grep -i -E 'todo|fixme' libs '*.md'`,
		RunE: func(cmd *cobra.Command, args []string) error { return inv.grep(cmd.Context(), options, args) },
	}
	flags := cmd.Flags()
	// A search writes nothing, so -n keeps the meaning that it has in every grep.
	flags.Bool("dry-run", false, "")
	flags.MarkHidden("dry-run")
	flags.BoolVarP(&options.numbers, "line-number", "n", false, "show the number of each line")
	flags.StringArrayVarP(&options.search.Patterns, "regexp", "e", nil, "a `PATTERN`, which may start with a dash; may repeat")
	flags.BoolVarP(&options.search.IgnoreCase, "ignore-case", "i", false, "match letters of either case")
	flags.BoolVarP(&options.search.Word, "word-regexp", "w", false, "match whole words only")
	flags.BoolVar(&options.search.Invert, "invert-match", false, "show the lines that do not match")
	flags.BoolVarP(&options.extended, "extended-regexp", "E", false, "read patterns as extended regular expressions")
	flags.BoolVarP(&options.perl, "perl-regexp", "P", false, "read patterns as Perl's regular expressions")
	flags.BoolVarP(&options.fixed, "fixed-strings", "F", false, "read patterns as plain text")
	flags.BoolVarP(&options.onlyFiles, "files-with-matches", "l", false, "show only the names of the files")
	flags.BoolVarP(&options.count, "count", "c", false, "show how many lines match in each file")
	cmd.MarkFlagsMutuallyExclusive("extended-regexp", "perl-regexp", "fixed-strings")
	cmd.MarkFlagsMutuallyExclusive("files-with-matches", "count")
	return cmd
}

func (o grepOptions) query(args []string) (vcs.Search, error) {
	search := o.search
	if search.Paths = args; len(search.Patterns) == 0 {
		if len(args) == 0 {
			return search, usageError("give a pattern to search for")
		}
		search.Patterns, search.Paths = args[:1], args[1:]
	}
	switch {
	case o.extended:
		search.Syntax = "extended-regexp"
	case o.perl:
		search.Syntax = "perl-regexp"
	case o.fixed:
		search.Syntax = "fixed-strings"
	}
	return search, nil
}

func (inv *invocation) grep(ctx context.Context, options grepOptions, args []string) error {
	search, err := options.query(args)
	if err != nil {
		return err
	}
	matches, err := inv.app().Grep(ctx, search)
	if err != nil {
		return err
	}
	err = show(inv, grepDocument{matches}, func() {
		inv.page(ctx, len(matches) > 0 && !inv.console.Quiet, func() { inv.printMatches(matches, options) })
	})
	return cmp.Or(err, reportedIf(len(matches) == 0))
}

// printMatches escapes a line only for a terminal: a program gets it as it is in the file, but for passwords.
func (inv *invocation) printMatches(matches []vcs.Match, options grepOptions) {
	var text strings.Builder
	onTerminal, inFile := inv.console.OutIsTerminal(), 0
	pathColor, numberColor := inv.painter(ui.Cyan), inv.painter(ui.Green)
	for i, match := range matches {
		line := pathColor(ui.Safe(match.Path))
		if inFile++; options.onlyFiles || options.count {
			if i+1 < len(matches) && matches[i+1].Path == match.Path {
				continue
			}
			if options.count {
				line += ":" + strconv.Itoa(inFile)
			}
			inFile = 0
			text.WriteString(line + "\n")
			continue
		}
		if options.numbers {
			line += ":" + numberColor(strconv.Itoa(match.Line))
		}
		if onTerminal {
			match.Text = ui.Safe(strings.TrimSuffix(match.Text, "\r"))
		}
		text.WriteString(line + ":" + match.Text + "\n")
	}
	// A closed pager is no error.
	_, _ = inv.console.Data(text.String())
}

// painter asks once whether there is colour, for output of many lines.
func (inv *invocation) painter(style ui.Style) func(string) string {
	before, after, _ := strings.Cut(inv.console.Paint(style, "\x00"), "\x00")
	return func(text string) string { return before + text + after }
}
