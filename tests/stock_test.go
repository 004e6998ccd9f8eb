package tests

import "testing"

// runOut subscribes to the last coffee, and lets the renewal of 1 February find none. It returns the customer's email about that.
func runOut(s *shop, office *postOffice, policy, subject string) (sub, stock *resource, told letter) {
	s.Update(s.Model, fields{"out_of_stock": policy})
	s.Update(s.One("/api/settings/shop"), fields{"disabled_emails": words("run_failed renewal_coming")})
	cart := s.cart(coffee)
	stock = s.stock("COFFEE", 1)
	sub = s.of(s.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
	office.take(s)
	s.advanceTo("2027-02-01")
	return sub, stock, office.want(s, "ada: "+subject)[0]
}

func TestWithoutStockASubscriptionStops(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		sub, _, told := runOut(s, office, "deactivate", "Your order of Some COFFEE is out of stock")
		mentions(t, told.text, "on hold until you resume it")
		has(t, s.fresh(sub), "status=inactive status_reason=unfulfillable")
	})
}

func TestWithoutStockARunIsSkipped(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		sub, stock, told := runOut(s, office, "skip", "Your order of Some COFFEE is out of stock")
		mentions(t, told.text, "We have skipped this order")
		s.Update(stock, fields{"quantity": 5})
		s.advanceTo("2027-03-02")
		s.wantOrdersOn(sub, "2027-03-01")
		s.verified()
	})
}

func TestWithoutStockARunWaitsAndTheScheduleKeepsItsDates(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		sub, stock, told := runOut(s, office, "retry", "Your order of Some COFFEE is delayed")
		mentions(t, told.text, "as soon as we can")
		s.advanceTo("2027-02-03T12:00:00Z")
		office.want(s)
		portal := follow(t, s.portalLink()).body
		mentions(t, portal, "waiting for stock")
		mentions(t, portal, "Monday 1 March 2027")
		s.verified()

		s.Update(stock, fields{"quantity": 2})
		s.advanceTo("2027-02-03T13:00:00Z")
		s.wantOrdersOn(sub, "2027-02-03")
		s.jumpTo("2027-03-01")
		s.wantOrdersOn(sub, "2027-02-03", "2027-03-01")

		// April's waits in vain, and is not sent on top of May's.
		s.jumpTo("2027-04-01")
		s.jumpTo("2027-05-01")
		s.Update(stock, fields{"quantity": 5})
		s.advanceTo("2027-05-02")
		s.wantOrdersOn(sub, "2027-02-03", "2027-03-01", "2027-05-01")
		s.verified()
	})
}

func TestARunThatWaitsForStockEndsWithItsSubscription(t *testing.T) {
	t.Parallel()
	for _, trigger := range words("_cancel _deactivate") {
		t.Run(trigger, func(t *testing.T) {
			withMail(t, nil, func(_ *testing.T, s *shop, office *postOffice) {
				sub, stock, _ := runOut(s, office, "retry", "Your order of Some COFFEE is delayed")
				s.Update(sub, fields{trigger: true})
				s.Update(stock, fields{"quantity": 2})
				s.advanceTo("2027-02-05")
				s.wantOrdersOn(sub)
				s.verified()
			})
		})
	}
}
