package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"rondo/service"
)

func rotateSigningKeyCommand() *cobra.Command {
	s := defaultSettings()
	var hours int64
	cmd := &cobra.Command{
		Use: "rotate-signing-key", Short: "Replace the key that signs access tokens", Args: cobra.NoArgs,
		Long: "Replace the key that signs access tokens. It may run beside a server, which needs no restart.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if hours < 0 || hours > 720 {
				return errors.New("--overlap-hours must be from 0 to 720")
			}
			return withShop(cmd, s, func(svc *service.Service) error {
				if err := svc.Auth.RotateSigningKey(cmd.Context(), hours); err != nil {
					return err
				}
				old := "have stopped working"
				if hours > 0 {
					old = fmt.Sprintf("work until they expire, for up to %d h", hours)
				}
				_, err := fmt.Fprintf(cmd.OutOrStdout(), "New tokens are signed with a new key. Those of the old key %s.\n", old)
				return err
			})
		},
	}
	s.bindShared(cmd.Flags())
	cmd.Flags().Int64Var(&hours, "overlap-hours", 4, "how long tokens of the old key still work; none lives longer than 4. Give 0 if the key has leaked")
	return cmd
}
