package cli

// first returns the first of args, or "".
func first(args []string) string {
	if len(args) == 0 {
		return ""
	}
	return args[0]
}

func revisionOrHead(args []string) string {
	if len(args) == 0 {
		return "HEAD"
	}
	return args[0]
}
