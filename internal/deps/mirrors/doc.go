// Package mirrors lets a command read the tags and files of many repositories without checking them
// out. It goes through the cache, and fetches each repository once at most.
package mirrors
