// Package forgetest sets the scene for tests of a forge's client against its stand-in. Its own tests hold the
// clients for GitHub and GitLab to what package forge promises of both.
package forgetest
