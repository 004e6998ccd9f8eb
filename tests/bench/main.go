// Command bench measures the built binary against the targets in docs/performance.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

// bench is one run of the benchmark.
type bench struct {
	mongoURL, redisURL string
	size, rounds       int
	dir                string
	// against is another build to compare with, if any.
	binary, against string
	// offlineRate is the renewals a second of the large offline drain, once it has run.
	offlineRate float64
}

func main() {
	b := &bench{}
	flag.StringVar(&b.mongoURL, "mongo-url", "", "MongoDB replica set, where it makes and drops databases of its own; without it, the embedded store")
	flag.StringVar(&b.redisURL, "redis-url", "", "Redis; without it, the embedded queue")
	flag.IntVar(&b.size, "size", 100_000, "renewals in the large drain; the other parts use a tenth, a fifth, half and ten times as many")
	parts := flag.String("parts", "drain,events,gateway,checkout,hook,queries,import,layouts", "which parts to run")
	flag.StringVar(&b.binary, "binary", "", "the rondo to measure; without it, one is built from this module")
	flag.StringVar(&b.against, "against", "", "another rondo, which takes turns with the first in drain, events, gateway and checkout")
	flag.IntVar(&b.rounds, "rounds", 3, "how often those four parts, hook and layouts run; their figures are medians")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := b.run(ctx, strings.Split(*parts, ","))
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(ctx context.Context, wanted []string) (err error) {
	parts := map[string]func(context.Context) error{
		"drain": b.drains, "events": b.everyEvent, "gateway": b.gatewayDrain, "checkout": b.checkout,
		"hook": b.hookDrain, "queries": b.queries, "import": b.importAndForecast, "layouts": b.layouts,
	}
	if b.size < 1000 || b.rounds < 1 || slices.ContainsFunc(wanted, func(name string) bool { return parts[name] == nil }) {
		return fmt.Errorf("--size must be at least 1000, --rounds at least 1, and --parts a list of drain, events, gateway, checkout, hook, queries, import and layouts")
	}
	if err := errors.Join(locate(&b.binary), locate(&b.against)); err != nil {
		return err
	}
	if b.dir, err = os.MkdirTemp("", "rondo-bench-"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.dir) }()
	if b.binary == "" {
		b.binary = filepath.Join(b.dir, "rondo")
		if output, err := exec.CommandContext(ctx, "go", "build", "-o", b.binary, "rondo").CombinedOutput(); err != nil {
			return fmt.Errorf("go build: %w\n%s", err, output)
		}
	}
	fmt.Printf("%d cores, %s\n", runtime.NumCPU(), map[bool]string{true: "the embedded store", false: "MongoDB"}[b.mongoURL == ""])
	for _, name := range wanted {
		if err := parts[name](ctx); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// locate makes a program's path absolute, as servers run in a folder of their own.
func locate(program *string) (err error) {
	if *program == "" {
		return nil
	}
	*program, err = filepath.Abs(*program)
	if err == nil {
		_, err = exec.LookPath(*program)
	}
	return err
}

func report(what, format string, args ...any) {
	fmt.Printf("%-58s %s\n", what, fmt.Sprintf(format, args...))
}

func judge(met bool) string {
	if met {
		return "met"
	}
	return "MISSED"
}

// timings is how long something took, each time.
type timings []time.Duration

func (t timings) at(percentile int) time.Duration {
	if len(t) == 0 {
		return 0
	}
	slices.Sort(t)
	return t[(len(t)*percentile+99)/100-1].Round(10 * time.Microsecond)
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
