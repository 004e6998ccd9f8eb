package tests

import "testing"

func TestEachOrderAddsALineForTheCustomersUsers(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		ada, record := s.customer("ada@example.com")
		s.service("TEAM", fields{"per_user_amount_cents": 400})
		solo := s.service("SOLO", fields{})
		refused(t, ada.patch(record, fields{"users_count": 1}), 401)
		s.Update(record, fields{"users_count": 2})

		cart := s.cart(planned("TEAM", 1))
		equal(t, "the cart", s.linesOf(cart), words("TEAM:1:5000 TEAM-USERS:2:400"))
		refused(t, ada.delete(s.of(cart, "line_items")[1]), 422, "users_count")
		refused(t, ada.patch(s.of(cart, "line_items")[1], fields{"quantity": 1}), 422, "users_count")
		s.Update(record, fields{"users_count": 3})
		sub := s.of(s.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
		equal(t, "its items", len(s.of(sub, "order_subscription_items")), 1)
		has(t, ada.of(sub, "upcoming_runs")[0], "total_amount_cents=6200")
		mentions(t, string(s.get("/api/statistics").Body), `"USD":6200`)
		refused(t, ada.patch(s.itemOf(sub), fields{"subscription_plan": solo, "_prorate": true}), 422, "users cost")

		s.advanceTo("2027-02-02")
		equal(t, "a run", s.linesOf(s.lastOrderOf(sub)), words("TEAM:1:5000 TEAM-USERS:3:400"))
		equal(t, "the revenue", s.analytics("").figures("Revenue by month")[0], "Feb 2027 | $62.00 | $0.00 | $0.00 | $0.00 | $0.00 | $62.00")
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-03-01T01:00:00Z")
		s.Update(record, fields{"users_count": 0})
		g.decline("", "")
		s.advanceTo("2027-04-02")
		s.Update(record, fields{"users_count": 5})
		s.Create("subscription_discounts", fields{"percentage": 10})
		s.hookUp("before_run_url").saysLines(`{"sku_code":"TEAM","unit_amount_cents":4000}`)
		s.advanceTo("2027-05-02")
		s.wantBilled(sub, "6200 6200 6200 5000 5400")
		s.refund(s.Update(s.lastOrderOf(sub), fields{"_approve_and_capture": true}))
		has(t, s.fresh(sub), "paid_through_at=2027-05-01T00:00:00.000Z")
		s.verified()
	})
}

func TestUsersAtTheCheckoutInASharedOrderAndInAnExport(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	record := s.Create("customers", fields{"email": "ada@example.com", "users_count": 3})
	plan := s.plan("TEAM", fields{"per_user_amount_cents": 400, "first_run_after": "1 month", "free_trial": true})
	b := shopAt(t, s.signupURL("TEAM")).sees("$50.00 plus $4.00 for each user").choose("offer", plan.ID, "quantity", "1")
	b.tell("ada@example.com").sees("$0.00 today", "Then $62.00 every month", "number of users").pay().sees("you are subscribed")
	s.Update(s.One("/api/order_subscriptions"), fields{"_cancel": true})

	s.Update(s.Model, fields{"group_same_day": true})
	s.Create("subscription_discounts", fields{"percentage": 50})
	s.plan("DESK", fields{"per_user_amount_cents": 100})
	desk, beans := s.subscribe(planned("DESK", 2)), s.subscribe(coffee)
	s.advanceTo("2027-02-02")
	equal(t, "the shared order", s.linesOf(s.lastOrderOf(beans)), words("DESK:2:5000 DESK-USERS:3:100 COFFEE:1:1500"))
	s.wantBilled(desk, "5150 5900")

	exported := s.succeed("export", "order_subscriptions")
	s.Update(record, fields{"users_count": 0})
	s.succeed("import", s.file("reference,customer_email,frequency,next_run_at,sku_code,quantity,users_count\nR1,bo@example.com,monthly,2027-03-01,DESK,1,7\n"))
	has(t, s.of(s.One("/api/order_subscriptions?sort=-id"), "upcoming_runs")[0], "subtotal_amount_cents=5700")
	mentions(t, exported, `""per_user"":100`)

	s.plan("HUGE", fields{"per_user_amount_cents": 999999999999999})
	huge := s.subscribe(planned("HUGE", 1))
	s.Update(record, fields{"users_count": 1000000})
	s.advanceTo("2027-03-03")
	has(t, s.fresh(huge), "status=inactive status_reason=unfulfillable")
	s.verified()
}

