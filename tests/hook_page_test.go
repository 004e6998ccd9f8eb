package tests

import "testing"

func TestThePagesTellOfHooksAndOfAPlatformsTotals(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, sub := s.besideAPlatform(beans)
		h := s.hookUp("before_run_url")
		h.answers(500, "")
		s.advanceTo("2027-02-01")

		b := openBrowser(t)
		b.signIn(s)
		b.sees("waiting for you to mend a hook")
		b.inspect("hook-overview")
		b.open(s.url + "/admin/subscriptions/" + sub.ID)
		b.sees("Its order waits for before_run_url", "it answered 500", "so it may change")
		b.inspect("hook-subscription")
		b.open(s.url + "/admin/settings/models/" + s.Model.ID)
		b.sees("Ask this URL before each renewal", "Show the secret")
		b.inspect("hook-model")

		h.says(`{"success":true}`)
		g.prices(platformsTotals)
		s.advanceTo("2027-02-02")
		b.open(s.url + "/admin/orders/" + s.lastOrderOf(sub).ID)
		b.sees("Priced by", "$14.54")
		b.inspect("platform-order")

		g.decline("card-a", "out_of_stock")
		s.advanceTo("2027-03-01")
		b.open(s.portalLink())
		b.click("Continue")
		b.sees("We could not fill your last order", "Some of it is out of stock.")
		b.misses("Add a card")
		b.inspect("platform-portal")
	})
}
