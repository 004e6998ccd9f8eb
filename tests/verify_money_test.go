package tests

import (
	"testing"
	"time"

	"rondo/resources"
	"rondo/service/unit"
)

func TestVerifyNamesWhatDiffersFromTheLedger(t *testing.T) {
	onBothStores(t, "2027-06-01", func(t *testing.T, s *shop) {
		s.service("DESK", fields{"unit_amount_cents": 1500})
		s.service("SMS", fields{"metered": true, "unit_amount_cents": 5})
		s.service("CLUB", fields{"unit_amount_cents": 2600, "membership_group": "club"})
		s.service("GUILD", fields{"unit_amount_cents": 1100, "membership_group": "guild"})
		credited, movedOn, stretched := s.subscribe(planned("DESK", 1)), s.subscribe(planned("DESK", 1)), s.subscribe(planned("DESK", 1))
		metered, club, guild := s.subscribe(planned("SMS", 1)), s.subscribe(planned("CLUB", 1)), s.subscribe(planned("GUILD", 1))
		s.Update(credited, fields{"credit_amount_cents": 2000})
		s.Update(movedOn, fields{"credit_amount_cents": 400})
		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(metered), "quantity": 70})
		s.advanceTo("2027-07-02")
		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(metered), "quantity": 30})
		membership := s.One("/api/memberships?filter[q][group_eq]=guild")
		s.succeed("import", s.file("reference,customer_email,frequency,next_run_at,sku_code,quantity\nA,bob@example.com,monthly,2027-07-20,DESK,1\n"))
		imported := s.One("/api/order_subscriptions?filter[q][reference_eq]=A")
		mentions(t, s.verified(), "Checked 7 subscriptions")

		december := time.Date(2027, time.December, 1, 0, 0, 0, 0, time.UTC)
		s.tamper(func(u *unit.Unit) {
			unit.Get[*resources.Subscription](u, credited.ID).Credit = 501
			unit.Get[*resources.Subscription](u, stretched.ID).PaidThroughAt = december
			unit.All[*resources.SubscriptionItem](u, "order_subscription_id", metered.ID)[0].Usage = 100
			u.Delete(unit.All[*resources.Membership](u, "order_subscription_id", club.ID)[0])
			unit.All[*resources.Membership](u, "order_subscription_id", guild.ID)[0].ExpiresAt = december
			unit.Get[*resources.Subscription](u, imported.ID).InTrial = true
			// The balance and its movements agree, but the order took more.
			unit.Get[*resources.Subscription](u, movedOn.ID).Credit = 300
			unit.All[*resources.CreditMovement](u, "order_subscription_id", movedOn.ID)[1].Amount = -100
		})
		output, code := s.run("verify")
		equal(t, "exit code", code, 1)
		for damaged, breach := range map[*resource]string{
			credited:   "has credit of 501, but its movements add up to 500",
			movedOn:    "has movements that use 100 of credit in orders/" + s.lastOrder(movedOn).ID + ", which holds 400",
			stretched:  "is paid through 2027-12-01T00:00:00Z, but its ledger says 2027-08-01T00:00:00Z",
			metered:    "has unbilled usage of 100 on SMS, but its ledger says 30",
			imported:   "was imported in its trial, but its ledger has that as paid for",
			club:       "has paid for a membership of club, which its customer lacks",
			membership: "is active with expires_at 2027-12-01T00:00:00Z, but the ledger of orders gives guild until 2027-08-01T00:00:00Z",
		} {
			mentions(t, output, damaged.Type+"/"+damaged.ID+": "+breach)
		}
		mentions(t, output, "Breaches: 7")
	})
}

func TestVerifyNamesWhatDiffersFromThePayments(t *testing.T) {
	onBothStores(t, "2027-06-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.Update(g.record, fields{"partial_refunds": true})
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		refunded := s.Update(s.Update(s.cart(coffee), fields{"_place": true}), refundOf(400))
		disputed := s.Update(s.cart(coffee), fields{"_place": true})
		s.Create("disputes", fields{"order": disputed})
		carrying, stranded := s.subscribe(coffee), s.subscribe(tea)
		g.decline("card-a", "expired_card")
		s.advanceTo("2027-07-02")
		session := s.cardPage(s.url, fields{"order": s.cart(coffee)})
		s.verified()

		s.tamper(func(u *unit.Unit) {
			unit.Get[*resources.Order](u, refunded.ID).RefundedSoFar = 300
			unit.Get[*resources.Order](u, disputed.ID).Disputed = false
			unit.Get[*resources.Subscription](u, carrying.ID).Remainder = 20
			unit.Get[*resources.Subscription](u, stranded.ID).GiveUpAt = time.Time{}
			lost := unit.Get[*resources.PaymentSession](u, session.ID)
			lost.Status, lost.PaymentToken = resources.SessionCompleted, "tx-1"
		})
		output, code := s.run("verify")
		equal(t, "exit code", code, 1)
		for damaged, breach := range map[*resource]string{
			refunded: "has 300 refunded, but its successful refunds add up to 400",
			disputed: "has disputed false, but its disputes say true",
			carrying: "carries 20 to its next order, but its ledger says 0",
			stranded: "is past due, with no retry and no end",
			session:  "is completed, and its payment has authorized its order 0 times",
		} {
			mentions(t, output, damaged.Type+"/"+damaged.ID+": "+breach)
		}
		mentions(t, output, "Breaches: 5")
	})
}

func TestVerifyNamesWhatDiffersFromAPlatformsAnswers(t *testing.T) {
	onBothStores(t, "2027-06-01", func(t *testing.T, s *shop) {
		g, sub := s.besideAPlatform(beans)
		s.hookUp("before_run_url").saysLines(`{"sku_code":"BEANS","quantity":3}`)
		g.prices(platformsTotals)
		s.advanceTo("2027-07-02")
		s.verified()

		order, run := s.lastOrderOf(sub), s.One("/api/recurring_order_copies")
		s.tamper(func(u *unit.Unit) {
			unit.Get[*resources.Order](u, order.ID).Shipping = 400
			unit.All[*resources.LineItem](u, "order_id", order.ID)[0].Quantity = 1
		})
		output, code := s.run("verify")
		equal(t, "exit code", code, 1)
		mentions(t, output, order.ID+": totals 1454 by its gateway, but its lines, shipping and tax add up to 1404")
		mentions(t, output, run.ID+": has an order whose lines are not those of its hook's answer")
	})
}
