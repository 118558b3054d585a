// Package vault is the directory that the command mirror fills: where each URL's repository lies in it, its format
// file and its lock. It runs no git. The code says vault, since git.Mirror is a temporary copy of one remote.
package vault
