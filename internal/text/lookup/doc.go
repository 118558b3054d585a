// Package lookup indexes a list, for a loop that would otherwise search all of it each time round. It touches nothing.
package lookup
