package bzr

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-ini/ini"
)

// A locationRule is a section of the user's locations.conf that speaks of a branch.
type locationRule struct {
	section *ini.Section
	// below leads from the section's directory down to the branch.
	below []string
}

// locationSetting returns what locations.conf sets for the branch in dir, or "". To Breezy that beats the branch's own file.
func locationSetting(dir, key string) (string, error) {
	file, err := loadConfig(filepath.Join(filepath.Dir(userConfig()), "locations.conf"))
	if file == nil {
		return "", err
	}
	parts := strings.Split(strings.Trim(filepath.ToSlash(dir), "/"), "/")
	var rules []locationRule
	for _, section := range file.Sections() {
		name := strings.Trim(section.Name(), `"'`)
		if strings.HasPrefix(name, "file://") {
			name = filepath.ToSlash(absoluteLocation(dir, name))
		}
		patterns := strings.Split(strings.Trim(name, "/"), "/")
		if filepath.IsAbs(name) && len(patterns) <= len(parts) && slices.EqualFunc(patterns, parts[:len(patterns)], matchesPart) {
			rules = append(rules, locationRule{section, parts[len(patterns):]})
		}
	}
	slices.SortFunc(rules, func(a, b locationRule) int {
		return cmp.Or(len(a.below)-len(b.below), strings.Compare(b.section.Name(), a.section.Name()))
	})
	for _, rule := range rules {
		if ignores, _ := rule.section.Key("ignore_parents").Bool(); ignores {
			// Breezy stops before that section, and not after it.
			break
		}
		if value := rule.value(key, parts[len(parts)-1]); value != "" {
			return value, nil
		}
	}
	return "", nil
}

func matchesPart(pattern, part string) bool {
	matches, _ := path.Match(pattern, part)
	return matches || pattern == part
}

func (r locationRule) value(key, branchName string) string {
	own := r.section.KeysHash()
	below := strings.Join(r.below, "/")
	if own[key] != "" && own[key+":policy"] == "appendpath" && below != "" {
		own[key] = strings.TrimSuffix(own[key], "/") + "/" + below
	}
	return strings.NewReplacer("{relpath}", below, "{basename}", strings.TrimPrefix(path.Base("/"+below), "/"), "{branchname}", branchName).Replace(own[key])
}
