package proc

import "os"

// HasTerminal reports whether git could ask the user there, as it does when its own streams are redirected.
// GIT_TERMINAL_PROMPT=0 forbids that.
func HasTerminal() bool {
	switch os.Getenv("GIT_TERMINAL_PROMPT") {
	case "0", "false", "no", "off":
		return false
	}
	terminal, err := os.Open("/dev/tty")
	if err != nil {
		return false
	}
	_ = terminal.Close()
	return true
}
