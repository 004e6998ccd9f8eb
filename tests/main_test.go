// Package tests drives the built binary over HTTP, on both stores.
package tests

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"testing"

	_ "rondo/cli" // So that go test's cache knows what the binary is built from.
	"rondo/tests/servers"
)

// binary is the rondo under test. It has the race detector if the tests do, or with RONDO_TEST_RACE.
// quickBinary never has. It is for the demo's history, which would take minutes with it, and for most processes on MongoDB.
var binary, quickBinary string

func TestMain(m *testing.M) {
	// Scenarios spend much of their time waiting on other processes.
	_ = flag.Set("test.parallel", "4")
	flag.Parse()
	os.Exit(buildAndRun(m))
}

func buildAndRun(m *testing.M) int {
	dir, err := os.MkdirTemp("", "rondo-bin-")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	quickBinary, err = install(filepath.Join(dir, "quick"))
	binary = quickBinary
	info, _ := debug.ReadBuildInfo()
	if err == nil && (os.Getenv("RONDO_TEST_RACE") != "" || slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})) {
		binary, err = install(filepath.Join(dir, "race"), "-race")
	}
	if err != nil {
		fmt.Println(err)
		return 1
	}
	if os.Getenv("RONDO_TEST_MONGO_URL") == "" {
		fmt.Println("Skipping the scenarios on MongoDB and Redis; scripts/test runs them.")
	}
	defer servers.DropSpareDatabases()
	return m.Run()
}

func install(dir string, flags ...string) (string, error) {
	cmd := exec.CommandContext(context.Background(), "go", slices.Concat([]string{"install"}, flags, []string{".."})...)
	cmd.Env = append(os.Environ(), "GOBIN="+dir)
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go install: %w\n%s", err, output)
	}
	return filepath.Join(dir, "rondo"), nil
}
