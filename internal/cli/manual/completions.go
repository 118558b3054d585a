package manual

import _ "embed"

// cobra's scripts complete "git-scmproj" only. These also hook into each shell's completion of git.
var (
	//go:embed completions/git-scmproj.bash
	bashScript string
	//go:embed completions/git-scmproj.zsh
	zshScript string
	//go:embed completions/git-scmproj.fish
	fishScript string
)

// A Completion is the script for one shell.
type Completion struct {
	Shell string
	// Path is where the shell looks for it, below a directory such as /usr/share.
	Path   string
	Script string
}

// Completions returns the script of each shell.
func Completions() []Completion {
	return []Completion{
		{"bash", "bash-completion/completions/git-scmproj", bashScript},
		{"zsh", "zsh/site-functions/_git-scmproj", zshScript},
		{"fish", "fish/vendor_conf.d/git-scmproj.fish", fishScript},
	}
}
