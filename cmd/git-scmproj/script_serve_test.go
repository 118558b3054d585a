package main

import (
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

type scriptServers struct {
	http  *loopback.HTTPServer
	proxy *loopback.Proxy
}

func init() {
	action("serve [-auth USER:PASSWORD] [-latency DURATION] [-readonly] [-dumb] [-passwords] http|ssh", startServer)
	action("forge", startForge)
	action("proxy URL", startProxy)
	action("faults [FAULT...]", planFaults)
	check("connections COUNT", checkConnections)
	action("requests", printRequests)
}

func startServer(s script, args []string) {
	var options loopback.HTTPOptions
	var ssh loopback.SSHOptions
	var auth string
	args = s.parse(args, func(flags *flag.FlagSet) {
		flags.StringVar(&auth, "auth", "", "")
		flags.DurationVar(&options.Latency, "latency", 0, "")
		flags.BoolVar(&options.ReadOnly, "readonly", false, "")
		flags.BoolVar(&options.IsDumb, "dumb", false, "")
		flags.BoolVar(&ssh.AsksPasswords, "passwords", false, "")
	})
	s.require(len(args) == 1 && (args[0] == "http" || args[0] == "ssh"))
	if args[0] == "ssh" {
		server := s.box.ServeSSHWith(ssh)
		s.remember("SSH", server.URL)
		s.Setenv("KNOWN_HOSTS", server.KnownHosts)
		s.Setenv("AUTHORIZED_KEYS", server.AuthorizedKeys)
		s.Setenv("SSH_LOG", server.Log)
		s.Setenv("SSH_COMMAND", server.Command)
		return
	}
	options.User, options.Password, _ = strings.Cut(auth, ":")
	s.servers.http = s.box.ServeHTTP(options)
	s.remember("HTTP", s.servers.http.URL)
	s.Setenv("HTTP_ADDRESS", strings.TrimPrefix(s.servers.http.URL, "http://"))
}

func startForge(s script, args []string) {
	s.require(len(args) == 0)
	server, env := s.box.ServeForge()
	for _, entry := range env {
		name, value, _ := strings.Cut(entry, "=")
		s.Setenv(name, value)
	}
	s.remember("FORGE", server.URL()+"/"+testkit.ForgeOwner)
}

func startProxy(s script, args []string) {
	s.require(len(args) == 1)
	s.servers.proxy = s.box.Proxy(args[0])
	s.remember("PROXY", s.servers.proxy.URL)
}

func planFaults(s script, args []string) {
	s.require(s.servers.proxy != nil)
	var faults []loopback.Fault
	for _, arg := range args {
		faults = append(faults, loopback.Fault(arg))
	}
	s.Check(s.servers.proxy.Plan(faults...))
}

func checkConnections(s script, args []string) {
	s.require(len(args) == 1 && s.servers.proxy != nil)
	count := s.servers.proxy.Connections()
	s.verdict(strconv.Itoa(count) == args[0], "the proxy had %d connections", count)
}

func printRequests(s script, args []string) {
	s.require(len(args) == 0 && s.servers.http != nil)
	fmt.Fprint(s.Stdout(), joinLines(s.servers.http.TakeRequests()))
}
