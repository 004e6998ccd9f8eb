package web

import (
	"cmp"

	"github.com/gorilla/mux"

	"rondo/resources"
)

// resumeSession is where a gateway sends its customer back. Nothing that the browser sends is believed: the gateway is asked.
func resumeSession(v *visit) view {
	url, err := v.site.Service.ResumeSession(v.Context(), v.id())
	v.fail(err)
	return view{goTo: url}
}

// testCard is what a test shop's card page shows.
type testCard struct {
	// Amount is empty if the card is only saved.
	Amount, Back string
	Renewals     *input
	// Challenged is true on the step that stands for the bank's.
	Challenged bool
}

// testCardPage stands in for a gateway's page. Its visitor chooses what the bank says now, and what it will say to renewals.
func testCardPage(v *visit) view {
	secret := mux.Vars(v.Request)["secret"]
	s, err := v.site.Service.TestSession(v.Context(), v.id(), secret)
	if v.fail(err); err != nil {
		return view{}
	}
	v.leadsAway = true
	v.speak(s.LanguageCode)
	page := testCard{Back: resources.SessionPath + s.ID + "/return", Renewals: &input{
		ID: "renewals", Name: "renewals", Label: v.say("When the card is charged later, the bank"), Type: "select", Value: cmp.Or(v.PostForm.Get("renewals"), "approve"),
		Options: []option{{"approve", v.say("Approves")}, {"decline", v.say("Declines")}, {"authenticate", v.say("Asks for authentication")}},
	}}
	if !s.Awaited() || !s.ExpiresAt.After(v.site.RealTime()) {
		return view{goTo: page.Back}
	}
	shown := view{template: "test_card", Title: v.say("Save a test card"), Data: &page}
	if s.Pays() {
		page.Amount = v.Lang.Money(s.Amount, s.CurrencyCode)
		shown.Title = v.say("Pay {amount} with a test card", page.Amount)
	}
	switch v.PostForm.Get("answer") {
	case "approve":
		v.fail(v.site.Service.GiveTestCard(v.Context(), s.ID, secret, page.Renewals.Value))
		shown.goTo = page.Back
	case "authenticate":
		shown.Title, page.Challenged = v.say("Your bank asks you to confirm"), true
	case "decline":
		v.Problems = []string{v.say("The card was declined. Nothing was charged.")}
	case "fail":
		v.Problems = []string{v.say("Your bank could not confirm that it was you. Nothing was charged.")}
	}
	return shown
}
