package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/spf13/cobra"

	"rondo/fixtures"
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/access"
)

func demoCommand() *cobra.Command {
	s := defaultSettings()
	s.testMode, s.logLevel, s.clientID, s.clientSecret = true, "warn", "demo", schema.RandomLetters(32)
	var exit bool
	cmd := &cobra.Command{
		Use: "demo", Short: "Play a worked example and some months of history in a throw-away shop, then keep serving it", Args: cobra.NoArgs,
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
			return serve(ctx, s, cmd.OutOrStdout(), s.logger(cmd.ErrOrStderr()), func(ctx context.Context, svc *service.Service, url string) error {
				if exit {
					defer stop()
				}
				return demo(ctx, s, svc, url, cmd.OutOrStdout(), exit)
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

func demo(ctx context.Context, s *settings, svc *service.Service, url string, out io.Writer, exit bool) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	receiver, outside, outsideURL := &fixtures.Receiver{}, http.NewServeMux(), "http://"+listener.Addr().String()
	outside.Handle("/webhook", receiver)
	outside.HandleFunc("/bank/", fixtures.Bank)
	outside.HandleFunc("/bank/refund", fixtures.BankRefund)
	endpoint := &http.Server{Handler: outside, ReadHeaderTimeout: time.Second}
	go func() { _ = endpoint.Serve(listener) }()
	context.AfterFunc(ctx, func() { _ = endpoint.Close() })

	anonymous := &fixtures.Client{URL: url, HTTP: &http.Client{Transport: &http.Transport{}}}
	defer anonymous.HTTP.CloseIdleConnections()
	grant := fixtures.Fields{"grant_type": "client_credentials", "client_id": s.clientID, "client_secret": s.clientSecret}
	admin, err := anonymous.SignIn(ctx, grant)
	if err != nil {
		return err
	}
	builder := fixtures.NewBuilder(ctx, admin)
	if err := fixtures.PlayExample(builder, receiver, outsideURL+"/webhook", out); err != nil {
		return err
	}
	if exit {
		_, err = fmt.Fprintln(out, "\nThe shop is gone now. Run the demo without --exit to try it, with its dashboard and its portal.")
		return err
	}

	_, _ = fmt.Fprintln(out, "\nNow the shop lives through the nine months up to today, with sign-ups, renewals, pauses and failed payments…")
	history := &fixtures.History{Builder: builder, Grant: grant, BankURL: outsideURL + "/bank", Today: time.Now()}
	customerID, err := history.Play()
	if err != nil {
		return err
	}
	channel, channelErr := history.OpenStorefront()
	checkout, signup := history.Hire(), url+resources.SignupPath+builder.One("/api/skus?filter[q][code_eq]=HOUSE").ID
	picturesErr := drawProducts(ctx, svc, builder.Get("/api/skus?page[size]=25").Data)
	dashboard, dashboardErr := svc.OpeningLink(ctx, "", s.clientID)
	portal, err := svc.OpeningLink(ctx, customerID, "")
	if err := errors.Join(channelErr, builder.Err, picturesErr, dashboardErr, err); err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "\nTry the API, as the admin client %q with the secret %s:\n\n  TOKEN=%s\n\n"+
		"  curl -g -H \"Authorization: Bearer $TOKEN\" '%s/api/order_subscriptions?include=order_subscription_items'\n\n"+
		"Or open these. Each link works once.\n\n  The dashboard:        %[4]s%s\n  A customer's portal:  %[4]s%[6]s\n\n"+
		"Buy something as a customer would:\n\n  A signup link:        %[8]s\n  A plan that waits:    %[9]s\n\n"+
		"To try a storefront, run `npm start` in docs/storefront of Rondo's source, and open:\n\n  http://127.0.0.1:5173/?rondo=%[4]s&client_id=%[7]s\n\n"+
		"The shop is at %[4]s. Press Ctrl-C to stop it and throw it away.\n", s.clientID, s.clientSecret, admin.Token, url, dashboard, portal, channel, signup, checkout)
	return err
}

// drawProducts uploads a picture for each SKU, which the API has no route for.
func drawProducts(ctx context.Context, svc *service.Service, skus []*fixtures.Resource) error {
	for n, sku := range skus {
		file := fixtures.Picture(n)
		product := service.Product{SKU: service.Edit{Kind: resources.SKUs, ID: sku.ID}, Picture: io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), Origin: svc.Site.URL}
		if _, err := svc.SaveProduct(ctx, access.System, product); err != nil {
			return err
		}
	}
	return nil
}
