package meta

import (
	"maps"
	"slices"
	"strings"
)

// SetupCommandKey gives a line for the shell that is to run after a checkout. It stays a variable, which "run" can use.
const SetupCommandKey = "setup-command"

// SetupCommand returns that of [project], or "". It is for the project alone, and no component's SetupCommand.
func (p *Project) SetupCommand() string { return variable(p.Variables, SetupCommandKey) }

// setupCommandIn returns the command, as it is written, of the first v1 scope that has one.
func setupCommandIn(scopes ...scope) string {
	for _, settings := range scopes {
		for _, key := range slices.Sorted(maps.Keys(settings)) {
			if strings.EqualFold(key, SetupCommandKey) {
				return settings[key].Value
			}
		}
	}
	return ""
}

// withSetupCommand returns a copy of variables whose only setup command is this one, if any.
func withSetupCommand(variables map[string]string, command string) map[string]string {
	changed := map[string]string{}
	for key, value := range variables {
		if !strings.EqualFold(key, SetupCommandKey) {
			changed[key] = value
		}
	}
	if command != "" {
		changed[SetupCommandKey] = command
	}
	return changed
}
