package doctest

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// TestThePictureIsRealOutput plays a morning's work, and draws what the terminal showed.
func TestThePictureIsRealOutput(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	components := []testkit.Component{{Name: "engine"}, {Name: "manual", Path: "docs/manual"}, {Name: "net"}, {Name: "ui"}}
	advance := func(text string, chosen ...int) {
		for _, i := range chosen {
			components[i].Pin = box.Upstream(components[i].Name).Commit(testkit.Files{"io.c": text})
		}
	}
	advance("one\n", 0, 2, 3)
	shop := box.Project("shop", components[0], components[2], components[3])
	workspace := filepath.Join(box.Home, "shop")
	box.Scmproj(".", "clone", shop.Dir, workspace).Expect(0)
	box.Git(filepath.Join(workspace, "libs/engine"), "switch", "-c", "my-work")
	box.Commit(filepath.Join(workspace, "libs/engine"), "Add a cache", testkit.Files{"cache.c": "mine\n"})
	box.Write(filepath.Join(workspace, "libs/ui/io.c"), "unsaved\n")
	advance("two\n", 0, 1, 2)
	box.Project("shop", components...)

	commands := []typed{
		// This one is not drawn. It turns on the colours that a terminal would get.
		{command: `cd shop; git() { command git "$@" --color; }`},
		{command: "git scmproj pull"}, {command: "git scmproj status"}, {command: "git scmproj undo"},
	}
	var screen strings.Builder
	for i, output := range runSession(t, box, commands)[1:] {
		screen.WriteString("\x1b[2m$\x1b[m \x1b[1m" + commands[i+1].command + "\x1b[m\n" + output + "\n")
	}
	picture, file := drawTerminal(strings.TrimSpace(screen.String())), filepath.Join(checkoutRoot, "docs", "terminal.svg")
	if *update {
		box.Check(os.WriteFile(file, []byte(picture), 0o666))
	}
	if steady(picture) != steady(read(t, file)) {
		t.Errorf("%s is stale; the commands now print:\n%s", file, screen.String())
	}
}

var styled = regexp.MustCompile("\x1b\\[(\\d+)m(.*?)\x1b\\[m")

func drawTerminal(screen string) string {
	const width, lineHeight, margin = 820, 19, 16
	looks := map[string]string{
		"1": `font-weight="bold" fill="#fff"`, "2": `fill="#8b949e"`, "31": `fill="#ff7b72"`,
		"32": `fill="#7ee787"`, "33": `fill="#e3b341"`, "36": `fill="#79c0ff"`,
	}
	lines := strings.Split(screen, "\n")
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" xml:space="preserve"`+
		` font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14" fill="#c9d1d9">`+"\n",
		width, len(lines)*lineHeight+2*margin)
	svg.WriteString(`<rect width="100%" height="100%" rx="8" fill="#0d1117"/>` + "\n")
	for i, line := range lines {
		line = styled.ReplaceAllStringFunc(html.EscapeString(line), func(span string) string {
			match := styled.FindStringSubmatch(span)
			return "<tspan " + looks[match[1]] + ">" + match[2] + "</tspan>"
		})
		fmt.Fprintf(&svg, `<text x="%d" y="%d" style="white-space:pre">%s</text>`+"\n", margin, margin+14+i*lineHeight, line)
	}
	return svg.String() + "</svg>\n"
}
