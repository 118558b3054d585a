package repourl

import "strings"

// tokenLength is the shortest login of a web URL that is taken for an access token.
const tokenLength = 20

// Mask hides the password of every URL in text, and a token that stands where the user's name would.
func Mask(text string) string {
	if !strings.Contains(text, "@") {
		return text
	}
	var masked strings.Builder
	for {
		before, after, found := strings.Cut(text, "://")
		masked.WriteString(before)
		if !found {
			return masked.String()
		}
		masked.WriteString("://")
		authority := after
		if end := strings.IndexAny(after, "/ \t\r\n"); end >= 0 {
			authority = after[:end]
		}
		at := strings.LastIndex(authority, "@")
		if at < 0 {
			text = after
			continue
		}
		user, _, hasPassword := strings.Cut(authority[:at], ":")
		isWeb := strings.HasSuffix(before, "http") || strings.HasSuffix(before, "https")
		if isWeb && len(user) >= tokenLength {
			user = "***"
		}
		masked.WriteString(user)
		if hasPassword {
			masked.WriteString(":***")
		}
		text = after[at:]
	}
}

// WithoutSecret returns url without the login that Mask would hide, for a file that others will read.
func WithoutSecret(url string) string {
	if Mask(url) == url {
		return url
	}
	host, location := split(url)
	scheme, authority, _ := strings.Cut(host, "://")
	return scheme + "://" + authority[strings.LastIndex(authority, "@")+1:] + location
}
