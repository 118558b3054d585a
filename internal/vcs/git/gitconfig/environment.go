package gitconfig

import (
	"os"
	"strconv"
	"strings"
)

func fromEnvironment() (Config, error) {
	if os.Getenv("GIT_CONFIG_PARAMETERS") != "" {
		return nil, errUnsure
	}
	var config Config
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	for i := range count {
		n := strconv.Itoa(i)
		entry := Entry{canonical(os.Getenv("GIT_CONFIG_KEY_" + n)), os.Getenv("GIT_CONFIG_VALUE_" + n)}
		if entry.Key == "" || isInclude(entry) {
			return nil, errUnsure
		}
		config = append(config, entry)
	}
	return config, nil
}

// IsInEnvironment reports whether git -c, or a variable that does the same, sets a key.
func IsInEnvironment(key string) bool {
	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	for i := range count {
		if strings.EqualFold(os.Getenv("GIT_CONFIG_KEY_"+strconv.Itoa(i)), key) {
			return true
		}
	}
	given := strings.ToLower(os.Getenv("GIT_CONFIG_PARAMETERS"))
	return strings.Contains(given, "'"+key+"'") || strings.Contains(given, "'"+key+"=")
}

// Parameters spells the settings as GIT_CONFIG_PARAMETERS has them, which is how git -c hands them on.
func (c Config) Parameters() string {
	quote := func(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
	words := make([]string, len(c))
	for i, entry := range c {
		if words[i] = quote(entry.Key + "=" + entry.Value); strings.Contains(entry.Key, "=") {
			// Only git 2.31 and later read this form.
			words[i] = quote(entry.Key) + "=" + quote(entry.Value)
		}
	}
	return strings.Join(words, " ")
}
