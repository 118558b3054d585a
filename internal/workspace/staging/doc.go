// Package staging says which of a tree's files git add would take, in git and in Bazaar, and stages them. It changes
// nothing but what is staged. The commands stage and commit share it.
package staging
