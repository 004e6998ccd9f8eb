package cli

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"rondo/service"
)

func holdCommand() *cobra.Command {
	s := defaultSettings()
	var skip skipNumbers
	cmd := &cobra.Command{
		Use: "hold", Short: "Stop every renewal, retry and email until rondo release", Args: cobra.NoArgs,
		Long: "Stop every renewal, retry and email until rondo release. It may run beside a server.\n\n" +
			"After going back to a disk snapshot, run it before you start the server. It then does what rondo restore does for a backup: " +
			"no number is given out twice, and Stripe is asked for each charge before it is made.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withShop(cmd, s, func(svc *service.Service) error {
				was, err := svc.Hold(cmd.Context(), skip.count)
				if err == nil {
					_, err = fmt.Fprintln(cmd.OutOrStdout(), map[bool]string{true: "Runs were held already.", false: "Runs are held. To let them go on, run: rondo release"}[was])
				}
				return err
			})
		},
	}
	s.bindShared(cmd.Flags())
	skip.bind(cmd.Flags())
	return cmd
}

func releaseCommand() *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use: "release", Short: "Let the runs of a held or restored shop go on", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withShop(cmd, s, func(svc *service.Service) error {
				was, err := svc.Release(cmd.Context())
				if err == nil {
					_, err = fmt.Fprintln(cmd.OutOrStdout(), map[bool]string{true: "Runs are released.", false: "Runs were not held."}[was])
				}
				return err
			})
		},
	}
	s.bindShared(cmd.Flags())
	return cmd
}

// skipNumbers is a flag that may be left out.
type skipNumbers struct{ count *int64 }

func (n *skipNumbers) bind(flags *pflag.FlagSet) {
	flags.Var(n, "skip-numbers", "how many order and subscription numbers to leave out; the default is 100000, and 5 more for each subscription")
}

func (n *skipNumbers) Set(text string) error {
	const most = 50_000_000
	count, err := strconv.ParseInt(text, 10, 64)
	if err != nil || count < 0 || count > most {
		return errors.New("it takes a whole number from 0 to 50000000")
	}
	n.count = &count
	return nil
}

func (*skipNumbers) String() string { return "" }
func (*skipNumbers) Type() string   { return "count" }
