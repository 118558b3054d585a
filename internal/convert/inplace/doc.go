// Package inplace turns a repository's submodules into components where they stand, and back, and gives
// repo's checkouts their own history. It only reads: what it returns are journal steps that move or copy
// git directories and change the index and the settings, and that the engine runs. None of them touches
// a working file or uses the network.
package inplace
