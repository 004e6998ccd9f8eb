package payments

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestACardGoesIntoAWalletOnce(t *testing.T) {
	for _, row := range []struct {
		story, token string
		entries      int
	}{
		{"a new card", "tok_new", 2},
		{"the card that Ada has saved before", "tok_visa", 1},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			o, _ := shop.Cart()
			c := shop.Begin()
			entry := AddToWallet(c, ct.In(c, o), resources.Card{Token: row.token})
			ct.Want(t, "token", entry.Token, row.token)
			ct.Want(t, "entries", len(unit.Every[*resources.CustomerPaymentSource](c)), row.entries)
		})
	}
}

func TestOnlyNewTokensReplaceACard(t *testing.T) {
	for _, row := range []struct {
		story string
		edit  func(*resources.CustomerPaymentSource)
		news  bool
	}{
		{"a new token", func(e *resources.CustomerPaymentSource) { e.Token = "tok_new" }, true},
		{"a new name", func(e *resources.CustomerPaymentSource) { e.Name = "Work card" }, false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			c := shop.Begin()
			entry := ct.In(c, shop.Visa)
			row.edit(entry)
			news, err := SaveWalletEntry(c, entry, change.NewEdit(resources.CustomerPaymentSources, "visa", nil))
			ct.Must(t, err)
			ct.Want(t, "news", news != nil, row.news)
		})
	}
}
