package cli

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"rondo/mongo"
	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service/audit"
	"rondo/sqlite"
	"rondo/store"
)

func verifyCommand() *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use: "verify", Short: "Check that no cycle is lost or doubled, and that money and orders match", Args: cobra.NoArgs,
		Long: "Check that no cycle is lost or doubled, and that money and orders match, and list the payments whose outcome is unknown.\n\n" +
			"It only reads, and may run beside a server. It exits with 1 if it finds a breach.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			db, err := openToRead(cmd.Context(), s)
			if err != nil {
				return err
			}
			defer func() { _ = db.Close() }()
			report, err := audit.Run(cmd.Context(), db, time.Now)
			if err != nil {
				return err
			}
			return printReport(cmd.OutOrStdout(), report)
		},
	}
	s.bindShared(cmd.Flags())
	return cmd
}

func openToRead(ctx context.Context, s *settings) (store.Store, error) {
	if s.mongoURL != "" {
		return mongo.OpenToRead(ctx, s.mongoURL)
	}
	return sqlite.OpenToRead(ctx, s.dataFile())
}

func printReport(out io.Writer, report audit.Report) error {
	say := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format+"\n", args...) }
	say("Checked %d subscriptions, %d runs and %d orders.",
		report.Checked[resources.Subscriptions.Type], report.Checked[resources.Runs.Type], report.Checked[resources.Orders.Type])
	say("Payments whose outcome is unknown: %d", len(report.Unknown))
	for _, p := range report.Unknown {
		say("  order %s: %s %s, key %s, since %s, %d calls, last %q", p.OrderNumber, p.Operation,
			money.Format(p.Amount, p.CurrencyCode), p.Key(), schema.FormatTime(p.CreatedAt), p.Calls, p.Message)
	}
	say("Breaches: %d", len(report.Breaches))
	for _, breach := range report.Breaches {
		say("  %s", breach)
	}
	if len(report.Breaches) > 0 {
		return fmt.Errorf("the database has %d breaches", len(report.Breaches))
	}
	return nil
}
