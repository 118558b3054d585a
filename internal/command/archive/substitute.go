package archive

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// substitute fills in each $Format:…$ that follows from the commit alone. One with any other placeholder, such as the
// names of refs, stays as it is: the programs that read these know that form from a checkout.
func substitute(text []byte, commit git.StoredCommit) []byte {
	values, placeholder := placeholdersOf(commit), regexp.MustCompile(`%[ac]?.?`)
	return regexp.MustCompile(`\$Format:[^$]*\$`).ReplaceAllFunc(text, func(whole []byte) []byte {
		isKnown := true
		filled := placeholder.ReplaceAllStringFunc(string(whole[len("$Format:"):len(whole)-1]), func(name string) string {
			value, has := values[name]
			isKnown = isKnown && has
			return value
		})
		if !isKnown {
			return whole
		}
		return []byte(filled)
	})
}

func placeholdersOf(commit git.StoredCommit) map[string]string {
	// git's own length of a short id grows with the clone.
	const short = 7
	subject, _, _ := strings.Cut(strings.TrimSpace(commit.Message), "\n\n")
	values := map[string]string{
		"%H": string(commit.ID), "%h": string(commit.ID[:short]), "%T": string(commit.Tree), "%t": string(commit.Tree[:short]),
		"%P": strings.Join(commit.Parents, " "), "%s": strings.ReplaceAll(subject, "\n", " "), "%n": "\n", "%%": "%",
	}
	for who, s := range map[string]git.Signature{"%a": commit.Author, "%c": commit.Committer} {
		values[who+"n"], values[who+"e"], values[who+"t"] = s.Name, s.Email, strconv.FormatInt(s.When.Unix(), 10)
		for letter, layout := range map[string]string{
			"d": "Mon Jan 2 15:04:05 2006 -0700", "D": "Mon, 2 Jan 2006 15:04:05 -0700",
			"i": "2006-01-02 15:04:05 -0700", "I": "2006-01-02T15:04:05-07:00", "s": "2006-01-02",
		} {
			values[who+letter] = s.When.Format(layout)
		}
	}
	return values
}
