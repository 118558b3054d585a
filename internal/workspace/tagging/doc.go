// Package tagging says which repositories a tag of the root takes in, and at which commits. It changes no ref of the user's.
package tagging
