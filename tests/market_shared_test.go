package tests

import (
	"net/http"
	"strings"
	"testing"

	"rondo/fixtures"
)

func (u *user) planIn(m fixtures.Market, code, frequency string, terms fields) *resource {
	terms["market"], terms["sku_code"], terms["frequency"] = m.Market, code, frequency
	return u.Create("subscription_plans", terms)
}

func TestTwoMarketsShareAMembership(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Create("skus", fields{"code": "APP", "name": "App", "do_not_ship": true})
		yearly := item("APP", 1, 0, "yearly")
		eu, jp := s.convertedMarket("0.92"), s.OpenMarket("jp", "JPY")
		us, _ := s.limitedTo(s.Market.Market)
		europe, _ := s.limitedTo(eu.Market)
		japan, _ := s.limitedTo(jp.Market)
		first := s.planIn(s.Market, "APP", "yearly", fields{"unit_amount_cents": 5000, "membership_group": "club"})
		second := europe.planIn(eu, "APP", "yearly", fields{})
		refused(t, europe.patch(second, fields{"membership_group": "club"}), 422, "only in other markets")
		s.Update(second, fields{"membership_group": "club", "lock_subscription": true})
		europe.planIn(eu, "APP", "weekly", fields{"membership_group": "club"})
		japan.planIn(jp, "APP", "yearly", fields{"unit_amount_cents": 500})

		s.subscribeIn(s.Market, "ada@example.com", yearly)
		s.subscribeIn(jp, "ada@example.com", yearly)
		unbought := s.planIn(jp, "APP", "weekly", fields{"unit_amount_cents": 10, "membership_group": "club"})
		us.Update(us.One("/api/memberships"), fields{"reference": "not bought there"})
		s.delete(unbought)
		membership := us.Update(us.One("/api/memberships"), fields{"reference": "only ours"})
		counts := func() []int {
			return []int{us.count("/api/memberships"), europe.count("/api/memberships"), japan.count("/api/memberships")}
		}
		equal(t, "who reads it", counts(), []int{1, 0, 0})

		s.advanceTo("2027-01-15")
		abroad := s.subscribeIn(eu, "ada@example.com", yearly)
		equal(t, "who reads it now", counts(), []int{1, 1, 0})
		for _, u := range []*user{us, europe} {
			refused(t, u.patch(membership, fields{"expires_at": "2027-01-16T00:00:00Z"}), 401, "other markets share")
			refused(t, u.patch(membership, fields{"_cancel": true}), 401, "other markets share")
		}
		for _, path := range words("/api/memberships /api/memberships?include=order_subscription,events /api/exports/memberships.csv") {
			body := us.fetch(path).body
			mentions(t, body, membership.ID)
			equal(t, path+" names the other subscription", strings.Contains(body, abroad.ID), false)
		}
		equal(t, "found by the other subscription", us.count("/api/memberships?filter[q][order_subscription_id_eq]="+abroad.ID), 0)

		s.delete(first)
		refused(t, europe.patch(membership, fields{"expires_at": "2027-01-16T00:00:00Z"}), 401, "other markets share")
		refused(t, s.patch(abroad, fields{"_cancel": true}), 423)
		has(t, europe.Update(abroad, fields{"_cancel": true}), "status=cancelled")
		has(t, s.fresh(membership), "status=active cancelled_at=")
		s.verified()
	})
}

