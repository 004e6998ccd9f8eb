package tests

import (
	"strings"
	"testing"
)

func TestNoOfferLeadsToAPlanThatIsHiddenOrEnds(t *testing.T) {
	s := cancellingShop(t)
	s.plan("SECRET", fields{"show_in_portal": false})
	s.plan("LATER", fields{"length": 1, "next_plan": s.plan("SECRET", fields{"show_in_portal": false})})
	s.plan("SHORT", fields{"length": 2})
	s.plan("PRO", fields{"unit_amount_cents": 3000})
	yearly := s.plan("PRO", fields{"unit_amount_cents": 20000, "frequency": "yearly", "show_in_portal": false})
	reasons := []fields{{"text": "Slower", "offer": "frequency", "frequency": "yearly"}}
	for _, code := range words("SECRET LATER SHORT") {
		reasons = append(reasons, fields{"text": code, "offer": "swap", "sku_code": code})
	}
	s.Update(s.Model, fields{"cancellation_reasons": reasons})
	sub, ada := s.subscribe(planned("PRO", 1)), s.adaInPortal()
	s.getsNoOffer(sub, "Slower", "SECRET", "LATER", "SHORT")

	list := s.url + "/portal/subscriptions/" + sub.ID + "/frequency"
	equal(t, "the hidden frequency is listed", strings.Contains(ada.get(list).body, "to=yearly"), false)
	equal(t, "where its review leads", ada.get(list+"/review?to=yearly").url, list)
	s.Update(yearly, fields{"show_in_portal": true})
	mentions(t, ada.get(list).body, "to=yearly")
	has(t, s.offered(sub, "Slower"), "next_total_amount_cents=20000")
}

func TestTheCancelPageNamesNoHiddenItem(t *testing.T) {
	s := cancellingShop(t)
	s.listReasons()
	s.plan("SECRET", fields{"unit_amount_cents": 5000, "show_in_portal": false})
	sub, ada := s.subscribe(teas(1), planned("SECRET", 1)), s.adaInPortal()
	why := ada.get(s.cancelPage(sub))
	offer := ada.send(why.url, why.form(t, "Sleepless"))
	for _, text := range []string{"Try Decaf instead?", "It takes the place of Some TEA", "Other items", "$67.00"} {
		mentions(t, offer.body, text)
	}
	equal(t, "the hidden item is named", strings.Contains(why.body+offer.body, "SECRET"), false)
}
