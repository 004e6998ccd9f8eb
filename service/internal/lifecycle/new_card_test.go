package lifecycle

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/payments"
)

func TestANewCardIsTriedAtOnceAndTheRetriesStartOver(t *testing.T) {
	shop := ct.NewShop(t)
	ct.Add(shop, "amex", &resources.CustomerPaymentSource{CustomerID: "ada", Token: "tok_amex"})
	s, _ := shop.Subscribe("sub")
	c, s := renewing(t, shop, s)
	answer(c, ct.NoFunds)

	s.WalletEntryID = "amex"
	ct.Must(t, TryNewCard(c, s))
	ct.Want(t, "the card charged", payments.CardSourceOf(c, renewal(c)).Card().Token, "tok_amex")
	answer(c, ct.NoFunds)
	ct.Want(t, "next retry", s.NextRetryAt, ct.At("2027-05-02 09:00"))
}

func TestACardThatComesDuringAChargeIsTriedAsSoonAsThatIsDeclined(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	c, s := renewing(t, shop, s)
	inFlight := payments.AttemptOf(c, renewal(c))
	inFlight.Lease(c.Now)
	ct.Must(t, TryNewCard(c, s))
	ct.Want(t, "the open charge", renewal(c).AttemptID, inFlight.ID)
	answer(c, ct.NoFunds)
	ct.Want(t, "next retry", s.NextRetryAt, ct.At("2027-05-01 09:00"))
}

func TestAnActiveSubscriptionsCardCannotLoseItsToken(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Subscribe("sub")
	shop.Visa.Token = ""
	err := FollowCard(shop.Begin(), payments.CardReplaced{Entry: shop.Visa})
	ct.WantRefusal(t, err, "payment_source_token - subscription sub could no longer be charged")
}
