package orders

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestACardIsSavedOnceItsOrderIsPlaced(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	o, _ := shop.Cart()
	c, o := place(t, shop, o)
	PassCardOn(o, s)
	wantNews(t, SaveCard(c, o), nil)

	answer(c, o, ct.Yes)
	saved, _ := SaveCard(c, o).(CardSaved)
	ct.Want(t, "for", saved.For, []string{"sub"})
	ct.Want(t, "token", saved.Entry.Token, "tok_new")
}

func TestAGatewayWithATokenURLIsAskedForATokenThatLasts(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Gateway.TokenURL = "https://bank.example/token"
	o, _ := shop.Cart()
	o.SaveToWallet = true
	c, o := place(t, shop, o)
	answer(c, o, ct.Yes)
	wantNews(t, SaveCard(c, o), nil)

	saved, _ := answer(c, o, resources.Verdict{Outcome: resources.Succeeded, Card: &resources.Card{Token: "tok_lasting"}}).(CardSaved)
	ct.Want(t, "token", saved.Entry.Token, "tok_lasting")
}
