// Command record writes the folder of a release, from that release's own binary and source.
// It needs a MongoDB, so run it from the root of the checkout as
//
//	go run ./tests/with go run ./tests/release/record BINARY SOURCE tests/testdata/releases/NAME
//
// The tests then hold every later checkout to that folder too.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"rondo/tests/release"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(args []string) error {
	mongoURL := os.Getenv("RONDO_TEST_MONGO_URL")
	if len(args) != 3 || mongoURL == "" {
		return errors.New("usage: go run ./tests/with go run ./tests/release/record BINARY SOURCE FOLDER")
	}
	forgetSettings()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	binary, err := filepath.Abs(args[0])
	if err != nil {
		return err
	}
	folder, err := filepath.Abs(args[2])
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "rondo-record-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	if err := os.Mkdir(folder, 0o755); err != nil {
		return fmt.Errorf("a release is recorded once, into a new folder: %w", err)
	}

	r := recorder{program: program{binary: binary, dir: scratch}, source: args[1], mongoURL: mongoURL, folder: release.Folder(folder)}
	for _, step := range []func(context.Context) error{r.shop, r.records, r.stores, r.future, r.surface, r.goAPI} {
		if err := step(ctx); err != nil {
			return errors.Join(err, os.RemoveAll(folder))
		}
	}
	return nil
}

// forgetSettings keeps a variable such as RONDO_MONGO_URL from sending the story to a real shop.
func forgetSettings() {
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		if strings.HasPrefix(name, "RONDO_") {
			_ = os.Unsetenv(name) // It fails only on a name that could not have been set.
		}
	}
}
