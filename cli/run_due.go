package cli

import (
	"context"
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/tasks"
)

func runDueCommand() *cobra.Command {
	s := defaultSettings()
	var dryRun bool
	cmd := &cobra.Command{
		Use: "run-due", Short: "Run what is due, and exit", Args: cobra.NoArgs,
		Long: "Run the renewals, retries, notices and scheduled changes that are due, and exit.\n\n" +
			"It includes subscriptions whose model has automatic_runs off, and is safe beside a server.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withShop(cmd, s, func(svc *service.Service) error {
				due, err := svc.Due(cmd.Context())
				if err != nil {
					return err
				}
				if dryRun {
					return listDue(cmd, due)
				}
				runs, err := svc.RunDue(cmd.Context(), due, progress(cmd, "Running", len(due)))
				_, _ = fmt.Fprintf(cmd.OutOrStdout(), "Subscriptions due: %d. Runs: %d completed, %d failed, %d missed, %d waiting for a gateway.\n", len(due),
					runs[resources.RunCompleted], runs[resources.RunFailed], runs[resources.RunAborted], runs[resources.RunInProgress])
				return errors.Join(err, sendUnlessServed(cmd.Context(), s, svc))
			})
		},
	}
	s.bindShared(cmd.Flags())
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "only list what is due")
	return cmd
}

func listDue(cmd *cobra.Command, due []service.DueWork) error {
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 3, ' ', 0)
	for _, work := range due {
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", work.Number, work.CustomerEmail, work.Step, schema.FormatTime(work.At))
	}
	_, _ = fmt.Fprintf(table, "Subscriptions due: %d. Nothing was run.\n", len(due))
	return table.Flush()
}

// sendUnlessServed gives the webhooks their first try, unless there are workers, which would send them too.
func sendUnlessServed(ctx context.Context, s *settings, svc *service.Service) error {
	a := &app{}
	defer a.close()
	if s.mongoURL == "" && a.lockFolder(s.data) != nil {
		return nil // A server has the lock.
	}
	if s.redisURL != "" {
		redis, err := tasks.OpenRedis(ctx, s.redisURL)
		if err != nil {
			return err
		}
		if a.closers = append(a.closers, redis.Close); tasks.New(svc, redis, false, nil).HasWorkers(ctx) {
			return nil
		}
	}
	return svc.Drain(ctx, service.SendWebhooks)
}
