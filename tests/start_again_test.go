package tests

import (
	"net/http"
	"net/http/httptest"
	"testing"
)

func TestStartingAgainIsAtTodaysTermsWithoutASecondWelcome(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		g := s.takeCards()
		plan := s.plan("BOX", fields{"unit_amount_cents": 2000, "first_run_after": "1 week", "free_trial": true})
		s.Create("subscription_discounts", fields{"percentage": 50, "to_installment": 1})
		old := s.subscribe(planned("BOX", 2))
		s.Sell(s.Market, item("MUG", 1, 900, ""))
		s.Create("order_subscription_items", fields{"order_subscription": old, "sku_code": "MUG", "quantity": 1, "unit_amount_cents": 0})
		s.Create("order_subscription_items", fields{"order_subscription": old, "sku_code": "MUG", "quantity": 1, "one_off": true})
		refused(t, ada.patch(old, fields{"_start_again": true}), 422, "only a subscription that has been cancelled")
		ada.Update(old, fields{"_cancel": true})
		s.Update(plan, fields{"unit_amount_cents": 2200})
		stock := s.stock("BOX", 1)
		refused(t, ada.patch(old, fields{"_start_again": true}), 422, "out of stock")
		s.Update(stock, fields{"quantity": 10})

		together(3, func(int) { ada.patch(old, fields{"_start_again": true}) })
		equal(t, "subscriptions", s.count("/api/order_subscriptions"), 2)
		refused(t, ada.patch(old, fields{"_start_again": true}), 422, "started again already")
		next := s.One(old.Path() + "/successor")
		s.advanceTo("2027-02-01")
		s.wantOrdersOn(next, "2027-01-01", "2027-02-01")
		equal(t, "charges", g.moved(), words("authorize:card-a:4400 authorize:card-a:4400"))
		equal(t, "items", column(s.of(next, "order_subscription_items"), "sku_code"), words("BOX"))
		s.verified()
	})
}

func TestAServiceStartsAgainWhenItsPaidTimeEnds(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		s.service("CLUB", fields{"unit_amount_cents": 3000, "membership_group": "club"})
		old := s.subscribe(planned("CLUB", 1))
		s.advanceTo("2027-01-10")
		ada.Update(old, fields{"_cancel": true})
		s.Update(s.Model, fields{"auto_activate": false})
		refused(t, ada.patch(old, fields{"_start_again": true}), 401, "the shop approves each new subscription")
		s.Update(s.Model, fields{"auto_activate": true})
		ada.Update(old, fields{"_start_again": true})
		next := s.One(old.Path() + "/successor")
		s.advanceTo("2027-03-01")
		s.wantOrdersOn(next, "2027-02-01", "2027-03-01")
		s.wantBilled(next, "3000 3000")
		s.verified()
	})
}

func TestStartingAgainGetsRoundNothing(t *testing.T) {
	onBothStores(t, "2027-04-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		cancel, again := fields{"_cancel": true}, fields{"_start_again": true}
		successor := func(by *user, sub *resource) *resource {
			by.Update(ada.Update(sub, cancel), again)
			return s.One(sub.Path() + "/successor")
		}
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 10, "free_quantity": 100})
		s.service("CLUB", fields{"unit_amount_cents": 3000})
		s.plan("BOX", fields{"unit_amount_cents": 2000, "first_run_after": "14 days", "free_trial": true})
		metered, club, box := s.subscribe(planned("CALLS", 1)), s.subscribe(planned("CLUB", 1)), s.subscribe(planned("BOX", 1))
		suspended, ending := s.Update(s.subscribe(coffee), fields{"_suspend": true}), s.Update(s.subscribe(coffee), fields{"expires_at": "2028-01-01"})
		for why, sub := range map[string]*resource{"priced as one period until 2027-05-01": metered, "was on hold": suspended, "had set the subscription's end": ending} {
			refused(t, ada.patch(ada.Update(sub, cancel), again), 401, why)
		}
		club, box = successor(ada, successor(ada, club)), successor(s.user, box)
		refused(t, ada.patch(club, fields{"_run_now": true}), 422, "is paid for until 2027-05-01")
		refused(t, ada.patch(club, fields{"next_run_at": "2027-04-10"}), 422, "is paid for until 2027-05-01")
		disputed := ada.Update(s.subscribe(planned("CLUB", 1)), cancel)
		s.Create("disputes", fields{"order": s.Update(s.One(disputed.Path()+"/source_order"), fields{"_approve": true, "_capture": true}), "status": "open"})
		refused(t, ada.patch(disputed, again), 401, "is disputed")
		tea := successor(ada, s.subscribe(coffee))
		s.advanceTo("2027-04-01")
		s.Update(s.of(tea, "orders")[0], cancel)
		ada.Update(tea, fields{"_run_now": true})
		refunded := s.subscribe(planned("CLUB", 1))
		waiting := successor(ada, refunded)
		s.Update(s.One(refunded.Path()+"/source_order"), fields{"_cancel": true})
		ada.Update(waiting, fields{"next_run_at": "2027-04-10"})
		atOnce := successor(ada, waiting)
		s.advanceTo("2027-05-01")
		s.wantOrdersOn(atOnce, "2027-04-01", "2027-05-01")
		s.wantOrdersOn(club, "2027-05-01")
		s.wantBilled(box, "2000 2000")
		ada.Update(metered, again)
		s.verified()
	})
}

func TestThePageForStartingAgainSaysTodaysTerms(t *testing.T) {
	onBothStores(t, "2027-04-01", func(t *testing.T, s *shop) {
		yearly := s.plan("BOX", fields{"frequency": "yearly", "unit_amount_cents": 10000, "length": 3})
		intro := s.Create("subscription_plans", fields{"market": s.Market.Market, "sku_code": "BOX", "frequency": "monthly", "unit_amount_cents": 100, "length": 3, "next_plan": yearly})
		sub := s.Update(s.subscribe(planned("BOX", 1)), fields{"_cancel": true})
		equal(t, "her first plan", s.One(s.itemOf(sub).Path()+"/subscription_plan").ID, intro.ID)
		asked := make(chan bool, 9)
		hook := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			asked <- true
			_, _ = w.Write([]byte(`{"success":true}`))
		}))
		t.Cleanup(hook.Close)
		s.Update(s.Model, fields{"before_subscribe_url": hook.URL})
		ada, address := s.inPortal(), s.portalPath(sub, "/again")
		page := ada.get(address)
		page.wantText(t, 200, "It renews every year", "3 more orders $100.00", "it may change", "You pay $100.00 today")
		equal(t, "questions to the hook from a look", len(asked), 0)
		ada.send(address, page.form(t, "Start my subscription")).wantText(t, 200, "Welcome back")
		equal(t, "questions to the hook", len(asked), 1)
	})
}
