package resources

import "testing"

func TestACardNumberIsNeverTakenForAToken(t *testing.T) {
	const refused = "payment_source_token - is a card number"
	for _, c := range []struct{ story, token, want string }{
		{"a gateway's token", "pm_1NqA2b", ""},
		{"a token of plain digits", "4242424242424242", ""},
		{"groups of digits that fail the check", "4242 4242 4242 4241", ""},
		{"groups with letters", "4242-4242-4242-42ab", ""},
		{"too few digits for a card", "4242 4242 4242", ""},
		{"too many digits for a card", "4242 4242 4242 4242 4242", ""},
		{"a Visa number with spaces", "4242 4242 4242 4242", refused},
		{"a Mastercard number with dashes", "5555-5555-5555-4444", refused},
		{"an American Express number", "3782 822463 10005", refused},
	} {
		t.Run(c.story, func(t *testing.T) {
			entry := &CustomerPaymentSource{Token: c.token}
			wantRefusal(t, entry.Validate(), c.want)
			payment := &ExternalPayment{Token: c.token}
			wantRefusal(t, payment.Validate(), c.want)
		})
	}
}

func TestACardsExpiryIsAnnouncedOnce30DaysAhead(t *testing.T) {
	for _, c := range []struct {
		story, expires, warnedOf string
		idle                     bool
		want                     string
	}{
		{"it expires with March", "2027-04-01 00:00", "", false, "2027-03-02 00:00"},
		{"that has been announced", "2027-04-01 00:00", "2027-04-01 00:00", false, ""},
		{"it has a new expiry since", "2030-04-01 00:00", "2027-04-01 00:00", false, "2030-03-02 00:00"},
		{"no subscription uses it", "2027-04-01 00:00", "", true, ""},
		{"its expiry is unknown", "", "", false, ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			entry := &CustomerPaymentSource{ExpiresAt: at(c.expires), WarnedOf: at(c.warnedOf), Idle: c.idle, DueAt: at("2026-01-01 00:00")}
			entry.Derive()
			wantTime(t, "due at", entry.DueAt, c.want)
		})
	}
}

func TestACardIsGoodThroughTheMonthPrintedOnIt(t *testing.T) {
	entry := &CustomerPaymentSource{ExpiresAt: at("2027-04-01 00:00")}
	wantEqual(t, "month", entry.GoodThrough().Format("01/06"), "03/27")
}

func TestSavingACardKeepsTheEntrysOwnNameAndExpiry(t *testing.T) {
	card := Card{Name: "Visa 4242", CustomerToken: "cus_1", Token: "pm_new", ExpiresAt: at("2030-04-01 00:00")}
	for _, c := range []struct {
		story string
		entry CustomerPaymentSource
		want  Card
	}{
		{"a new entry takes everything", CustomerPaymentSource{}, card},
		{"a filled one takes only the tokens", CustomerPaymentSource{Name: "Work card", Token: "pm_old", ExpiresAt: at("2028-01-01 00:00")},
			Card{Name: "Work card", CustomerToken: "cus_1", Token: "pm_new", ExpiresAt: at("2028-01-01 00:00")}},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.entry.Keep(card)
			wantEqual(t, "card", c.entry.Card(), c.want)
		})
	}
}

func TestWhichWalletEntriesPayWithoutTheCustomer(t *testing.T) {
	for _, c := range []struct {
		story      string
		entry      *CustomerPaymentSource
		sourceType string
		want       bool
	}{
		{"a token for any method", &CustomerPaymentSource{Token: "tok"}, "external_payments", true},
		{"a token for this method", &CustomerPaymentSource{Token: "tok", PaymentMethodID: "cards"}, "external_payments", true},
		{"a Stripe card with its customer", &CustomerPaymentSource{Token: "pm_1", CustomerToken: "cus_1"}, "stripe_payments", true},
		{"not a Stripe card without one", &CustomerPaymentSource{Token: "pm_1"}, "stripe_payments", false},
		{"not another method's token", &CustomerPaymentSource{Token: "tok", PaymentMethodID: "debit"}, "external_payments", false},
		{"not an entry without a token", &CustomerPaymentSource{}, "external_payments", false},
		{"not a missing entry", nil, "external_payments", false},
	} {
		t.Run(c.story, func(t *testing.T) {
			method := &PaymentMethod{SourceType: c.sourceType}
			method.ID = "cards"
			wantEqual(t, "pays", c.entry.Pays(method), c.want)
		})
	}
}
