package tests

import (
	"strings"
	"testing"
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

// cancellingShop opens a shop on the embedded store, for a story that no store could matter to.
func cancellingShop(t *testing.T, now string) *shop {
	t.Parallel()
	return openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, now)
}

func TestCancellingInAShopThatListsNoReasons(t *testing.T) {
	s := cancellingShop(t, "2027-01-01")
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
