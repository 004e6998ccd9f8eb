package tests

import (
	"strings"
	"testing"
)

func TestCreditIsAListThatOnlyGrows(t *testing.T) {
	onBothStores(t, "2027-06-01", func(t *testing.T, s *shop) {
		s.takeCards()
		ada, _ := s.customer("ada@example.com")
		s.service("DESK", fields{"unit_amount_cents": 1500})
		sub := s.subscribe(planned("DESK", 2))
		first := s.One(sub.Path() + "/source_order")
		s.Update(sub, fields{"credit_amount_cents": 900})
		s.Update(sub, fields{"credit_amount_cents": 900, "description": "The same credit again"})
		s.Update(sub, fields{"credit_amount_cents": 200})
		refused(t, s.patch(sub, fields{"credit_amount_cents": -1}), 422)
		s.advanceTo("2027-06-11")
		ada.Update(s.itemOf(sub), fields{"quantity": 1, "_prorate": true})
		s.advanceTo("2027-07-01")
		renewal := s.Update(s.lastOrder(sub), fields{"_cancel": true})
		s.refund(first)
		s.wantCredit(sub, 200, "granted:900 granted:-700 prorated:1000 used:-1200 returned:1200 reversed:-1000")

		list := ada.Get(sub.Path() + "/credit_movements?include=order")
		var orders []string
		for _, m := range list.Data {
			orders = append(orders, strings.Join(column(list.Related(m, "order"), "number"), ""))
		}
		a, b := first.Text("number"), renewal.Text("number")
		equal(t, "their orders", orders, []string{"", "", a, b, b, a})
		equal(t, "their days", days(list.Data, "created_at"), words("2027-06-01 2027-06-01 2027-06-11 2027-07-01 2027-07-01 2027-07-01"))
		movement := list.Data[0]
		has(t, ada.fresh(movement), "currency_code=USD amount_cents=900")

		bob, _ := s.customer("bob@example.com")
		equal(t, "what each can list", []int{s.count("/api/credit_movements"), ada.count("/api/credit_movements"), bob.count("/api/credit_movements")}, []int{6, 6, 0})
		refused(t, bob.get(movement.Path()), 404)
		refused(t, bob.get(sub.Path()+"/credit_movements"), 404)
		refused(t, s.guest().get("/api/credit_movements"), 401)

		refused(t, ada.patch(sub, fields{"credit_amount_cents": 5000}), 401)
		for _, u := range []*user{s.user, ada} {
			refused(t, u.post("credit_movements", fields{"order_subscription": sub, "amount_cents": 5000, "reason": "granted"}), 405)
			refused(t, u.patch(movement, fields{"amount_cents": 5000}), 405)
			refused(t, u.delete(movement), 405)
		}
		s.wantCredit(sub, 200, "granted:900 granted:-700 prorated:1000 used:-1200 returned:1200 reversed:-1000")

		dashboard := openBrowser(t)
		dashboard.signIn(s)
		dashboard.open(s.url + "/admin/subscriptions/" + sub.ID)
		dashboard.inspect("credit")
		text := strings.Join(words(dashboard.text()), " ")
		for _, row := range []string{
			"Taken back, as its order was refunded or cancelled " + a + " -$10.00", "Returned by an order " + b + " $12.00", "Spent on an order " + b + " -$12.00",
			"Unused time given back " + a + " $10.00", "Set by the shop -$7.00", "Set by the shop $9.00",
		} {
			mentions(t, text, row)
			_, text, _ = strings.Cut(text, row) // The newest comes first.
		}
		s.verified()
	})
}
