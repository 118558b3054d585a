// Command git-scmproj works on many repositories as one project. git runs it as "git scmproj".
package main

import (
	"os"

	"github.com/scmproj/git-scmproj/internal/cli"
)

func main() { os.Exit(cli.Main()) }
