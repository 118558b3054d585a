// Package pullrequests holds the tests of the pr commands, which run the real binary against a real Gitea and against
// the stand-ins for GitHub and GitLab.
//
// SCMPROJ_TEST_FORGES=all runs every test on each forge. SCMPROJ_TEST_KILLS=gitea, or another forge, gives each kill of
// pr merge a feature of its own.
package pullrequests
