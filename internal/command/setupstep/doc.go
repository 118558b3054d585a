// Package setupstep lists the steps that the key setup-command gives, and knows which are due and which the user has
// trusted. It writes only its own notes, and the user's trust outside every workspace. It takes none of the
// workspace's locks, so that a step may run one of our commands.
package setupstep
