package template

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

const prefix = "SCMPROJ_"

// ownVariables steer this tool, so a project's variable of such a name stays out of the environment.
var ownVariables = []string{"SCMPROJ_ACTIVE", "SCMPROJ_CACHE"}

// Values are the templates of one component.
type Values struct {
	// variableOf maps a template's name to the environment variable that holds its value.
	variableOf map[string]string
	values     map[string]string
}

// New returns the built-in templates and the user's variables, each of which also answers to its
// name in upper case. A built-in name wins.
func New(builtIn, user map[string]string) Values {
	v := Values{variableOf: map[string]string{}, values: map[string]string{}}
	for name, value := range builtIn {
		v.variableOf[name], v.values[prefix+name] = prefix+name, value
	}
	names := slices.Sorted(maps.Keys(user))
	for i, name := range names {
		if _, taken := v.variableOf[name]; taken {
			continue
		}
		variable := prefix + strings.Map(variableLetter, name)
		if _, taken := v.values[variable]; taken || slices.Contains(ownVariables, variable) {
			variable = prefix + "value" + strconv.Itoa(i)
		}
		v.variableOf[name], v.values[variable] = variable, user[name]
	}
	for _, name := range names {
		if upper := strings.ToUpper(name); v.variableOf[upper] == "" {
			v.variableOf[upper] = v.variableOf[name]
		}
	}
	return v
}

func variableLetter(r rune) rune {
	switch {
	case r >= 'a' && r <= 'z':
		return r - 'a' + 'A'
	case r >= 'A' && r <= 'Z', r >= '0' && r <= '9':
		return r
	}
	return '_'
}

// Environment returns the values as KEY=VALUE entries.
func (v Values) Environment() []string {
	entries := make([]string, 0, len(v.values))
	for variable, value := range v.values {
		entries = append(entries, variable+"="+value)
	}
	return entries
}

// Expand fills in the templates of one argument of a program that no shell reads.
func (v Values) Expand(arg string) string {
	var out strings.Builder
	for i := 0; i < len(arg); {
		if variable, length := v.templateAt(arg, i); length > 0 {
			out.WriteString(v.values[variable])
			i += length
		} else {
			out.WriteByte(arg[i])
			i++
		}
	}
	return out.String()
}

// UsedIn returns the values that a line for the shell names, by template or by variable.
func (v Values) UsedIn(line string) (used []string) {
	for i := range len(line) {
		if variable, length := v.templateAt(line, i); length > 0 {
			used = append(used, v.values[variable])
		}
	}
	for _, variable := range slices.Sorted(maps.Keys(v.values)) {
		if strings.Contains(line, variable) {
			used = append(used, v.values[variable])
		}
	}
	return used
}

// templateAt returns the variable and the length of the template at text[i], if one is there.
// Braces after $, @ and ^ belong to the shell and to git: ${HEAD}, @{u}, HEAD^{tree}.
func (v Values) templateAt(text string, i int) (variable string, length int) {
	closer := ">"
	if text[i] == '{' && (i == 0 || !strings.Contains("$@^", text[i-1:i])) {
		closer = "}"
	} else if text[i] != '<' {
		return "", 0
	}
	name, _, closed := strings.Cut(text[i+1:], closer)
	if variable = v.variableOf[name]; !closed || variable == "" {
		return "", 0
	}
	return variable, len(name) + 2
}
