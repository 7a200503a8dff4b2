package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"lsem/grammar/source"
	"lsem/internal/app/playground"
)

const (
	loopback       = "127.0.0.1"
	defaultAddress = loopback + ":8006"
)

// checkServer also completes the address. With no host, it is the loopback one, and never all of them.
func (c *command) checkServer(flags *pflag.FlagSet) error {
	if len(c.operands) > 0 {
		return errors.New("--serve takes no file, and its address comes after =, as in --serve=" + defaultAddress)
	}
	address := c.serve
	if !strings.Contains(address, ":") {
		address = ":" + address
	}
	host, port, _ := net.SplitHostPort(address)
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return fmt.Errorf("--serve takes PORT or HOST:PORT, not %q", c.serve)
	}
	c.serve = net.JoinHostPort(cmp.Or(host, loopback), port)
	return onlyFlags(flags, "serve", []string{"max-steps", "max-memory", "timeout"})
}

// runServer is --serve. An interruption is its normal end.
func (s *session) runServer(ctx context.Context, c *command, out io.Writer) error {
	listener, err := net.Listen("tcp", c.serve)
	if err != nil {
		return cannotListen(c.serve, err)
	}
	defer listener.Close()
	address := *listener.Addr().(*net.TCPAddr)
	public := !address.IP.IsLoopback()
	if address.IP.IsUnspecified() {
		address.IP = net.ParseIP(loopback)
	}
	if _, err := fmt.Fprintf(out, "http://%s/\n", &address); err != nil {
		return err
	}
	if public {
		s.tell(source.Diagnostics{{Warning: true, Message: "whoever can reach " + c.serve + " can run programs on this machine, within the limits"}})
	}
	if s.terminal {
		fmt.Fprintln(s.stderr, "Open this address in a browser. Ctrl-C stops the server.")
	}
	name, _, _ := net.SplitHostPort(c.serve)
	return playground.Serve(ctx, listener, playground.Options{Name: name, Limits: c.Limits, Timeout: c.Timeout})
}

func cannotListen(address string, err error) error {
	const inUseOnWindows = syscall.Errno(10048)
	if errors.Is(err, syscall.EADDRINUSE) || runtime.GOOS == "windows" && errors.Is(err, inUseOnWindows) {
		return fmt.Errorf("%s is in use, perhaps by another lsem --serve; --serve=0 picks a free port", address)
	}
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return fmt.Errorf("cannot listen on %s: %w", address, err)
}
