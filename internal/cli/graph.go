package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
)

func newGraphCommand(inv *invocation) *cobra.Command {
	var solving solveOptions
	var format string
	cmd := &cobra.Command{
		Use:   "graph",
		Short: "Show which package requires which",
		Long: `Show every package with its version, and every requirement with its constraint.
The tree lists a package's requirements only where it first appears.`,
		Example: `  git scmproj graph
  git scmproj graph --format dot | dot -Tsvg > graph.svg`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			draw := map[string]func(*resolver.Resolution) []string{"tree": drawTree, "dot": drawDot, "mermaid": drawMermaid}[format]
			if draw == nil {
				return usageError("--format must be tree, dot or mermaid")
			}
			resolution, err := inv.app().Solution(cmd.Context(), solving.read())
			if err != nil {
				return err
			}
			return show(inv, resolution, func() {
				for _, line := range draw(resolution) {
					inv.console.Say(line)
				}
			})
		},
	}
	cmd.Flags().StringVar(&format, "format", "tree", "the `FORMAT`: tree, dot or mermaid")
	completeFlag(cmd, "format", "tree", "dot", "mermaid")
	solving.addFlags(cmd)
	return cmd
}

func drawTree(r *resolver.Resolution) []string {
	labels, outgoing := r.Labels(), r.Outgoing()
	lines, shown := []string{r.Root}, map[string]bool{}
	var draw func(from, indent string)
	draw = func(from, indent string) {
		for i, link := range outgoing[from] {
			branch, below := "├── ", "│   "
			if i == len(outgoing[from])-1 {
				branch, below = "└── ", "    "
			}
			line := indent + branch + labels[link.To] + " (" + link.Asks() + ")"
			if shown[link.To] && len(outgoing[link.To]) > 0 {
				lines = append(lines, line+", as above")
				continue
			}
			lines, shown[link.To] = append(lines, line), true
			draw(link.To, indent+below)
		}
	}
	draw("", "")
	return lines
}

func drawDot(r *resolver.Resolution) []string {
	labels := r.Labels()
	lines := []string{"digraph " + strconv.Quote(r.Root) + " {", "  " + strconv.Quote(r.Root) + " [shape=box];"}
	for _, link := range r.Links {
		lines = append(lines, fmt.Sprintf("  %q -> %q [label=%q];", labels[link.From], labels[link.To], link.Asks()))
	}
	return append(lines, "}")
}

func drawMermaid(r *resolver.Resolution) []string {
	escape := strings.NewReplacer("#", "#35;", `"`, "#quot;", "<", "#lt;", ">", "#gt;", "*", "#42;", "`", "#96;").Replace
	labels, nodes := r.Labels(), map[string]int{"": 0}
	lines := []string{"graph TD", fmt.Sprintf(`  n0["%s"]`, escape(r.Root))}
	for i, p := range r.Packages {
		nodes[p.Name], lines = i+1, append(lines, fmt.Sprintf(`  n%d["%s"]`, i+1, escape(labels[p.Name])))
	}
	for _, link := range r.Links {
		lines = append(lines, fmt.Sprintf(`  n%d -->|"%s"| n%d`, nodes[link.From], escape(link.Asks()), nodes[link.To]))
	}
	return lines
}
