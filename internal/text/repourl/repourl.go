package repourl

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"
)

// IsRelative reports whether url is relative to the origin of the project that names it.
func IsRelative(url string) bool {
	return url == "." || url == ".." || strings.HasPrefix(url, "./") || strings.HasPrefix(url, "../")
}

// IsLocal reports whether url is a path or a file: URL.
func IsLocal(url string) bool {
	host, _ := split(url)
	return host == "" || strings.HasPrefix(strings.ToLower(host), "file:")
}

// IsPath reports whether url is a plain path, with no scheme and no host.
func IsPath(url string) bool {
	host, _ := split(url)
	return host == ""
}

// IsSSH reports whether git reaches url through ssh.
func IsSSH(url string) bool {
	host, location := split(url)
	if scheme, _, hasScheme := strings.Cut(host, schemeEnd); hasScheme {
		return strings.Contains(scheme, "ssh") && !strings.Contains(scheme, ":")
	}
	return host != "" && !strings.HasPrefix(location, ":")
}

// Server returns the scheme, host and port of url, without its login. It is "" for a plain path.
func Server(url string) string {
	host, _ := split(WithoutSecret(url))
	at := strings.LastIndex(host, "@") + 1
	if scheme, _, hasScheme := strings.Cut(host, schemeEnd); hasScheme && at > 0 {
		return scheme + schemeEnd + host[at:]
	}
	return host[at:]
}

// IsWithin reports whether url is on scope's server, at or below its path.
func IsWithin(url, scope string) bool {
	_, location := split(url)
	_, above := split(scope)
	return Server(url) == Server(scope) && strings.HasPrefix(location+"/", strings.TrimSuffix(above, "/")+"/")
}

// Host returns the name of url's server in lower case, however the URL is spelt.
func Host(url string) string {
	server := Server(url)
	if _, rest, hasScheme := strings.Cut(server, schemeEnd); hasScheme {
		server = rest
	}
	if port := strings.LastIndex(server, ":"); port > strings.LastIndex(server, "]") {
		server = server[:port]
	}
	return strings.ToLower(server)
}

// From makes a url that is a plain path absolute, starting at dir. Any other url stays as it is.
func From(dir, url string) string {
	if IsPath(url) && !filepath.IsAbs(url) {
		return filepath.Join(dir, url)
	}
	return url
}

// Resolve joins a relative url to base, which names a repository and so counts as a directory.
// Any other url is returned as it is.
func Resolve(base, url string) (string, error) {
	if !IsRelative(url) {
		return url, nil
	}
	if scheme, rest, _ := strings.Cut(base, schemeEnd); strings.Contains(findLogin(rest), "/") {
		// The slashes of a password are no path to climb.
		login := findLogin(rest)
		joined, err := Resolve(scheme+schemeEnd+rest[len(login)+1:], url)
		return strings.Replace(joined, schemeEnd, schemeEnd+login+"@", 1), err
	}
	host, location := split(base)
	if host == "" {
		return filepath.Join(base, url), nil
	}
	location = strings.TrimSuffix(strings.TrimRight(location, "/"), "/.git")
	joined := path.Join(strings.TrimLeft(location, "/"), url)
	if joined == ".." || strings.HasPrefix(joined, "../") {
		return "", fmt.Errorf("%s climbs above the server in %s", url, Mask(base))
	}
	if strings.HasPrefix(location, "/") || strings.Contains(host, schemeEnd) {
		joined = "/" + joined
	}
	return host + joined, nil
}

// Same reports whether two URLs plainly name one repository, whatever their scheme and login.
func Same(a, b string) bool { return a == b || Identity(a) == Identity(b) }

// Identity reduces a URL to host and path, without scheme, login or ".git".
func Identity(url string) string {
	host, location := split(url)
	if _, rest, ok := strings.Cut(host, schemeEnd); ok {
		host = rest
	}
	host = strings.TrimSuffix(host[strings.LastIndex(host, "@")+1:], ":")
	location = path.Clean("/" + filepath.ToSlash(location))
	location = strings.TrimSuffix(strings.TrimSuffix(location, ".git"), "/")
	return strings.ToLower(host) + location
}

// BaseName returns the directory that a clone of url gets by default. It holds no piece of a password.
func BaseName(url string) string {
	return path.Base("/" + strings.TrimPrefix(Identity(WithoutSecret(url)), "/"))
}

// split cuts url after "scheme://host" or scp's "host:". A plain path has no such part.
func split(url string) (host, location string) {
	if scheme, rest, ok := strings.Cut(url, schemeEnd); ok && !strings.Contains(scheme, "/") {
		authority, _, _ := strings.Cut(rest, "/")
		n := len(scheme) + len(schemeEnd) + len(authority)
		return url[:n], url[n:]
	}
	if filepath.VolumeName(url) != "" {
		return "", url
	}
	colon := strings.Index(url, ":")
	if bracket := strings.Index(url, "]:"); bracket > colon && strings.Contains(url[:colon+1], "[") {
		colon = bracket + 1
	}
	if colon <= 0 || strings.Contains(url[:colon], "/") {
		return "", url
	}
	return url[:colon+1], url[colon+1:]
}

// WithScheme spells out a path or an scp-style address as a URL.
func WithScheme(url string) string {
	switch host, location := split(url); {
	case strings.Contains(url, schemeEnd):
		return url
	case host == "":
		return "file:///" + strings.TrimPrefix(filepath.ToSlash(url), "/")
	default:
		return "ssh://" + strings.TrimSuffix(host, ":") + "/" + strings.TrimPrefix(location, "/")
	}
}

// RepositoryPath returns the path of url on its server, without the slashes around it and without ".git".
func RepositoryPath(url string) string {
	_, location := split(WithoutSecret(url))
	return strings.TrimSuffix(strings.Trim(location, "/"), ".git")
}
