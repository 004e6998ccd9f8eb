package service

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

var onlineGateways = []*schema.Kind{resources.ExternalGateways, resources.StripeGateways}

// gateway returns the online gateway with this id, or nil.
func (c *change) gateway(id string) resources.OnlineGateway {
	for _, kind := range onlineGateways {
		for _, record := range c.Find(kind, "id", id) {
			gateway, _ := record.(resources.OnlineGateway)
			return gateway
		}
	}
	return nil
}

// paymentLanes returns a lane for each gateway, so that one that is down delays no other.
func (c *change) paymentLanes() []Lane {
	var lanes []Lane
	for _, kind := range onlineGateways {
		for _, record := range c.Query(store.Query{Kind: kind}) {
			gateway, _ := record.(resources.OnlineGateway)
			lane := c.lane(CallGateway, record.Head().ID, resources.PaymentAttempts, "due_at")
			lane.waiting, lane.heldUntil, lane.Width = store.Eq("payment_gateway_id", lane.Key), gateway.Brake().HeldUntil, gateway.Limits().Width()
			lane.free = store.Or{store.Null{Field: "leased_until"}, store.Compare{Field: "leased_until", Op: store.AtMost, Value: c.service.db.RealTime()}}
			if c.held() {
				lane.waiting = store.And{lane.waiting, store.Eq("renewal", false)}
			}
			lanes = append(lanes, lane)
		}
	}
	return lanes
}

func (c *change) saveGateway(gateway resources.OnlineGateway, edit Edit) error {
	if external, ok := gateway.(*resources.ExternalGateway); ok && edit.Creates() {
		external.SharedSecret = resources.NewSigningSecret()
	}
	var problems problem.List
	for _, f := range edit.Kind.Fields {
		if f.Rules.Format == "url" {
			problems.Add(c.checkURL(gateway, f.Name))
		}
	}
	return problems.Err()
}

func (c *change) savePaymentMethod(method *resources.PaymentMethod) error {
	if gateway, ok := c.follow(method, "payment_gateway").(resources.Gateway); ok && gateway.Sources().Type != method.SourceType {
		return problem.Invalid("payment_source_type", "must be %s for a gateway of type %s", gateway.Sources().Type, gateway.Kind().Type)
	}
	return c.settleOffer(&method.Offer)
}