func TestACartMovesNoCustomer(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		eu := s.convertedMarket("0.92")
		us, _ := s.limitedTo(s.Market.Market)
		europe, _ := s.limitedTo(eu.Market)
		s.subscribeIn(s.Market, "ada@example.com", coffee)
		ada, bob := s.One("/api/customers"), us.Create("customers", fields{"email": "bob@example.com"})
		homeless := s.Create("customers", fields{"email": "cyd@example.com"})
		guest := s.signIn(fields{"grant_type": "client_credentials", "client_id": s.channel().Text("client_id"), "scope": "market:code:eu"})
		for _, email := range words("ada@example.com bob@example.com eve@example.com") {
			guest.Create("orders", fields{"customer_email": email})
		}
		cart := europe.Cart(eu, "cyd@example.com", coffee)
		europe.Create("orders", fields{"customer_email": "new@example.com"})
		equal(t, "the customers of the carts' market", column(europe.Get("/api/customers").Data, "email"), words("new@example.com"))
		refused(t, europe.patch(homeless, fields{"password": "mine and mine"}), 404)

		for _, customer := range []*resource{ada, homeless} {
			s.Create("order_subscriptions", fields{"customer": customer, "market": eu.Market, "frequency": "monthly"})
		}
		refused(t, europe.patch(homeless, fields{"password": "mine and mine"}), 401)
		refused(t, us.patch(ada, fields{"_request_anonymization": true}), 401, "other markets have")

		us.Update(ada, fields{"phone": "555"})
		export := us.fetch(ada.Path() + "/export")
		equal(t, "her export, and whether it has the cart", []any{export.status, strings.Contains(export.body, "EUR")}, []any{200, false})
		us.Update(bob, fields{"_request_anonymization": true})
		s.subscribeIn(s.Market, "eve@example.com", coffee)
		us.Update(us.One("/api/customers?filter[q][email_eq]=eve@example.com"), fields{"phone": "555"})

		europe.Update(cart, fields{"_place": true})
		europe.Update(homeless, fields{"phone": "555"})
	})
}

func TestWhichBasePlanIsFollowed(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	s.Sell(s.Market, item("BOX", 1, 9000, ""))
	eu := s.convertedMarket("0.92")
	s.Update(eu.Model, fields{"price_policy": "current"})
	base := s.planIn(s.Market, "BOX", "monthly", fields{"name": "Gold", "unit_amount_cents": 5000, "per_user_amount_cents": 400, "initial_adjustment_cents": 1000})
	plan := s.planIn(eu, "BOX", "monthly", fields{"name": "Or"})
	has(t, plan, "current_unit_amount_cents=4600")
	graph := s.do(http.MethodPost, "/graphql", fields{"query": "{plans {nodes {perUserPrice {formatted} initialAdjustment {formatted}}}}"})
	mentions(t, string(graph.Body), "€3.68")
	mentions(t, string(graph.Body), "€9.20")

	s.Create("customers", fields{"email": "ada@example.com", "users_count": 3})
	sub := s.subscribeIn(eu, "ada@example.com", item("BOX", 1, 0, "monthly"))
	has(t, s.One(sub.Path()+"/source_order"), "total_amount_cents=6624")
	s.advanceTo("2027-02-01")

	s.planIn(s.Market, "BOX", "monthly", fields{"name": "Silver", "unit_amount_cents": 6000})
	equal(t, "its price among several", s.fresh(plan).Text("current_unit_amount_cents"), "")
	refused(t, s.post("line_items", fields{"order": s.Create("orders", fields{"market": eu.Market}), "sku_code": "BOX", "quantity": 1, "frequency": "monthly"}), 422, "several plans")
	s.advanceTo("2027-03-01")
	equal(t, "the renewals", column(s.of(sub, "orders"), "total_amount_cents"), words("5704 5704"))

	has(t, s.Update(plan, fields{"name": "Gold"}), "current_unit_amount_cents=4600")
	s.Update(base, fields{"_disable": true})
	has(t, s.fresh(plan), "current_unit_amount_cents=4600")
	s.planIn(s.Market, "BOX", "monthly", fields{"name": "Gold", "unit_amount_cents": 7000})
	has(t, s.fresh(plan), "current_unit_amount_cents=6440")
	s.verified()
}

func TestALimitedImportCountsNoUsersOfAnotherMarketsCustomer(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	s.Sell(s.Market, coffee)
	eu := s.convertedMarket("0.92")
	europe, _ := s.limitedTo(eu.Market)
	s.Update(s.subscribeIn(s.Market, "ada@example.com", coffee), fields{"_cancel": true})
	var rows []fields
	for _, email := range words("ada@example.com new@example.com") {
		rows = append(rows, fields{
			"reference": email, "customer_email": email, "users_count": 50, "sku_code": "COFFEE", "quantity": 1, "next_run_at": "2027-02-01", "frequency": "monthly", "status": "cancelled",
		})
	}
	europe.Create("imports", fields{"resource_type": "order_subscriptions", "inputs": rows})
	equal(t, "subscriptions", s.count("/api/order_subscriptions"), 3)
	equal(t, "users", column(s.Get("/api/customers").Data, "users_count"), words("0 50"))
	europe.Update(s.One("/api/customers?filter[q][email_eq]=new@example.com"), fields{"users_count": 4})
}
