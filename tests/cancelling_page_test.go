package tests

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// adaInPortal signs Ada in to the portal.
func (s *shop) adaInPortal() *visitor {
	v, link := newVisitor(s.t), s.portalLink()
	v.send(link, v.get(link).form(s.t, "Continue"))
	return v
}

func (s *shop) cancelPage(sub *resource) string {
	return s.url + "/portal/subscriptions/" + sub.ID + "/cancel"
}

// cancellingShop opens a shop on the embedded store on 1 January 2027, for a story that no store could matter to.
func cancellingShop(t *testing.T) *shop {
	t.Parallel()
	return openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
}

func TestCancellingInAShopThatListsNoReasons(t *testing.T) {
	s := cancellingShop(t)
	s.plan("CLUB", fields{"unit_amount_cents": 500, "membership_group": "club"})
	beans, club, ada := s.subscribe(coffee), s.subscribe(planned("CLUB", 1)), s.adaInPortal()

	form := ada.get(s.cancelPage(beans)).form(t, "Yes, cancel it")
	form.Set("reason", "Too expensive")
	form.Set("comment", "a\x00\xff"+strings.Repeat("ü", 2000))
	mentions(t, ada.send(s.cancelPage(beans), form).body, "Your subscription is cancelled.")
	equal(t, "the reason", s.fresh(beans).Text("cancellation_reason"), "Too expensive: a"+strings.Repeat("ü", 984))
	equal(t, "where the page of an ended one leads", ada.get(s.cancelPage(beans)).url, s.url+"/portal")

	page := ada.get(s.cancelPage(club))
	mentions(t, page.body, "Your membership lasts for the time that you have paid for, until 1 February 2027.")
	mentions(t, ada.send(page.url, page.form(t, "Yes, cancel it")).body, "Your subscription ends on 1 February 2027")
	has(t, s.fresh(club), "status=active cancel_at=2027-02-01T00:00:00.000Z cancellation_reason=")
	ada.send(page.url, ada.get(page.url).form(t, "Yes, cancel it"))
	has(t, s.fresh(club), "status=cancelled")
}

func TestACustomerCancelsOrStaysInThreeTaps(t *testing.T) {
	s := cancellingShop(t)
	s.Sell(s.Market, line{Code: "DECAF", Name: "Decaf", Quantity: 1, Cents: 1700})
	beans := line{Code: "HOUSE", Name: "House roast", Quantity: 2, Cents: 1500, Frequency: "monthly"}
	s.service("CLUB", fields{"unit_amount_cents": 500, "membership_group": "club"})
	first, second, club := s.subscribe(beans), s.subscribe(beans), s.subscribe(planned("CLUB", 1))

	b := openBrowser(t)
	b.open(s.url + "/admin/sign-in?next=/admin/settings/cancelling")
	b.fill("Client id", adminID, "Client secret", adminSecret)
	b.click("Sign in")
	b.fill("Reason, row 1", "Too expensive", "Offer, row 1", "Percent off", "How much, row 1", "120")
	b.fill("Reason, row 2", "Too strong", "Offer, row 2", "Swap a product", "Swap to, row 2", "Decaf")
	b.fill("Reason, row 3", "I am away <for now>", "Offer, row 3", "Pause for 2 months")
	b.clickInVain("Save", "in row 1, the percentage must be a whole number from 1 to 100")
	b.fill("How much, row 1", "20")
	b.click("Save")
	b.inspect("cancelling-reasons")

	b.open(s.portalLink())
	b.click("Continue")
	b.open(s.cancelPage(first))
	b.inspect("cancel-why")
	b.click("Too expensive")
	b.sees("Stay, and get 20% off your next 3 orders", "up to $6.00 an order", "Monday 1 February 2027 $24.00", "2 × House roast")
	b.inspect("cancel-offer")
	equal(t, "the two answers", result(b, chromedp.Evaluate[[]any](`{
		const [stay, leave] = [...document.querySelectorAll('.either button')].map(e => e.getBoundingClientRect());
		[stay.top === leave.top, Math.abs(stay.width - leave.width) < 1, stay.height === leave.height && stay.height >= 44]}`)), []any{true, true, true})
	b.click("Accept the offer")
	b.sees("Thank you for staying. Your next order is on 1 February 2027.")

	b.open(s.cancelPage(second))
	b.click("Too expensive")
	b.misses("20%")
	b.inspect("cancel-no-offer")
	s.Update(s.One("/api/customers"), fields{"language_code": "de"})
	b.open(s.cancelPage(second))
	b.click("Too strong")
	b.sees("Lieber Decaf probieren?", "Das ersetzt House roast")
	b.inspect("cancel-offer-de")
	b.click("Trotzdem kündigen")
	has(t, s.fresh(second), "status=cancelled")
	equal(t, "the reason", s.fresh(second).Text("cancellation_reason"), "Too strong")
	b.open(s.cancelPage(club))
	b.click("I am away <for now>")
	b.inspect("cancel-service-de")
	b.click("Trotzdem kündigen")
	has(t, s.fresh(club), "status=active cancel_at=2027-02-01T00:00:00.000Z")
	atOnce := s.subscribe(planned("CLUB", 1))
	b.open(s.cancelPage(atOnce))
	b.click("I am away <for now>")
	b.click("Sofort beenden")
	has(t, s.fresh(atOnce), "status=cancelled")

	s.advanceTo("2027-04-01")
	b.open(s.url + "/admin/analytics")
	b.sees("Too expensive Discount 1 1 (100%) 1 of 1 (100%) –", "Too strong Swap 1 0 (0%) – 0 of 1 (0%)", "All offers 4 1 (25%) 1 of 1 (100%) 0 of 3 (0%)")
	b.inspect("cancelling-analytics")
	b.click("See who got them")
	b.sees("Too expensive 20% off 3 orders Taken Still subscribed", "Swap to DECAF Not taken Left")
	b.inspect("cancelling-offers")
}

