package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"rondo/resources"
	"rondo/service"
)

func inviteCommand() *cobra.Command {
	var role string
	cmd := staffLinkCommand("invite", "Add someone to the dashboard, and print the link where they choose a password",
		func(cmd *cobra.Command, svc *service.Service, email string) (string, error) {
			return svc.Invite(cmd.Context(), email, role)
		})
	cmd.Flags().StringVar(&role, "role", resources.Owner, "owner, support or read_only")
	return cmd
}

func resetPasswordCommand() *cobra.Command {
	return staffLinkCommand("reset-password", "Print a link where a member of staff chooses a new password",
		func(cmd *cobra.Command, svc *service.Service, email string) (string, error) {
			return svc.ResetLink(cmd.Context(), email)
		})
}

// staffLinkCommand is one that prints a link for an email. It may run beside a server.
func staffLinkCommand(name, about string, link func(*cobra.Command, *service.Service, string) (string, error)) *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use: name + " EMAIL", Short: about, Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withShop(cmd, s, func(svc *service.Service) error {
				path, err := link(cmd, svc, args[0])
				if err != nil {
					return err
				}
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "This link works once:\n\n  %s%s\n", cmp.Or(strings.TrimRight(s.publicURL, "/"), svc.Site.URL), path)
				return err
			})
		},
	}
	s.bindShared(cmd.Flags())
	return cmd
}
