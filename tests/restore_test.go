package tests

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func (s *shop) backUp() (dump string) {
	dump = filepath.Join(s.t.TempDir(), "shop.rondo")
	s.succeed("backup", dump)
	return dump
}

// loadInstead loses the shop's store, and restores a dump into a new one.
func (s *shop) loadInstead(dump string, flags ...string) {
	s.kill()
	s.dir = s.site.t.TempDir()
	if s.onMongo {
		s.flags[slices.Index(s.flags, "--mongo-url")+1] = emptyMongo(s.t)
	}
	s.succeed(append([]string{"restore", dump}, flags...)...)
}

// goBackTo starts the shop again from a dump, still held.
func (s *shop) goBackTo(dump string, flags ...string) {
	s.loadInstead(dump, flags...)
	s.restart()
}

func TestARestoredShopChargesNoCycleAgain(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		bank := s.takeCards()
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		subscribe := func(code string, cents int64) *resource { return s.subscribe(item(code, 1, cents, "monthly")) }
		plain, early, moved := subscribe("PLAIN", 1000), subscribe("EARLY", 1100), subscribe("MOVED", 1200)
		declined := subscribe("DECLINED", 1300)
		s.Update(declined, fields{"customer_payment_source": s.card(declined, "card-b")})
		dump := s.backUp()

		s.Update(early, fields{"_run_now": true})
		s.Update(moved, fields{"next_run_at": "2027-01-20T00:00:00Z"})
		bank.decline("card-b", "insufficient_funds")
		s.advanceTo("2027-02-01T01:00:00Z")
		bank.decline("", "")
		s.advanceTo("2027-02-10")
		charged, keys := bank.moved(), bank.keys()
		equal(t, "authorizations and captures", len(charged), 16)
		given := column(s.Get("/api/orders?page[size]=200").Data, "number")
		before := s.of(s.lastOrder(declined), "authorizations")
		equal(t, "the tries, in order", column(before, "succeeded"), words("false true"))
		equal(t, "all authorizations, in order", days(s.Get("/api/authorizations?page[size]=200").Data, "created_at")[4:],
			words("2027-01-01 2027-01-20 2027-02-01 2027-02-01 2027-02-02"))

		s.goBackTo(dump)
		s.succeed("release")
		s.advanceTo("2027-02-10")
		equal(t, "the bank's ledger", bank.moved(), charged)
		equal(t, "the keys", bank.keys(), keys)
		for _, sub := range []*resource{plain, early, moved, declined} {
			order := s.lastOrder(sub)
			has(t, order, "payment_status=paid")
			equal(t, "its number was given out before", slices.Contains(given, order.Text("number")), false)
		}
		paid := s.of(s.lastOrder(declined), "authorizations")[1]
		equal(t, "the transaction", paid.ID, before[1].ID)
		equal(t, "it is the key", slices.ContainsFunc(bank.seen(), func(c gatewayCall) bool { return c.key == paid.ID }), true)

		s.advanceTo("2027-03-02")
		equal(t, "the next cycle is charged", len(bank.moved()), 24)
		s.verified()
	})
}

func TestARestoredShopThatHasForgottenSkipsPausesAndRefunds(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		bank := s.takeCards()
		skipper, pauser := s.subscribe(coffee), s.subscribe(item("TEA", 1, 700, "monthly"))
		postponer, paid := s.subscribe(item("JAM", 1, 300, "monthly")), s.Update(s.Update(s.cart(coffee), fields{"_place": true}), fields{"_approve_and_capture": true})
		offBeat := s.Update(s.subscribe(item("MUG", 1, 900, "monthly")), fields{"next_run_at": "2027-01-15T00:00:00Z"})
		dump := s.backUp()
		s.Update(paid, fields{"_refund": true})
		s.Update(postponer, fields{"next_run_at": "2027-03-01T00:00:00Z"})
		s.Update(skipper, fields{"_skip": true})
		s.Update(pauser, fields{"_deactivate": true})
		s.advanceTo("2027-02-15")
		s.Update(pauser, fields{"_activate": true})
		s.advanceTo("2027-03-02")
		charged := bank.moved()
		equal(t, "five first orders, a capture, a refund and five renewals", len(charged), 12)

		s.goBackTo(dump, "--skip-numbers", "500")
		s.jumpTo("2027-03-02")
		s.succeed("release")
		s.advanceTo("2027-03-03")
		has(t, s.lastOrder(skipper), "payment_status=authorized")
		has(t, s.lastOrder(pauser), "payment_status=authorized")
		has(t, s.lastOrder(postponer), "payment_status=authorized")
		has(t, s.Update(paid, fields{"_refund": true}), "payment_status=refunded")
		equal(t, "the bank's ledger", bank.moved(), charged)
		mentions(t, s.lastOrder(skipper).Text("number"), "100005")
		s.advanceTo("2027-03-16")
		equal(t, "a new cycle after one that is missed", bank.moved()[len(charged):], words("authorize:card-a:900"))
		s.wantOrdersOn(offBeat, "2027-03-02", "2027-03-15")
		s.verified()
	})
}

func TestARestoredShopLooksForItsChargesAtStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub := s.adaSubscribes()
		dump := s.backUp()
		s.advanceTo("2027-02-01")
		s.stripe.declineCards("insufficient_funds", "")
		s.advanceTo("2027-03-01")
		s.stripe.declineCards("", "")
		s.stripe.finish(stripeSession(s.ada, fields{"order": s.lastOrder(sub)}), stripeMastercard)
		const payments = "taken:1500 taken:1500 unpaid:1500 taken:1500"
		s.stripe.wantPayments(payments)

		s.stripe.with(func() { clear(s.stripe.answers) }) // A day has passed, so Stripe has forgotten its keys.
		s.goBackTo(dump)
		s.succeed("release")
		s.advanceTo("2027-03-20")
		equal(t, "the renewals", column(s.of(sub, "orders"), "payment_status"), words("paid paid"))
		s.stripe.wantPayments(payments)
		s.advanceTo("2027-04-01")
		s.stripe.wantPayments(payments + " taken:1500")
	})
}

func TestARestoredShopFindsAStripeChargeThatWasMadeTheOtherWay(t *testing.T) {
	t.Parallel()
	for name, inBackup := range map[string]bool{"a hold": true, "one call": false} {
		t.Run(name, func(t *testing.T) {
			onStripe(t, func(t *testing.T, s *stripeShop) {
				sub := s.adaSubscribes()
				s.Update(s.PaymentMethod, fields{"auto_capture": inBackup})
				dump := s.backUp()
				s.Update(s.PaymentMethod, fields{"auto_capture": !inBackup})
				s.advanceTo("2027-02-01")
				key := s.One(s.lastOrder(sub).Path() + "/authorizations").ID

				s.goBackTo(dump) // Stripe still has the key, and would refuse it with other parameters.
				s.succeed("release")
				s.advanceTo("2027-02-01")
				order := s.lastOrder(sub)
				if !inBackup {
					order = s.Update(order, fields{"_approve_and_capture": true})
				}
				has(t, order, "payment_status=paid")
				s.stripe.with(func() { equal(t, "the keys", s.stripe.chargeKeys, []string{key}) })
				s.stripe.wantPayments("taken:1500 taken:1500")
			})
		})
	}
}

func TestHoldStopsARunningShop(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		bank, sub := s.takeCards(), s.subscribe(coffee)
		s.fail("from 0 to", "hold", "--skip-numbers", "-1")
		mentions(t, s.succeed("hold"), "rondo release")
		mentions(t, s.succeed("hold"), "held already")
		s.advanceTo("2027-02-02")
		refused(t, s.patch(sub, fields{"_run_now": true}), 422, "rondo release")
		s.wantOrdersOn(sub)
		has(t, s.Update(s.cart(item("MUG", 1, 900, "")), fields{"_place": true}), "status=placed")
		s.succeed("release")
		s.advanceTo("2027-02-03")
		equal(t, "the bank's ledger", bank.moved(), words("authorize:card-a:1500 authorize:card-a:900 authorize:card-a:1500"))
	})
}

func TestHoldAfterADiskSnapshot(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	bank, sub := s.takeCards(), s.subscribe(coffee)
	s.stop()
	snapshot := t.TempDir()
	must(t, os.CopyFS(snapshot, os.DirFS(s.dir)))
	s.restart()
	s.advanceTo("2027-02-02")
	lost := s.lastOrder(sub).Text("number")
	s.kill()

	s.dir = snapshot
	s.succeed("hold")
	s.restart()
	s.succeed("release")
	s.advanceTo("2027-02-02")
	equal(t, "the new number is later", strings.Compare(s.lastOrder(sub).Text("number"), lost), 1)
	equal(t, "the bank's ledger", bank.moved(), words("authorize:card-a:1500 authorize:card-a:1500"))
}

func TestARestoredShopChargesNoPartOfASharedOrderAgain(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		bank := s.takeCards()
		s.Update(s.Model, fields{"group_same_day": true, "frequencies": []string{"weekly", "4 weeks"}})
		s.Update(s.cart(item("TEA", 1, 1000, "weekly"), item("JAM", 1, 700, "4 weeks")), placeAndSubscribe)
		s.advanceTo("2027-01-23")
		dump := s.backUp()
		s.advanceTo("2027-02-06")
		charged := bank.moved()
		equal(t, "the last two charges", charged[4:], words("authorize:card-a:1700 authorize:card-a:1000"))

		s.goBackTo(dump)
		s.jumpTo("2027-02-06")
		s.succeed("release")
		s.advanceTo("2027-02-06T00:00:01Z")
		equal(t, "the bank's ledger", bank.moved(), charged)
		mentions(t, s.One("/api/payment_attempts").Text("message"), "the gateway reports $17.00, but the order is for $7.00")
	})
}
