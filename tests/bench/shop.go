package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"

	"rondo/fixtures"
	"rondo/tests/servers"
)

var lines = []fixtures.Line{
	{Code: "COFFEE", Name: "Coffee, 500 g", Quantity: 2, Cents: 1500, Frequency: "monthly"},
	{Code: "FILTERS", Name: "Filters, pack of 100", Quantity: 1, Cents: 450, Frequency: "monthly"},
}

// setup is what a shop runs, how it is paid, and what its one webhook is sent.
type setup struct {
	program, topic string
	byCard, hooked bool
}

const onPlacing = "orders.place"

// shop is a live installation of its own, with one server.
type shop struct {
	*bench
	*fixtures.Builder
	place
	setup
	market    fixtures.Market
	endpoints *endpoints
	// template is the subscription, made through the API, that the others are copies of.
	template string
	seeded   []seeded

	secret string
	server *servers.Process
}

// openShop leaves the server stopped. Call close even after an error.
func (b *bench) openShop(ctx context.Context, how setup) (*shop, error) {
	s := &shop{bench: b, setup: how, place: b.newPlace(), endpoints: newEndpoints()}
	if err := s.start(ctx); err != nil {
		return s, err
	}
	s.market = s.OpenMarket("us", "USD")
	shipping := s.Create("shipping_methods", fixtures.Fields{"name": "Post", "price_amount_cents": 500})
	s.Update(s.market.Market, fixtures.Fields{"tax_rates": fixtures.Fields{"US-CA": "0.0825"}, "default_shipping_method": shipping})
	for _, line := range lines {
		s.Sell(s.market, line)
		s.Create("stock_items", fixtures.Fields{"sku_code": line.Code, "quantity": 1_000_000_000})
	}
	if s.byCard {
		s.TakeCards(&s.market, s.endpoints.URL)
	}
	if s.hooked {
		s.Update(s.market.Model, fixtures.Fields{"before_run_url": s.endpoints.URL + "/hook"})
	}
	order := s.Update(s.Cart(s.market, "first@example.com", lines...), fixtures.Fields{"_place": true, "_create_subscriptions": true})
	s.template = s.One(order.Path() + "/order_subscriptions").ID
	s.Create("webhooks", fixtures.Fields{"topic": s.topic, "callback_url": s.endpoints.URL + "/webhook"})
	s.server.Stop()
	return s, s.Err
}

func (s *shop) flags() []string {
	return []string{"--data", s.folder, "--mongo-url", s.place.mongoURL, "--redis-url", s.redisURL, "--allow-private-urls"}
}

func (s *shop) start(ctx context.Context) (err error) {
	s.secret = rand.Text()
	s.server, err = servers.Start(s.dir, []string{"RONDO_CLIENT_ID=bench", "RONDO_CLIENT_SECRET=" + s.secret}, s.program,
		append([]string{"serve", "--listen", "127.0.0.1:0"}, s.flags()...)...)
	if err != nil {
		return err
	}
	var match []string
	listening := regexp.MustCompile(`listening on (\S+)\n`)
	if err := s.server.Until(func() bool { match = listening.FindStringSubmatch(s.server.Output()); return match != nil }); err != nil {
		return err
	}
	anonymous := &fixtures.Client{URL: match[1], HTTP: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}}}
	admin, err := anonymous.SignIn(ctx, fixtures.Fields{"grant_type": "client_credentials", "client_id": "bench", "client_secret": s.secret})
	s.Builder = fixtures.NewBuilder(ctx, admin)
	return err
}

func (s *shop) close() {
	if s.server != nil {
		s.server.Kill()
	}
	s.endpoints.Close()
	s.remove()
}

// timed makes one request, which must succeed.
func (s *shop) timed(ctx context.Context, method, path string, body any) (time.Duration, error) {
	began := time.Now()
	_, err := s.Client.Call(ctx, method, path, body)
	return time.Since(began), err
}

// peakMiB is the most memory that a running process has held. It needs Linux.
func peakMiB(process *servers.Process) (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.PID()))
	match := regexp.MustCompile(`VmHWM:\s+(\d+)`).FindSubmatch(status)
	if match == nil {
		return 0, errors.Join(err, errors.New("cannot read the server's memory"))
	}
	kib, err := strconv.ParseFloat(string(match[1]), 64)
	return kib / 1024, err
}

// cpu is the processor time that the server has used. It needs Linux.
func (s *shop) cpu() (time.Duration, error) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.server.PID()))
	if err != nil {
		return 0, err
	}
	const userTicks, tick = 11, 10 * time.Millisecond
	var user, system time.Duration
	_, rest, _ := strings.Cut(string(stat), ") ")
	_, err = fmt.Sscan(strings.Join(strings.Fields(rest)[userTicks:], " "), &user, &system)
	return (user + system) * tick, err
}
