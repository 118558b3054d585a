package loopback

import (
	"context"
	"net"
	"sync"
)

// A listener hands each connection to a function, and closes them all when it is closed.
type listener struct {
	socket  net.Listener
	cancel  context.CancelFunc
	running sync.WaitGroup
}

func freeSocket() (net.Listener, error) { return net.Listen("tcp", "127.0.0.1:0") }

func listen(handle func(context.Context, *net.TCPConn)) (*listener, error) {
	socket, err := freeSocket()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	l := &listener{socket: socket, cancel: cancel}
	l.running.Go(func() {
		for {
			conn, err := socket.Accept()
			if err != nil {
				return
			}
			l.running.Go(func() {
				defer conn.Close()
				defer context.AfterFunc(ctx, func() { conn.Close() })()
				if tcp, ok := conn.(*net.TCPConn); ok {
					handle(ctx, tcp)
				}
			})
		}
	})
	return l, nil
}

func (l *listener) address() string { return l.socket.Addr().String() }

// Close stops the server and waits for its connections to end.
func (l *listener) Close() {
	l.socket.Close()
	l.cancel()
	l.running.Wait()
}
