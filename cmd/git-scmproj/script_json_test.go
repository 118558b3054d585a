package main

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
)

func init() {
	check("json PATH [VALUE | FIELD=VALUE...]", checkJSON)
}

// checkJSON looks into the last command's standard output.
func checkJSON(s script, args []string) {
	s.require(len(args) > 0)
	var document any
	if err := json.Unmarshal([]byte(s.ReadFile("stdout")), &document); err != nil {
		s.Fatalf("standard output is not one JSON document: %v", err)
	}
	value, found := lookUpJSON(document, args[0])
	if !found || len(args) == 1 {
		s.verdict(found, "%s is %s", args[0], showJSON(value))
		return
	}
	if _, isObject := value.(map[string]any); !isObject {
		s.require(len(args) == 2)
		s.verdict(showJSON(value) == args[1], "%s is %s", args[0], showJSON(value))
		return
	}
	for _, condition := range args[1:] {
		s.verdict(meetsJSON(value, condition), "%s: %s is %s", condition, args[0], showJSON(value))
	}
}

// lookUpJSON follows a path such as components[name=engine].state, components[0].name or components.#.
func lookUpJSON(value any, path string) (any, bool) {
	path = strings.TrimPrefix(path, ".")
	if path == "" {
		return value, true
	}
	list, isList := value.([]any)
	if path == "#" {
		return len(list), isList
	}
	if selector, ok := strings.CutPrefix(path, "["); ok {
		selector, rest, _ := strings.Cut(selector, "]")
		i, err := strconv.Atoi(selector)
		if err != nil {
			i = slices.IndexFunc(list, func(item any) bool { return meetsJSON(item, selector) })
		}
		if i < 0 || i >= len(list) {
			return nil, false
		}
		return lookUpJSON(list[i], rest)
	}
	end := strings.IndexAny(path+".", ".[")
	object, _ := value.(map[string]any)
	field, found := object[path[:end]]
	if !found {
		return nil, false
	}
	return lookUpJSON(field, path[end:])
}

func meetsJSON(value any, condition string) bool {
	path, want, _ := strings.Cut(condition, "=")
	field, found := lookUpJSON(value, path)
	return found && showJSON(field) == want
}

// showJSON gives a string without its quotes, and anything else as compact JSON.
func showJSON(value any) string {
	if text, ok := value.(string); ok {
		return text
	}
	text, err := json.Marshal(value)
	if err != nil {
		return err.Error()
	}
	return string(text)
}
