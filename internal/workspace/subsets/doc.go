// Package subsets says which components a list of subsets chooses. It reads nothing.
package subsets
