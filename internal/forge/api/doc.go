// Package api talks JSON to one server, under the rules for transfers. It is the only package that sends a token,
// and it sends that nowhere but to the client's own scheme, host and port.
package api
