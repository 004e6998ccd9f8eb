package cli

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// progress returns what to call as more of a total is done. It draws a bar on a terminal, and else writes a line now and then.
func progress(cmd *cobra.Command, what string, total int) func(more int) {
	out := cmd.ErrOrStderr()
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		bar := progressbar.NewOptions(total, progressbar.OptionSetWriter(out), progressbar.OptionSetDescription(what),
			progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		return func(more int) { _ = bar.Add(more) }
	}
	done, shown := 0, time.Now()
	return func(more int) {
		done += more
		if more == 0 || done != total && time.Since(shown) <= 2*time.Second {
			return
		}
		shown = time.Now()
		if total < 0 {
			_, _ = fmt.Fprintf(out, "%s: %d\n", what, done)
		} else {
			_, _ = fmt.Fprintf(out, "%s: %d of %d\n", what, done, total)
		}
	}
}
