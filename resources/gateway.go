package resources

import (
	"cmp"

	"rondo/resources/schema"
)

// Gateway is a record of one of the three gateway types.
type Gateway interface {
	schema.Record
	// Sources is the type of payment source that the gateway takes.
	Sources() *schema.Kind
}

// OnlineGateway is a gateway that Rondo calls.
type OnlineGateway interface {
	Gateway
	Limits() Limits
	Brake() *Hold
}

// Limits is how many payments the workers may have in flight at a gateway, and start each second.
type Limits struct{ AtOnce, PerSecond int64 }

// Width is how a lane's work is cut up: the records in a batch, and the batches in hand at once.
type Width struct{ Size, Batches int }

// Width keeps the batches within both limits, as all the calls of one start together.
func (l Limits) Width() Width {
	const largest = 100
	atOnce := int(min(l.AtOnce, l.PerSecond))
	batches := (atOnce + largest - 1) / largest
	return Width{Size: atOnce / batches, Batches: batches}
}

func gatewayKind(typ, about string, computed ...schema.Computed) schema.Kind {
	return schema.Kind{
		Type: typ, About: about, Ops: schema.All, Computed: computed,
		Related: []*schema.Relationship{schema.HasMany("payment_methods", "payment_methods", "payment_gateway_id")},
	}
}

// ManualGateway stands for payments that the merchant collects outside Rondo.
type ManualGateway struct {
	schema.Base
	Name string `attr:"name" write:"admin" rule:"required"`
}

// ManualGateways declares ManualGateway.
var ManualGateways = schema.Declare[*ManualGateway](gatewayKind("manual_gateways",
	"Payments that the merchant collects outside Rondo. It always authorizes."))

// Kind implements schema.Record.
func (*ManualGateway) Kind() *schema.Kind { return ManualGateways }

// Sources implements Gateway.
func (*ManualGateway) Sources() *schema.Kind { return WireTransfers }

// CallbackPath and an external gateway's id are where that reports on asynchronous payments.
const CallbackPath = "/webhook_callbacks/external_gateways/"

// ExternalGateway is the merchant's own endpoints in front of any payment provider.
type ExternalGateway struct {
	schema.Base
	Name         string `attr:"name" write:"admin" rule:"required"`
	AuthorizeURL string `attr:"authorize_url" write:"admin" rule:"url" mask:"url"`
	CaptureURL   string `attr:"capture_url" write:"admin" rule:"url" mask:"url"`
	VoidURL      string `attr:"void_url" write:"admin" rule:"url" mask:"url"`
	RefundURL    string `attr:"refund_url" write:"admin" rule:"url" mask:"url"`
	TokenURL     string `attr:"token_url" write:"admin" rule:"url" mask:"url"`
	SessionURL   string `attr:"session_url" write:"admin" rule:"url" mask:"url"`
	Minimum      *int64 `attr:"min_amount_cents" write:"admin"`
	// PartialRefunds is true if refund_url goes by the amount that it is asked for. One that does not would give back the whole order.
	PartialRefunds bool `attr:"partial_refunds" write:"admin"`
	// SetsTotal is true if authorize_url prices the order itself, and answers with what it has charged.
	SetsTotal    bool   `attr:"sets_total" write:"admin"`
	SharedSecret string `attr:"shared_secret" read:"admin" secret:"text"`
	AtOnce       int64  `attr:"max_concurrency" write:"admin" default:"1000" rule:"min=1,max=2000"`
	PerSecond    int64  `attr:"max_payments_per_second" write:"admin" default:"2500" rule:"min=1,max=100000"`
	Hold
	Rotator
}

// ExternalGateways declares ExternalGateway.
var ExternalGateways = schema.Declare[*ExternalGateway](gatewayKind("external_gateways",
	"Your own endpoints in front of any payment provider. Calls are signed with shared_secret.",
	schema.Compute("webhook_endpoint_url", func(g *ExternalGateway) schema.Link { return schema.Link(CallbackPath + g.ID) })))

// Kind implements schema.Record.
func (*ExternalGateway) Kind() *schema.Kind { return ExternalGateways }

// Sources implements Gateway.
func (*ExternalGateway) Sources() *schema.Kind { return ExternalPayments }

// Limits implements OnlineGateway.
func (g *ExternalGateway) Limits() Limits { return Limits{g.AtOnce, g.PerSecond} }

// URL returns the endpoint of an operation, or "" if the gateway has none.
func (g *ExternalGateway) URL(op Operation) string {
	return ExternalGateways.Field(op.URLField()).Text(g)
}

// MinimumAt returns the least that a gateway charges in a currency. It is zero for nil, and for one that sets the total.
func MinimumAt(gateway OnlineGateway, currency string) int64 {
	switch g := gateway.(type) {
	case *ExternalGateway:
		if !g.SetsTotal {
			return *cmp.Or(g.Minimum, new(int64))
		}
	case *StripeGateway:
		return *cmp.Or(g.Minimum, new(stripeMinimums[currency]))
	}
	return 0
}
