package tests

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func (s *shop) portalLink() string {
	return s.Create("portal_links", fields{"customer_email": "ada@example.com"}).Text("url")
}

func TestACustomerManagesASubscription(t *testing.T) {
	onBothStores(t, "2027-01-01T15:00:00Z", func(t *testing.T, s *shop) {
		logo := httptest.NewServer(http.FileServer(http.Dir("../handlers/web/assets")))
		t.Cleanup(logo.Close)
		s.Update(s.One("/api/settings/shop"), fields{"name": "Bean & <Leaf>", "color": "#ffd54a", "logo_url": logo.URL + "/icon.svg"})
		s.Update(s.Market.Market, fields{"payment_update_url": "https://shop.example.com/cards", "tax_rates": fields{"*": "0.1"}})
		s.Update(s.PriceList, fields{"tax_included": false})
		s.Update(s.Model, fields{"time_zone": "America/New_York"})
		g, sub := s.takeCards(), s.subscribe(coffee)
		s.Update(s.card(sub, "card-b"), fields{"name": "Spare card"})
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-02-01T16:00:00Z")

		b := openBrowser(t).onPhone()
		b.open(s.portalLink())
		b.click("Continue")
		b.sees("Your subscriptions Payment due for Some COFFEE $16.50", "there was not enough money", "The payment will be tried again on 2 February 2027", "Add a card")
		equal(t, "the logo", result(b, chromedp.Evaluate[[]any](`[document.images[0].alt, document.images[0].width > 0]`)), []any{"Bean & <Leaf>", true})
		b.inspect("portal-past-due")
		b.click("Pay now")
		b.inspect("portal-payment")
		b.clickInVain("Try the payment again", "did not go through")
		b.click("Change Payment method", "Spare card", "Pay this way")
		b.sees("the payment has gone through", "Next order Monday 1 March 2027", "Tax $1.50 Total $16.50", "1 February 2027 1 × Some COFFEE $16.50")

		b.click("Skip", "Skip it")
		b.sees("Thursday 1 April 2027")
		b.press("Change the date")
		b.fill("New date", "2027-01-10")
		b.clickInVain("Move it", "Please choose a date in the future")
		b.fill("New date", "2027-03-10")
		b.click("Move it")
		has(t, s.fresh(sub), "next_run_at=2027-03-10T15:00:00.000Z")
		b.click("Change frequency")
		b.inspect("portal-frequency")
		b.click("Every week")
		b.click("Confirm")
		b.click("Change Some COFFEE")
		b.fill("Quantity", "3")
		b.click("Change the quantity")
		b.sees("Total $49.50", "Nothing is charged today")
		b.click("Confirm")
		b.press("Edit Shipping address")
		b.fill("Street", "9 Hill Road", "First name", "Ada")
		b.inspect("portal-address")
		b.click("Save")
		b.click("Order now", "Order and pay")
		b.sees("Your order is in", "Wednesday 17 March 2027", "9 Hill Road")
		equal(t, "charges", g.moved(), words("authorize:card-a:1650 authorize:card-b:1650 authorize:card-b:4950"))

		b.press("Pause")
		b.run(chromedp.KeyEvent(kb.Escape))
		b.misses("Take a break")
		b.click("Pause", "Pause it")
		has(t, s.fresh(sub), "status=inactive status_reason=paused resume_at=")
		b.click("Resume")

		s.Update(s.Model, fields{"customer_actions": words("cancel")})
		b.press("Skip")
		b.clickInVain("Skip it", "nothing was done")
		b.misses("Change the date", "Order now", "Pause", "Change frequency", "Change Some COFFEE")

		b.click("Cancel subscription")
		b.inspect("portal-cancel")
		b.fill("Would you tell us why?", "Too expensive")
		b.click("Yes, cancel it")
		b.sees("Your subscription is cancelled", "You have no running subscription")
		equal(t, "the reason", s.fresh(sub).Text("cancellation_reason"), "Too expensive")
		equal(t, "who cancelled", s.One("/api/events?filter[q][name_eq]=order_subscriptions.cancel").Text("actor"), "customer:"+s.One(sub.Path()+"/customer").ID)
		b.click("Sign out")
		b.sees("Please come in through your account")
		b.inspect("portal-signed-out")
	})
}

func TestThePortalSaysWhatIsNotPaid(t *testing.T) {
	onBothStores(t, "2027-01-01T15:00:00Z", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 100})
		beans, calls := s.subscribe(coffee), s.subscribe(planned("CALLS", 1))
		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(calls), "quantity": 40})
		s.Update(s.card(calls, "card-b"), fields{"name": "Spare card"})
		g.decline("card-a", "insufficient_funds")
		s.Update(calls, fields{"_cancel": true})
		s.advanceTo("2027-01-01T16:00:00Z")

		b := openBrowser(t).onPhone()
		b.open(s.portalLink())
		b.click("Continue")
		b.sees("What you have used is not paid for yet", "The payment will be tried again on 2 January 2027", "$40.00")
		b.press("Order now")
		b.clickInVain("Order and pay", "nothing is on its way")
		b.open(s.url + "/portal")
		has(t, s.fresh(beans), "past_due=false next_run_at=2027-02-01T15:00:00.000Z")
		b.click("Pay now")
		b.clickInVain("Pay for your usage", "did not go through")

		s.Update(calls, fields{"customer_payment_source": s.One("/api/customer_payment_sources?filter[q][name_eq]=Spare+card")})
		s.advanceTo("2027-01-01T17:00:00Z")
		b.open(s.url + "/portal")
		b.sees("Ended")
		b.misses("not paid for yet")
		equal(t, "charges", g.moved(), words("authorize:card-a:1500 authorize:card-b:4000"))
	})
}
