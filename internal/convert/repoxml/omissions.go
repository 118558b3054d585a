package repoxml

import (
	"slices"
	"strings"
)

// carriedAttributes returns the attributes of an element that reach the model.
func carriedAttributes(element string) []string {
	switch element {
	case "remote":
		return []string{"name", "fetch", "revision", "review"}
	case "default":
		return []string{"remote", "revision", "upstream", "dest-branch", "sync-s"}
	case "project":
		return []string{"name", "path", "remote", "revision", "upstream", "dest-branch", "groups", "sync-s", "clone-depth"}
	case "extend-project":
		return []string{"name", "path", "dest-path", "remote", "revision", "upstream", "dest-branch", "groups", "base-rev"}
	case "remove-project":
		return []string{"name", "path", "optional", "base-rev"}
	case "submanifest":
		return []string{"name", "remote", "project", "manifest-name", "revision", "path", "groups", "default-groups"}
	case "include":
		return []string{"name", "groups", "revision"}
	default:
		return []string{"src", "dest"}
	}
}

func (r *reader) omitAttributes(e *element, component string) {
	carried := carriedAttributes(e.name)
	for _, attribute := range e.attributes {
		name := attribute.Name.Local
		if slices.Contains(carried, name) {
			continue
		}
		if why := whyNoAttribute(name); why != "" {
			r.omissions.Add(e.at, component, name+" of <"+e.name+">: "+why)
		} else {
			r.omissions.Unknown(e.at, component, name, carried)
		}
	}
}

func whyNoAttribute(name string) string {
	switch name {
	case "review":
		return "repo, too, reads it only on a <remote>"
	case "pushurl":
		return "set url.<base>.pushInsteadOf in git instead"
	case "alias":
		return "a component's remote is called origin"
	case "sync-j":
		return "use -j, or the git setting scmproj.jobs"
	case "sync-c", "sync-tags", "sync-strategy", "sync-j-max":
		return "what is fetched depends on depth and filter"
	case "force-path", "rebase":
		return "it has no counterpart"
	case "clone-depth":
		return "repo, too, reads it only on a <project>"
	}
	return ""
}

func (r *reader) omitElement(e *element, component string) {
	what := "<" + e.name + ">"
	switch e.name {
	case "repo-hooks":
		what += ": nothing runs before an upload; for a step after each checkout there is setup-command"
	case "superproject", "manifest-server":
		what += ": the snapshot holds the pins"
	case "annotation":
		what += ": a key of your own in the component's section does the same for run"
	case "notice", "contactinfo":
	default:
		r.omissions.Unknown(e.at, component, e.name, strings.Fields("project remote default include submanifest linkfile copyfile extend-project remove-project"))
		return
	}
	r.omissions.Add(e.at, component, what)
}