func TestNothingAboutAnOfferStandsInTheWayOfCancelling(t *testing.T) {
	s := cancellingShop(t)
	s.listReasons()
	sub, ada := s.subscribe(coffee), s.adaInPortal()
	why := ada.get(s.cancelPage(sub))
	equal(t, "the reasons tell of a discount", strings.Contains(strings.ToLower(why.body), "discount"), false)
	equal(t, "an address alone makes an offer", strings.Contains(ada.get(why.url+"?reason=Too+much").body, "Accept"), false)
	offer := ada.send(why.url, why.form(t, "Too much"))
	mentions(t, ada.get(offer.url).body, "Nothing is ordered or charged on 1 February 2027.")
	equal(t, "another reason has an offer", strings.Contains(ada.send(why.url, why.form(t, "Too often")).body, "Accept"), false)

	s.advanceTo("2027-02-01")
	mentions(t, ada.send(offer.url, offer.form(t, `value="_accept`)).body, "nothing was done")
	has(t, s.fresh(sub), "next_run_at=2027-03-01T00:00:00.000Z")
	mentions(t, ada.send(offer.url, offer.filled(t, "Cancel anyway", "comment", "Sorry")).body, "Your subscription is cancelled.")
	equal(t, "the reason", s.fresh(sub).Text("cancellation_reason"), "Too much: Sorry")
	equal(t, "offers", s.count("/api/cancellation_offers"), 1)
}

func TestTheRowsOfReasonsKeepWhatTheAPIHasSet(t *testing.T) {
	s := cancellingShop(t)
	s.Update(s.Model, fields{"customer_actions": words("cancel"), "cancellation_reasons": []fields{
		{"text": "Away", "offer": "pause", "pause_for": "5 days"}, {"text": "Gone"},
		{"text": "Dear", "offer": "discount", "amount_cents": 500, "currency_code": "JPY", "orders_count": 2},
	}})
	k, cells := s.shopkeeper(), []string{}
	mentions(t, k.reads("/settings/cancelling"), "The offer for “Away” is never shown. Tick “Pause”")
	for i, row := range [][]string{{"Away", "pause:5 days", "", "3"}, {"", "skip", "", "3"}, {"Dear", "amount:JPY", "500", "2"}} {
		for j, name := range words("text offer off orders") {
			cells = append(cells, fmt.Sprintf("cancellation_reasons.%d.%s", i, name), row[j])
		}
	}
	k.isRefused("row 4 needs a reason", "/settings/cancelling", "reasons", slices.Concat(cells, []string{"cancellation_reasons.3.text", "", "cancellation_reasons.3.offer", "skip"})...)
	k.saves("/settings/cancelling", "reasons", cells...)
	equal(t, "the reasons", s.fresh(s.Model).Text("cancellation_reasons"),
		"[map[offer:pause pause_for:5 days text:Away] map[amount_cents:500 currency_code:JPY offer:discount orders_count:2 text:Dear]]")
}
