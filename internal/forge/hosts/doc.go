// Package hosts says which forge a repository's URL is on, and which token is for that. Only the user's git settings
// and variables decide either: a project's files have no say.
package hosts
