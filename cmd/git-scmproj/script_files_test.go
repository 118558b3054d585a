package main

import (
	"os"
	"strings"
)

func init() {
	action("write FILE LINE...", writeLines)
	action("append FILE LINE...", appendLines)
	action("expand FILE...", expandVariables)
	action("capture VAR", captureOutput)
}

func writeLines(s script, args []string) {
	s.require(len(args) > 0)
	s.box.Write(s.MkAbs(args[0]), joinLines(args[1:]))
}

func appendLines(s script, args []string) {
	s.require(len(args) > 1)
	s.box.Write(s.MkAbs(args[0]), s.ReadFile(args[0])+joinLines(args[1:]))
}

func joinLines(lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return strings.Join(lines, "\n") + "\n"
}

func expandVariables(s script, files []string) {
	s.require(len(files) > 0)
	for _, file := range files {
		s.box.Write(s.MkAbs(file), os.Expand(s.ReadFile(file), s.Getenv))
	}
}

func captureOutput(s script, args []string) {
	s.require(len(args) == 1)
	s.remember(args[0], strings.TrimSpace(s.ReadFile("stdout")))
}
