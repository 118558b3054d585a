package api

import (
	"encoding/base64"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// messageIn collects the texts in the fields where the forges explain a refusal. Each may be a list or an object too.
func messageIn(body []byte) string {
	var fields map[string]any
	// A proxy's page of HTML has none.
	_ = json.Unmarshal(body, &fields)
	return strings.Join(appendTexts(nil, []any{fields["message"], fields["errors"], fields["error_description"], fields["error"]}), ": ")
}

func appendTexts(texts []string, value any) []string {
	switch value := value.(type) {
	case string:
		if value != "" {
			texts = append(texts, value)
		}
	case []any:
		for _, item := range value {
			texts = appendTexts(texts, item)
		}
	case map[string]any:
		if message, hasOne := value["message"]; hasOne {
			return appendTexts(texts, message)
		}
		for _, name := range slices.Sorted(maps.Keys(value)) {
			texts = appendTexts(texts, value[name])
		}
	}
	return texts
}

// withoutToken fits a server's words for a message. Some repeat the token that they refuse.
func withoutToken(text string, login Login) string {
	const longest = 500
	if login.Token != "" {
		basic := base64.StdEncoding.EncodeToString([]byte(login.User + ":" + login.Token))
		text = strings.NewReplacer(basic, "***", login.Token, "***").Replace(text)
	}
	text = strings.Join(strings.Fields(text), " ")
	if len(text) > longest {
		return strings.ToValidUTF8(text[:longest], "") + "..."
	}
	return text
}
