package resources

import (
	"strings"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// StripeEventsPath and a Stripe gateway's id are where Stripe sends its events.
const StripeEventsPath = "/webhook_callbacks/stripe_gateways/"

// StripeGateway is a Stripe account.
type StripeGateway struct {
	schema.Base
	Name           string `attr:"name" write:"admin" rule:"required"`
	Login          string `attr:"login" write:"admin" read:"nobody" rule:"required" secret:"text"`
	PublishableKey string `attr:"publishable_key" write:"admin"`
	EventSecret    string `attr:"webhook_endpoint_secret" write:"admin" read:"nobody" secret:"text"`
	Minimum        *int64 `attr:"min_amount_cents" write:"admin"`
	// Warning is what the last check of the key found that did not stop it being saved.
	Warning          string `attr:"warning"`
	ConnectedAccount string `attr:"connected_account" write:"admin,once"`
	APIURL           string `attr:"api_url" write:"admin" rule:"url" mask:"url"`
	AtOnce           int64  `attr:"max_concurrency" write:"admin" default:"20" rule:"min=1,max=2000"`
	PerSecond        int64  `attr:"max_payments_per_second" write:"admin" default:"20" rule:"min=1,max=100000"`
	Hold
	// Rotation is that of EventSecret.
	Rotation
}

// StripeGateways declares StripeGateway.
var StripeGateways = schema.Declare[*StripeGateway](gatewayKind("stripe_gateways",
	"A Stripe account. login is its secret key, which is never shown.",
	schema.Compute("webhook_endpoint_url", func(g *StripeGateway) schema.Link { return schema.Link(StripeEventsPath + g.ID) })))

// Kind implements schema.Record.
func (*StripeGateway) Kind() *schema.Kind { return StripeGateways }

// Sources implements Gateway.
func (*StripeGateway) Sources() *schema.Kind { return StripePayments }

// Limits implements OnlineGateway.
func (g *StripeGateway) Limits() Limits { return Limits{g.AtOnce, g.PerSecond} }

func isLiveKey(key string) bool { return strings.Contains(key[:min(len(key), 8)], "_live_") }
func isTestKey(key string) bool { return strings.Contains(key[:min(len(key), 8)], "_test_") }

// CheckKeys says what is wrong with the keys by their look, in a test shop or a live one. It never quotes one.
func (g *StripeGateway) CheckKeys(testShop bool) error {
	const inTestShop = "is a live key, and this is a test shop, whose clock would charge real cards; use a test key"
	var problems problem.List
	switch {
	case !strings.HasPrefix(g.Login, "sk_") && !strings.HasPrefix(g.Login, "rk_"):
		problems.Add(problem.Invalid("login", "must be Stripe's secret key, which starts with sk_, or a restricted one, which starts with rk_"))
	case strings.ContainsFunc(g.Login, func(r rune) bool { return r <= ' ' || r > '~' }):
		problems.Add(problem.Invalid("login", "holds a space, or another character that no key has; copy it again"))
	case testShop && isLiveKey(g.Login):
		problems.Add(problem.Invalid("login", inTestShop))
	}
	switch key := g.PublishableKey; {
	case key == "":
	case !strings.HasPrefix(key, "pk_"):
		problems.Add(problem.Invalid("publishable_key", "must start with pk_, as every shopper is shown it"))
	case testShop && isLiveKey(key):
		problems.Add(problem.Invalid("publishable_key", inTestShop))
	case len(problems) == 0 && (isLiveKey(key) && isTestKey(g.Login) || isTestKey(key) && isLiveKey(g.Login)):
		problems.Add(problem.Invalid("publishable_key", "must be a test key if login is one, and a live key if login is one"))
	}
	return problems.Err()
}

// CheckEventSecret says why a secret cannot be one that Stripe signs events with.
func (g *StripeGateway) CheckEventSecret() error {
	if g.EventSecret != "" && !strings.HasPrefix(g.EventSecret, "whsec_") {
		return problem.Invalid("webhook_endpoint_secret", "must be the endpoint's signing secret, which starts with whsec_")
	}
	return nil
}

// UsesTestKey reports whether no real money can move through the gateway.
func (g *StripeGateway) UsesTestKey() bool { return isTestKey(g.Login) }

// stripeMinimums are the smallest charges that Stripe lists, in each currency's minor unit.
var stripeMinimums = map[string]int64{
	"AED": 200, "ARS": 50, "AUD": 50, "BRL": 50, "CAD": 50, "CHF": 50, "COP": 50, "CZK": 1500, "DKK": 250, "EUR": 50, "GBP": 30,
	"HKD": 400, "HUF": 17500, "IDR": 50, "ILS": 50, "INR": 50, "JPY": 50, "KRW": 50, "MXN": 1000, "MYR": 200, "NOK": 300,
	"NZD": 50, "PHP": 50, "PLN": 200, "RON": 200, "RUB": 50, "SEK": 300, "SGD": 50, "THB": 1000, "USD": 50, "ZAR": 50,
}
