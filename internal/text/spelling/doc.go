// Package spelling finds the word that a user most likely meant.
package spelling
