package random

import (
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"time"

	"pgregory.net/rapid"

	"rondo/fixtures"
	"rondo/tests/servers"
)

type (
	fields   = fixtures.Fields
	resource = fixtures.Resource
)

const (
	email        = "ada@example.com"
	password     = "correct horse"
	adminID      = "admin-client"
	adminSecret  = "admin-secret-0123456789"
	openingStock = 400
)

// shop is a running server with its catalogue, its bank and its one customer.
type shop struct {
	t *rapid.T
	settings
	bank               *bank
	bankURL            string
	hook               *hook
	gateway            *resource
	merchant, customer *fixtures.Builder
	branch             *fixtures.Builder
	market             fixtures.Market
	plans              map[plan]*resource
	stock              map[string]*resource
	now                time.Time

	dir    string
	store  []string
	server *servers.Process
}

func openShop(t *rapid.T, chosen settings, store []string) *shop {
	s := &shop{
		t: t, settings: chosen, store: store, bank: newBank(chosen), hook: &hook{},
		plans: map[plan]*resource{}, stock: map[string]*resource{},
	}
	s.makeFolder()
	anonymous := &fixtures.Client{URL: s.serve(), HTTP: http.DefaultClient}
	s.merchant = s.signIn(anonymous, fields{"grant_type": "client_credentials", "client_id": adminID, "client_secret": adminSecret})
	s.setClock(time.Date(2027, 3, 1, 9, 0, 0, 0, time.UTC))
	s.openMarket()
	s.fillCatalogue()
	s.branch = s.openBranch(anonymous)
	s.merchant.Create("customers", fields{"email": email, "password": password})
	storefront := s.merchant.Create("applications", fields{"name": "Storefront", "kind": "sales_channel"})
	s.customer = s.signIn(anonymous, fields{
		"grant_type": "password", "client_id": storefront.Text("client_id"), "scope": "market:code:us", "username": email, "password": password,
	})
	return s
}

func (s *shop) must(err error) {
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *shop) start(args ...string) *servers.Process {
	p, err := servers.Start(s.dir, []string{"RONDO_CLIENT_ID=" + adminID, "RONDO_CLIENT_SECRET=" + adminSecret, "RONDO_QUERY_TIMEOUT=90s"}, binary, append(args, s.store...)...)
	s.must(err)
	s.t.Cleanup(p.Kill)
	return p
}

var listening = regexp.MustCompile(`listening on (\S+)\n`)

func (s *shop) makeFolder() {
	dir, err := os.MkdirTemp("", "rondo-shop-")
	s.must(err)
	s.t.Cleanup(func() { _ = os.RemoveAll(dir) })
	s.dir = dir
}

func (s *shop) serve(flags ...string) (url string) {
	s.server = s.start(append([]string{"serve", "--test-mode", "--listen", "127.0.0.1:0"}, flags...)...)
	s.must(s.server.Until(func() bool { return listening.MatchString(s.server.Output()) }))
	return listening.FindStringSubmatch(s.server.Output())[1]
}

func (s *shop) signIn(anonymous *fixtures.Client, grant fields) *fixtures.Builder {
	client, err := anonymous.SignIn(s.t.Context(), grant)
	s.must(err)
	user := fixtures.NewBuilder(s.t.Context(), client)
	user.OnFailure = s.must
	return user
}

func (s *shop) setClock(now time.Time) {
	s.now = now
	s.merchant.SetClock(stamp(now), false)
}

func (s *shop) openMarket() {
	gateway := httptest.NewServer(s.bank)
	s.t.Cleanup(gateway.Close)
	m := s.merchant
	s.market = m.OpenMarket("us", "USD")
	s.bankURL = gateway.URL
	s.gateway = m.Update(m.TakeCards(&s.market, s.bankURL), fields{"session_url": s.bankURL + "/session", "partial_refunds": true, "min_amount_cents": s.Minimum, "sets_total": s.SetsTotal})
	m.Update(s.market.PaymentMethod, fields{"auto_capture": s.AutoCapture})
	m.Update(s.market.PriceList, fields{"tax_included": !s.TaxOnTop})
	m.Update(s.market.Market, fields{
		"separate_addresses":      true,
		"tax_rates":               fields{"*": "0.2"},
		"default_shipping_method": m.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": postage, "country_codes": []string{"US"}}),
	})
	m.Update(s.market.Model, fields{
		"frequencies": frequencies, "customer_actions": s.Rights, "out_of_stock": s.OutOfStock,
		"resume_policy": s.ResumePolicy, "after_last_retry": s.AfterLastRetry, "retry_delays_hours": s.RetryHours,
	})
	if s.Hooked {
		endpoint := httptest.NewServer(s.hook)
		s.t.Cleanup(endpoint.Close)
		m.Update(s.market.Model, fields{"before_run_url": endpoint.URL, "before_run_failure": "proceed"})
	}
	m.Create("subscription_discounts", fields{"code": "WELCOME", "amount_cents": couponAmount})
	if s.PercentOff > 0 {
		m.Create("subscription_discounts", fields{"percentage": s.PercentOff})
	}
	if s.AmountOff > 0 {
		m.Create("subscription_discounts", fields{"amount_cents": s.AmountOff})
	}
}

func (s *shop) fillCatalogue() {
	m := s.merchant
	list, factor := s.pricedIn()
	for _, code := range []string{basic, gold, tea, jam, mug, calls} {
		sku := m.Create("skus", fields{"code": code, "name": code, "do_not_ship": !ships(code)})
		m.Create("prices", fields{"sku": sku, "price_list": list, "amount_cents": factor * prices[weekly][jam]})
		if ships(code) {
			s.stock[code] = m.Create("stock_items", fields{"sku": sku, "quantity": openingStock})
		}
		if code == jam || code == mug {
			continue
		}
		for _, frequency := range frequencies {
			s.plans[plan{code, frequency}] = m.Create("subscription_plans", s.terms(plan{code, frequency}))
		}
	}
}

func (s *shop) terms(p plan) fields {
	terms := fields{"sku_code": p.sku, "market": s.market.Market, "frequency": p.frequency, "unit_amount_cents": p.price()}
	switch p.sku {
	case gold:
		terms["membership_group"] = "gold"
	case calls:
		terms["metered"], terms["free_quantity"] = true, freeCalls
	}
	if p == trialPlan {
		terms["first_run_after"], terms["initial_adjustment_cents"], terms["once_per_customer"] = "3 days", -p.price(), true
	}
	return terms
}

var trialPlan = plan{gold, weekly}

func (s *shop) run(args ...string) {
	if command := s.start(args...); command.Wait() != 0 {
		s.t.Fatalf("rondo %s:\n%s", args[0], command.Output())
	}
}
