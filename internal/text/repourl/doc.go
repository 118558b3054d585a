// Package repourl reads repository URLs as text: it resolves relative ones, compares them and
// hides their passwords. It touches neither the disk nor the network.
package repourl
