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
)

// binary is the rondo under test. It has the race detector if the tests do.
var binary string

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
	args := []string{"install"}
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		args = append(args, "-race")
	}
	install := exec.CommandContext(context.Background(), "go", append(args, "..")...)
	install.Env = append(os.Environ(), "GOBIN="+dir)
	if output, err := install.CombinedOutput(); err != nil {
		fmt.Printf("go install: %v\n%s", err, output)
		return 1
	}
	binary = filepath.Join(dir, "rondo")
	if os.Getenv("RONDO_TEST_MONGO_URL") == "" {
		fmt.Println("Skipping the scenarios on MongoDB and Redis; scripts/test runs them.")
	}
	return m.Run()
}
