package cli

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/spf13/cobra"

	"rondo/fixtures"
	"rondo/resources/schema"
)

func demoCommand() *cobra.Command {
	s := defaultSettings()
	s.testMode, s.logLevel, s.clientID, s.clientSecret = true, "warn", "demo", schema.RandomLetters(32)
	var exit bool
	cmd := &cobra.Command{
		Use: "demo", Short: "Play a worked example in a throw-away shop, then keep serving it", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if s.data, err = os.MkdirTemp("", "rondo-demo-"); err != nil {
				return err
			}
			defer func() { _ = os.RemoveAll(s.data) }()
			if listen := cmd.Flag("listen"); s.listen == listen.DefValue && !listen.Changed && !isFree(cmd.Context(), s.listen) {
				s.listen = "127.0.0.1:0"
			}
			ctx, stop := context.WithCancel(cmd.Context())
			defer stop()
			return serve(ctx, s, cmd.OutOrStdout(), s.logger(cmd.ErrOrStderr()), func(ctx context.Context, url string) error {
				if exit {
					defer stop()
				}
				return demo(ctx, s, url, cmd.OutOrStdout(), exit)
			})
		},
	}
	s.bindListen(cmd.Flags())
	cmd.Flags().BoolVar(&exit, "exit", false, "stop after the example")
	return cmd
}

func isFree(ctx context.Context, address string) bool {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	return err == nil && listener.Close() == nil
}

func demo(ctx context.Context, s *settings, url string, out io.Writer, exit bool) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	receiver := &fixtures.Receiver{}
	endpoint := &http.Server{Handler: receiver, ReadHeaderTimeout: time.Second}
	go func() { _ = endpoint.Serve(listener) }()
	context.AfterFunc(ctx, func() { _ = endpoint.Close() })

	anonymous := &fixtures.Client{URL: url, HTTP: &http.Client{Transport: &http.Transport{}}}
	defer anonymous.HTTP.CloseIdleConnections()
	admin, err := anonymous.SignIn(ctx, fixtures.Fields{"grant_type": "client_credentials", "client_id": s.clientID, "client_secret": s.clientSecret})
	if err != nil {
		return err
	}
	if err := fixtures.PlayExample(fixtures.NewBuilder(ctx, admin), receiver, "http://"+listener.Addr().String(), out); err != nil {
		return err
	}
	farewell := "The shop is at " + url + ". Press Ctrl-C to stop it and throw it away."
	if exit {
		farewell = "The shop is gone now. Run the demo without --exit to try it."
	}
	_, err = fmt.Fprintf(out, "\nTry it yourself, as the admin client %q with the secret %s:\n\n  TOKEN=%s\n\n"+
		"  curl -g -H \"Authorization: Bearer $TOKEN\" '%s/api/order_subscriptions?include=order_subscription_items'\n\n%s\n",
		s.clientID, s.clientSecret, admin.Token, url, farewell)
	return err
}
