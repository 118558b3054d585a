package state

import "strings"

// An ID tells a component from all others in a workspace, wherever it lies: the names of the
// subprojects above it, then its own. The outermost project's ID is empty.
type ID string

// idSeparator can be in no name.
const idSeparator = "="

// Child returns the ID of the component that this project lists under name.
func (id ID) Child(name string) ID {
	if id == "" {
		return ID(name)
	}
	return id + idSeparator + ID(name)
}

// Parent returns the ID of the project that lists this component.
func (id ID) Parent() ID { return id[:max(strings.LastIndex(string(id), idSeparator), 0)] }

// Name returns the component's own name.
func (id ID) Name() string { return string(id[strings.LastIndex(string(id), idSeparator)+1:]) }

// Within reports whether id is other, or a component somewhere below that project.
func (id ID) Within(other ID) bool {
	return other == "" || id == other || strings.HasPrefix(string(id), string(other)+idSeparator)
}
