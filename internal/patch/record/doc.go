// Package record is the format of what a library and its users tell each other: small JSON documents
// with a format number. It takes each for a stranger's, and touches neither disk nor network.
package record
