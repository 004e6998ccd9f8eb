// Package cli holds the commands, their settings, and the wiring of the other packages.
package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// softMemoryLimit is where the collector starts to work harder. It leaves the rest of 256 MiB
// to the program's code and to SQLite, which Go does not count.
const softMemoryLimit = 120 << 20

// limitMemory has the collector work harder as the heap nears some bytes, unless GOMEMLIMIT says otherwise.
func limitMemory(bytes int64) {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(bytes)
	}
}

// Run runs a command and returns the exit code.
func Run(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.

	runtime.MemProfileRate = 4 << 20 // Go's default samples so often that it costs a hundredth of a renewal.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200) // The heap is small and turns over fast.
	}

	limitMemory(softMemoryLimit)
	root := &cobra.Command{
		Use:   "rondo",
		Short: "Rondo turns placed orders into subscriptions, and places each renewal once and on time.",
		Long: "Rondo turns placed orders into subscriptions, and places each renewal once and on time.\n\n" +
			"Every flag has a variable: --mongo-url is RONDO_MONGO_URL. Start with: rondo demo",
		SilenceUsage: true, SilenceErrors: true,
		CompletionOptions: cobra.CompletionOptions{HiddenDefaultCmd: true},
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return readVariables(cmd.Flags()) },
	}
	root.AddCommand(serveCommand(), workCommand(), demoCommand(), verifyCommand(), runDueCommand(),
		importCommand(), exportCommand(), backupCommand(), restoreCommand(), holdCommand(), releaseCommand(), forecastCommand(), rotateSigningKeyCommand(),
		inviteCommand(), resetPasswordCommand(), phrasesCommand())
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if err := root.ExecuteContext(ctx); err != nil {
		_, _ = fmt.Fprintln(stderr, "rondo:", err)
		return 1
	}
	return 0
}

// readVariables gives each flag that was not set the value of its variable.
func readVariables(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		name := "RONDO_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(name); value != "" && !flag.Changed && flag.Value.Set(value) != nil {
			err = fmt.Errorf("%s must be a %s", name, flag.Value.Type())
		}
	})
	return err
}
