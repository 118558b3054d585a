// Package textdiff shows how a meta file would change, as a unified diff that git apply takes.
package textdiff
