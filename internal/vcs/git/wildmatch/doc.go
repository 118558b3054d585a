// Package wildmatch matches paths against the patterns of git's ignore files and includes, byte by
// byte as git does. It declines the rare forms that it could get wrong.
package wildmatch
