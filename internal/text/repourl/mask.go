package repourl

import (
	"slices"
	"strings"
	"unicode"
)

// hidden stands in the place of a secret.
const hidden = "***"

// Mask hides the password of every URL in text, and a token that stands where the user's name would.
// People paste passwords in without escaping them, so one may hold any character but a line's end.
func Mask(text string) string {
	if !strings.Contains(text, "@") {
		return text
	}
	var masked strings.Builder
	for {
		before, after, found := strings.Cut(text, ":/")
		masked.WriteString(before)
		if !found {
			return masked.String()
		}
		masked.WriteString(":/")
		after, isWhole := strings.CutPrefix(after, "/")
		if isWhole {
			masked.WriteString("/")
		}
		var login string
		// A URL that was typed in the place of a path has lost a slash.
		if (isWhole || endsInScheme(before)) && !isOnDrive(before, after) {
			login = findLogin(after)
		}
		masked.WriteString(maskLogin(login, isWeb(before)))
		text = after[len(login):]
	}
}

// isOnDrive is true of the two sides of file://C:/dir.
func isOnDrive(before, after string) bool {
	return strings.HasSuffix(before, "file") && len(after) > 1 && after[1] == ':'
}

// MaskAbout is Mask for what a program says about urls, and about those that it names itself. git and curl cut
// a URL at the first @ or / of its password, and then quote the pieces as if they were a host or a path.
func MaskAbout(text string, urls ...string) string {
	urls = slices.Clone(urls)
	for _, rest, found := strings.Cut(text, schemeEnd); found; _, rest, found = strings.Cut(rest, schemeEnd) {
		urls = append(urls, schemeEnd+rest)
	}
	text = Mask(text)
	for _, url := range urls {
		_, rest, _ := strings.Cut(url, schemeEnd)
		_, password, _ := strings.Cut(findLogin(rest), ":")
		if !strings.ContainsAny(password, urlMarks) {
			continue
		}
		for i := range len(password) {
			if i == 0 || strings.IndexByte(urlMarks, password[i-1]) >= 0 {
				text = strings.ReplaceAll(text, password[i:]+"@", hidden+"@")
			}
		}
		for piece := range strings.FieldsFuncSeq(password, func(r rune) bool { return strings.ContainsRune(urlMarks, r) }) {
			text = hideWord(text, piece)
		}
	}
	return text
}

// hideWord hides word where it is no part of a longer one.
func hideWord(text, word string) string {
	parts := strings.Split(text, word)
	var masked strings.Builder
	for i, part := range parts {
		switch {
		case i == 0:
		case strings.TrimRightFunc(parts[i-1], isAlphanumeric) != parts[i-1], strings.TrimLeftFunc(part, isAlphanumeric) != part:
			masked.WriteString(word)
		default:
			masked.WriteString(hidden)
		}
		masked.WriteString(part)
	}
	return masked.String()
}

// WithoutSecret returns url without the login that Mask would hide, for a file that others will read.
func WithoutSecret(url string) string {
	scheme, rest, _ := strings.Cut(url, schemeEnd)
	if login := findLogin(rest); maskLogin(login, isWeb(scheme)) != login {
		return scheme + schemeEnd + rest[len(login)+1:]
	}
	return url
}

// WithoutLogin is WithoutSecret for any login, secret or not. An SSH user is part of the address, and stays.
func WithoutLogin(url string) string {
	scheme, rest, _ := strings.Cut(url, schemeEnd)
	authority := upTo(rest, "/")
	login := authority[:max(0, strings.LastIndex(authority, "@"))]
	// The result is dialled, so an @ in the path counts only if what comes before cannot be a host and a port.
	if _, port, _ := strings.Cut(authority, ":"); login == "" && strings.Trim(port, "0123456789") != "" {
		login = findLogin(rest)
	}
	if login == "" {
		return url
	}
	if strings.Contains(strings.ToLower(scheme), "ssh") {
		user, _, _ := strings.Cut(login, ":")
		return scheme + schemeEnd + user + rest[len(login):]
	}
	return scheme + schemeEnd + rest[len(login)+1:]
}

// isWeb reports whether text ends in the scheme of a web URL.
func isWeb(text string) bool {
	end := strings.ToLower(text[max(0, len(text)-len("https")):])
	return end == "https" || strings.HasSuffix(end, "http")
}

func maskLogin(login string, isOnWeb bool) string {
	user, password, hasPassword := strings.Cut(login, ":")
	// These passwords tell a server that the name is the secret.
	isPlaceholder := hasPassword && (password == "" || password == "x-oauth-basic")
	if isOnWeb && user != "" && (isPlaceholder || looksLikeToken(user)) {
		user = hidden
	}
	if hasPassword {
		return user + ":" + hidden
	}
	return user
}

// looksLikeToken is true of a name that is too long or too random for a person's, or starts as a forge's tokens do.
func looksLikeToken(user string) bool {
	const long, shortestRandom = 20, 8
	isRandom := strings.ContainsFunc(user, unicode.IsUpper) && strings.ContainsFunc(strings.TrimRightFunc(user, unicode.IsDigit), unicode.IsDigit)
	prefixes := []string{"ghp_", "gho_", "ghs_", "ghu_", "github_pat_", "glpat-"}
	return len(user) >= long || len(user) >= shortestRandom && isRandom ||
		slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(user, prefix) })
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
