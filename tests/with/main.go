// Command with runs another command beside a MongoDB replica set and a Redis of
// its own. It names them in RONDO_TEST_MONGO_URL and RONDO_TEST_REDIS_URL, and
// starts only those that are not named there already. With RONDO_TEST_NO_MONGOD it starts no MongoDB.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"rondo/tests/servers"
)

func main() {
	parent := flag.String("in", "", "folder to keep the servers' data under; the default is the temporary one")
	flag.Parse()
	if err := run(*parent, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(parent string, command []string) error {
	if len(command) == 0 {
		return errors.New("usage: go run ./tests/with COMMAND [ARGUMENT...]")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	dir, err := os.MkdirTemp(parent, "rondo-servers-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Environ(), os.Stdin, os.Stdout, os.Stderr
	for variable, start := range map[string]func() (*servers.Server, error){
		"RONDO_TEST_MONGO_URL": func() (*servers.Server, error) { return servers.StartMongo(dir, true) },
		"RONDO_TEST_REDIS_URL": func() (*servers.Server, error) { return servers.StartRedis(dir) },
	} {
		if os.Getenv(variable) != "" || variable == "RONDO_TEST_MONGO_URL" && servers.NoMongod() {
			continue
		}
		server, err := start()
		if err != nil {
			return err
		}
		defer end(server)
		cmd.Env = append(cmd.Env, variable+"="+server.URL)
	}
	return cmd.Run()
}

// end kills a server. If it has died by itself, its last words say why every test has failed since.
func end(server *servers.Server) {
	if output := server.Output(); server.Ended() {
		fmt.Fprintf(os.Stderr, "The server at %s has died:\n%s\n", server.Address(), output[max(len(output)-4000, 0):])
	}
	server.Kill()
}
