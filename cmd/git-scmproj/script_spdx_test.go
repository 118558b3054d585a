package main

import (
	"regexp"
	"strings"

	spdxjson "github.com/spdx/tools-golang/json"
	"github.com/spdx/tools-golang/spdxlib"
)

func init() {
	action("valid-spdx FILE", checkSPDX)
}

// checkSPDX has SPDX's own library read and validate a document. That does not look at the ids themselves.
func checkSPDX(s script, args []string) {
	s.require(len(args) == 1)
	document, err := spdxjson.Read(strings.NewReader(s.ReadFile(args[0])))
	s.Check(err)
	s.Check(spdxlib.ValidateDocument(document))
	var ids []string
	for _, p := range document.Packages {
		ids = append(ids, string(p.PackageSPDXIdentifier))
	}
	for _, file := range document.Files {
		ids = append(ids, string(file.FileSPDXIdentifier))
	}
	seen, valid := map[string]bool{}, regexp.MustCompile(`^[A-Za-z0-9.-]+$`)
	for _, id := range ids {
		if seen[id] || !valid.MatchString(id) {
			s.Fatalf("the id %q is not valid, or not unique", id)
		}
		seen[id] = true
	}
}
