package gerrit

import (
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
)

// HookName is what the test binary is called when it has to run Hook.
const HookName = "proc-receive"

// Hook speaks the protocol of githooks(5) with git receive-pack. A panic fails the push.
func Hook(in io.Reader, out, user io.Writer) {
	git := func(args ...string) string {
		cmd := exec.Command("git", args...)
		cmd.Stderr = user
		printed, err := cmd.Output()
		if err != nil {
			panic(err)
		}
		return strings.TrimSuffix(string(printed), "\n")
	}
	hasOptions := strings.Contains(strings.Join(readPackets(in), " "), "push-options")
	writePackets(out, "version=1\x00push-options")
	commands := readPackets(in)
	var options, results []string
	if hasOptions {
		options = readPackets(in)
	}
	for _, command := range commands {
		fields := strings.Fields(command)
		if err := receive(git, fields[2], fields[1], options, user); err != nil {
			results = append(results, "ng "+fields[2]+" "+err.Error())
		} else {
			results = append(results, "ok "+fields[2])
		}
	}
	writePackets(out, results...)
}

// readPackets reads pkt-lines up to a flush.
func readPackets(in io.Reader) (lines []string) {
	read := func(size int64) string {
		data := make([]byte, size)
		if _, err := io.ReadFull(in, data); err != nil {
			panic(err)
		}
		return string(data)
	}
	for {
		size, _ := strconv.ParseInt(read(4), 16, 32)
		if size == 0 {
			return lines
		}
		lines = append(lines, strings.TrimSuffix(read(size-4), "\n"))
	}
}

func writePackets(out io.Writer, lines ...string) {
	for _, line := range lines {
		fmt.Fprintf(out, "%04x%s", len(line)+4, line)
	}
	fmt.Fprint(out, "0000")
}
