package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

func newGetCommand(inv *invocation) *cobra.Command {
	var solving solveOptions
	var moving checkoutOptions
	var url string
	cmd := &cobra.Command{
		Use:   "get NAME[@VERSION]...",
		Short: "Require a package, and check it out",
		Long: `Add requirements to the project's manifest, or change their versions, and do
what "git scmproj resolve" does. With no manifest, it writes a project.cfg. A
registry says where each package is, unless --url does. "git scmproj remove" is
the reverse.`,
		Example: `  git scmproj get libA 'libB@>=1.0,<2'
  git scmproj get libX@^2.2 --url https://example.com/acme/libX.git`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			wants, err := parseWants(args, url)
			if err != nil {
				return err
			}
			return inv.reportResolved(inv.app().Get(cmd.Context(), wants, solving.read(), moving.read()))
		},
	}
	cmd.Flags().StringVar(&url, "url", "", "get the one named package from `URL`")
	solving.addFlags(cmd)
	moving.addFlags(cmd)
	return cmd
}

func parseWants(words []string, url string) ([]resolver.Want, error) {
	if url != "" && len(words) > 1 {
		return nil, usageError("--url goes with one name")
	}
	wants := make([]resolver.Want, len(words))
	for i, word := range words {
		if strings.Contains(word, "://") || strings.HasSuffix(word, ".git") || repourl.IsRelative(word) || strings.HasPrefix(word, "/") {
			return nil, usageError("get takes a name; for a repository: git scmproj get " + refusal.Word(repourl.BaseName(word)) + " --url " + refusal.Word(word))
		}
		wants[i] = parseWant(word)
		wants[i].URL = url
	}
	return wants, nil
}

// parseWant reads NAME[@VERSION], and the spellings of METADATA: NAME>=1.0, NAME (1.0) and NAME:1.0.
func parseWant(word string) resolver.Want {
	if at := strings.LastIndex(word, "@"); at > 0 {
		return resolver.Want{Name: word[:at], Version: word[at+1:]}
	}
	if at := strings.IndexAny(word, "<>=!^~(:"); at > 0 {
		return resolver.Want{Name: strings.TrimSpace(word[:at]), Version: strings.Trim(word[at:], ":() ")}
	}
	return resolver.Want{Name: word}
}
