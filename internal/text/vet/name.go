package vet

import (
	"errors"
	"fmt"
	"strings"
)

// Name checks the name of a component.
func Name(name string) error {
	if name == "" {
		return errors.New("the name is empty")
	}
	if err := Argument("name", name); err != nil {
		return err
	}
	if at := strings.IndexAny(name, `="[]`); at >= 0 {
		return fmt.Errorf("the name %s holds %q, which a name cannot", Quote(name), name[at])
	}
	if name != strings.TrimSpace(name) {
		return fmt.Errorf("the name %s starts or ends with a space", Quote(name))
	}
	return nil
}

// UsableName replaces the characters that a name in project.cfg cannot hold.
func UsableName(name string) string {
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`="[]`, r) {
			return '_'
		}
		return r
	}, strings.TrimSpace(name))
	if rest, dashed := strings.CutPrefix(name, "-"); dashed {
		return "_" + rest
	}
	return name
}
