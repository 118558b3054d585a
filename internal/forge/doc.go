// Package forge says what the tool needs of a server with pull requests. It holds types and addresses, and uses no
// network. Packages gitea, github and gitlab implement it on package api, and hosts finds the one for a URL.
package forge
