package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"rondo/handlers"
	"rondo/service"
)

func serveCommand() *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use: "serve", Short: "Run the API and the workers", Args: cobra.NoArgs,
		Long: "Run the API and the workers. On an empty shop it prints a link where the owner chooses a password.\n\nRONDO_CLIENT_ID and RONDO_CLIENT_SECRET name an admin client. " +
			"Without them the first start makes one and prints it once.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := s.check(); err != nil {
				return err
			}
			return serve(cmd.Context(), s, cmd.OutOrStdout(), s.logger(cmd.ErrOrStderr()), func(ctx context.Context, svc *service.Service, url string) error {
				return greet(ctx, svc, url, cmd.OutOrStdout())
			})
		},
	}
	s.bindService(cmd.Flags())
	s.bindAPI(cmd.Flags())
	return cmd
}

// greet says where the server is, and how the owner of an empty shop gets in.
func greet(ctx context.Context, svc *service.Service, url string, out io.Writer) error {
	path, err := svc.FirstRunLink(ctx)
	if err != nil {
		return err
	}
	text := "Rondo is listening on " + url + "\nThe dashboard is at " + svc.Site.URL + "/admin\n"
	if path != "" {
		text += "\nOpen this link to set up your shop. It works once, within 24 hours:\n\n  " + svc.Site.URL + path + "\n\n"
	}
	_, err = io.WriteString(out, text)
	return err
}

func workCommand() *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use: "work", Short: "Run only the workers, on MongoDB and Redis", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if s.mongoURL == "" || s.redisURL == "" {
				return errors.New("work needs --mongo-url and --redis-url; on the embedded store, serve runs the workers itself")
			}
			if err := s.check(); err != nil {
				return err
			}
			log := s.logger(cmd.ErrOrStderr())
			a, err := openApp(cmd.Context(), s, s.publicURL, log)
			if err != nil {
				return err
			}
			defer a.close()
			_, _ = fmt.Fprintln(cmd.OutOrStdout(), "Rondo is working")
			group, ctx := errgroup.WithContext(cmd.Context())
			monitor(ctx, group, s, a.httpConfig(s, log))
			group.Go(func() error { return a.runner.Run(ctx) })
			return group.Wait()
		},
	}
	s.bindService(cmd.Flags())
	return cmd
}

// serve runs until ctx ends or started fails, then finishes the requests and the work in hand.
func serve(ctx context.Context, s *settings, out io.Writer, log *slog.Logger, started func(ctx context.Context, svc *service.Service, url string) error) error {
	if s.noWorkers && (s.mongoURL == "" || s.redisURL == "") {
		log.Warn("nothing will renew: with --no-workers, only rondo work does that, and it needs --mongo-url and --redis-url")
	}
	listener, url, err := listen(ctx, s)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }()
	a, err := openApp(ctx, s, cmp.Or(s.publicURL, url), log)
	if err != nil {
		return err
	}
	defer a.close()
	admin, err := a.service.EnsureAdmin(ctx, s.clientID, s.clientSecret)
	if err != nil {
		return err
	}
	if admin != nil {
		_, _ = fmt.Fprintf(out, "Made an admin client for the API. Keep its secret, which is shown only this once:\n\n"+
			"  RONDO_CLIENT_ID=%s\n  RONDO_CLIENT_SECRET=%s\n\n", admin.ClientID, admin.Secret)
	}

	config := a.httpConfig(s, log)
	// The workers outlast the requests, since a request that sets the clock waits for them.
	working, stopWorking := context.WithCancel(context.WithoutCancel(ctx))
	defer stopWorking()
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return a.runner.Run(working) })
	group.Go(func() error {
		defer stopWorking()
		return serveHTTP(ctx, listener, handlers.New(config), config)
	})
	monitor(ctx, group, s, config)
	group.Go(func() error { return started(ctx, a.service, url) })
	return group.Wait()
}