func TestAProrationGoesByWhatWasPaidForUsers(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	ada, record := s.customer("ada@example.com")
	s.Update(record, fields{"users_count": 100})
	solo, duo := s.service("SOLO", fields{}), s.service("DUO", fields{})
	team, crew := s.service("TEAM", fields{"per_user_amount_cents": 400, "membership_group": "team"}), s.service("CREW", fields{"per_user_amount_cents": 400})
	yearly, soloYearly := s.service("TEAM", fields{"per_user_amount_cents": 400, "frequency": "yearly"}), s.service("SOLO", fields{"frequency": "yearly"})
	refuses := func(item *resource, edit fields) {
		t.Helper()
		edit["_prorate"] = true
		refused(t, ada.patch(item, edit), 422, "users cost")
	}

	sub := s.subscribe(planned("SOLO", 1))
	own := ada.Update(s.itemOf(sub), fields{"subscription_plan": crew})
	refuses(own, fields{"subscription_plan": team})
	refuses(own, fields{"quantity": 2})
	ada.Update(own, fields{"subscription_plan": duo, "_prorate": true})
	refuses(ada.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": team, "quantity": 1}), fields{"quantity": 2})

	given := s.subscribe(planned("SOLO", 1))
	s.Update(given, fields{"paid_through_at": "2027-06-01"})
	paid := s.subscribe(planned("CREW", 1))
	s.advanceTo("2027-02-15")
	refuses(ada.Update(s.itemOf(given), fields{"subscription_plan": crew}), fields{"subscription_plan": team})

	own = ada.Update(s.itemOf(paid), fields{"quantity": 2, "_prorate": true})
	ada.Update(own, fields{"subscription_plan": team, "_prorate": true})
	s.wantBilled(paid, "45000 45000 2500")
	refuses(own, fields{"subscription_plan": yearly})
	ada.Update(own, fields{"subscription_plan": solo})
	s.Update(record, fields{"users_count": 0})
	refuses(own, fields{"subscription_plan": duo})
	refuses(own, fields{"subscription_plan": soloYearly})
	s.verified()
}

func TestThePortalsNextOrderHasTheLineForUsers(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	s.Create("customers", fields{"email": "ada@example.com", "users_count": 3})
	s.service("TEAM", fields{"per_user_amount_cents": 400})
	sub := s.subscribe(planned("TEAM", 1))
	s.inPortal().get(s.portalPath(sub, "")).wantText(t, 200, "3 × Some TEAM, for each user", "$12.00", "$62.00")
}

func TestEmailsWarnOfAPriceForEachUserAndNameOnlyProducts(t *testing.T) {
	s, office := withOnlyEmails(t, "price_change")
	s.Update(s.Model, fields{"price_policy": "current"})
	s.Create("customers", fields{"email": "ada@example.com", "users_count": 3})
	regular := s.plan("TEAM", fields{"per_user_amount_cents": 400})
	s.plan("TEAM", fields{"length": 1, "next_plan": regular})
	s.subscribe(planned("TEAM", 1))
	mentions(t, office.only(s), "Some TEAM, for each user changes from $0.00 to $4.00.")
	s.Update(regular, fields{"per_user_amount_cents": 900})
	s.advanceTo("2027-01-29")
	mentions(t, office.only(s), "Some TEAM, for each user changes from $4.00 to $9.00.")

	s.set(fields{"disabled_emails": []string{}})
	s.advanceTo("2027-02-02")
	office.want(s, "ada: Your order of Some TEAM is confirmed")
	s.advanceTo("2027-02-27")
	office.want(s, "ada: Your next order of Some TEAM is on 1 March 2027")
}
