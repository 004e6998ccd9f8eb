package tests

import (
	"testing"

	"github.com/chromedp/chromedp"
)

// toStripe presses a button of the portal that leads on to Stripe's page.
func (b *browser) toStripe(words string) {
	b.t.Helper()
	b.press(words)
	b.run(chromedp.WaitVisible(`input[name=number]`))
}

func TestAPastDueCustomerPaysWithANewCardOnStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		_, order := s.adaIsDeclined("expired_card", "")
		email := s.wantEmails("ada: We could not take your payment for Some COFFEE", "shop: Some COFFEE for ada@example.com could not be renewed")[0]

		b := openBrowser(t)
		b.open(email.link())
		b.click("Continue")
		b.sees("Your payment", "Total $15.00", "visa 4242")
		b.misses("Try the payment again")
		b.inspect("stripe-new-card")
		b.toStripe("Pay $15.00 with another card")
		b.sees("Pay 1500 cents")
		b.fill("Card number", stripeDeclined)
		b.click("Use this card")
		b.sees("Your card was declined")
		b.click("Back")
		b.sees("Nothing has changed yet")
		b.inspect("stripe-came-back")
		b.click("Pay now")

		b.toStripe("Pay $15.00 with another card")
		b.fill("Card number", stripeMastercard)
		b.click("Use this card")
		b.sees("Your payment of $15.00 has gone through", "mastercard 4444", "Monday 1 March 2027")
		b.misses("could not take")
		b.inspect("stripe-paid")
		has(t, s.fresh(order), "status=placed payment_status=paid")
		s.stripe.deliverAll()
		s.stripe.wantPayments("taken:1500 unpaid:1500 unpaid:1500 taken:1500")
	})
}

func TestAPastDueCustomerAuthenticatesOnStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, _ := s.checkOut(s.guest(), coffee, stripeSecure)
		s.advanceTo("2027-02-01")
		email := s.wantEmails("ada: Please confirm your payment for Some COFFEE", "shop: Some COFFEE for ada@example.com could not be renewed")[0]
		mentions(t, email.text, "Your bank asks you to confirm it, which takes a minute. Please do that by 12 February 2027")

		b := openBrowser(t)
		b.open(email.link())
		b.click("Continue")
		b.inspect("stripe-authenticate")
		b.toStripe("Confirm the payment of $15.00")
		b.click("Use visa 3184")
		b.click("Fail")
		has(t, s.fresh(sub), "past_due=true")
		b.click("Use visa 3184")
		b.sees("3-D Secure")
		b.click("Complete")
		b.sees("Your payment of $15.00 has gone through", "visa 3184")
		b.inspect("stripe-authenticated")
		has(t, s.lastOrder(sub), "status=placed payment_status=paid")
		has(t, s.fresh(sub), "past_due=false payment_action= occurrencies=1")
		equal(t, "cards", s.count("/api/customer_payment_sources"), 1)
		s.stripe.wantPayments("taken:1500 unpaid:1500 taken:1500")
	})
}

func TestACustomerReplacesAnExpiringCardOnStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub := s.adaSubscribes()
		s.stripe.reissueCard("updated", "4242", 1, 2027)
		s.stripe.deliverAll()
		s.advanceTo("2027-01-02")

		b := openBrowser(t)
		b.open(s.wantEmails("ada: Your card for Some COFFEE expires soon")[0].link())
		b.click("Continue")
		b.inspect("stripe-expiring")
		b.toStripe("Add a card")
		b.fill("Card number", stripeMastercard)
		b.click("Use this card")
		b.sees("Your new card is saved", "mastercard 4444")
		has(t, s.cardOf(sub), "last4=4444")
		s.stripe.wantPayments("taken:1500")
	})
}
