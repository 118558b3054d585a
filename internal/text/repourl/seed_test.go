package repourl

import "flag"

// Properties draw the same cases on each run, unless -rapid.seed says otherwise.
func init() { _ = flag.Set("rapid.seed", "1") }
