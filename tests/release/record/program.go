package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"

	"rondo/fixtures"
	"rondo/tests/release"
	"rondo/tests/servers"
)

var listening = regexp.MustCompile(`listening on (\S+)\n`)

// program is a release's binary, and the folder that it runs in.
type program struct{ binary, dir string }

// run runs a command to its end.
func (p program) run(args ...string) error {
	process, err := servers.Start(p.dir, nil, p.binary, args...)
	if err != nil {
		return err
	}
	if process.Wait() != 0 {
		return fmt.Errorf("rondo %s:\n%s", args[0], process.Output())
	}
	return nil
}

// serve serves the shop while use calls it as the admin, and then stops it cleanly.
func (p program) serve(ctx context.Context, use func(*fixtures.Builder) error, flags ...string) error {
	env := []string{"RONDO_CLIENT_ID=" + release.ClientID, "RONDO_CLIENT_SECRET=" + release.ClientSecret}
	args := append([]string{"serve", "--listen", "127.0.0.1:0", "--test-mode", "--public-url", release.PublicURL}, flags...)
	server, err := servers.Start(p.dir, env, p.binary, args...)
	if err != nil {
		return err
	}
	defer server.Kill()
	if err := server.Until(func() bool { return listening.MatchString(server.Output()) }); err != nil {
		return err
	}
	admin, err := release.Admin(ctx, listening.FindStringSubmatch(server.Output())[1])
	if err != nil {
		return err
	}
	b := fixtures.NewBuilder(ctx, admin)
	err = use(b)
	if err != nil || b.Err != nil {
		return errors.Join(err, b.Err)
	}
	if server.Stop() != 0 {
		return fmt.Errorf("rondo serve did not stop cleanly:\n%s", server.Output())
	}
	return nil
}
