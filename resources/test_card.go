package resources

import (
	"strings"
	"time"
)

// testCardPrefix starts the token of each card that a test shop's card page makes.
const testCardPrefix = "rondo_test_"

// TestCardCodes has, for each kind of test card, the code that its renewals are declined with.
var TestCardCodes = map[string]string{"approve": "", "decline": "insufficient_funds", "authenticate": CodeAuthenticate}

// NewTestCard returns a card of one of the kinds in TestCardCodes, which lasts three years.
func NewTestCard(kind, id string, now time.Time) Card {
	last4 := map[string]string{"approve": "4242", "decline": "0341", "authenticate": "3184"}[kind]
	return Card{
		Name: "Test card " + last4, Brand: "test", Last4: last4, Token: testCardPrefix + kind + "_" + id,
		ExpiresAt: EndOfMonth(int64(now.Month()), int64(now.Year())+3),
	}
}

// TestCode reports whether the card is a test card, and the code that its renewals are declined with.
func (c Card) TestCode() (code string, isTest bool) {
	rest, isTest := strings.CutPrefix(c.Token, testCardPrefix)
	kind, _, _ := strings.Cut(rest, "_")
	code, known := TestCardCodes[kind]
	return code, isTest && known
}
