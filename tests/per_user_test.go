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
