package renewals

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/unit"
)

// rule gives each cycle its part of an answer. If that cannot be followed, it changes none of them and says why.
func rule(c *change.Change, q question, reply *hooks.Reply) error {
	var lines map[string][]resources.RuledLine
	if reply.Refusal == "" && !reply.Skip {
		var err error
		lines, err = ruledLines(c, q, reply)
		if err := cmp.Or(err, checkMethod(c, reply.ShippingMethodID, q.cycles[0].s)); err != nil {
			return fmt.Errorf("in its answer, %w", err)
		}
	}
	for _, cy := range q.cycles {
		cy.run.Ruling = &resources.Ruling{Draft: q.drafts[cy], Lines: lines[cy.s.ID], ShippingMethodID: reply.ShippingMethodID, Metadata: reply.Metadata}
		switch {
		case reply.Refusal != "":
			cy.obstacle = errors.New(reply.Refusal)
		case reply.Skip || lines != nil && lines[cy.s.ID] == nil:
			cy.run.Skip()
		}
	}
	return nil
}

func checkMethod(c *change.Change, id string, s *resources.Subscription) error {
	method := unit.Get[*resources.ShippingMethod](c, id)
	if id != "" && (method == nil || !method.Enabled() || !method.OpenTo(s.MarketID, s.CurrencyCode)) {
		return fmt.Errorf("data.shipping_method_id %q is not an enabled method of the market", problem.Clip(id))
	}
	return nil
}

// ruledLines returns the answer's lines by their subscription, or nil if it has none. A line with the SKU of one that was sent is that item.
func ruledLines(c *change.Change, q question, reply *hooks.Reply) (map[string][]resources.RuledLine, error) {
	if reply.HookAnswer.Lines == nil {
		return nil, nil
	}
	ofItems, added := map[string][]resources.RuledLine{}, map[string][]resources.RuledLine{}
	unmatched := slices.Clone(reply.Question.Lines)
	var amounts []pricing.Line
	for i, wanted := range reply.HookAnswer.Lines {
		var line resources.RuledLine
		var err error
		sent := &resources.LineItem{}
		if at := slices.IndexFunc(unmatched, func(l *resources.LineItem) bool { return wanted.Means(l.Entry.ItemID, l.SubscriptionID, &l.Goods) }); at >= 0 {
			sent = unmatched[at]
			unmatched = slices.Delete(unmatched, at, at+1)
			line, err = ruleItem(wanted, sent)
			ofItems[sent.SubscriptionID] = append(ofItems[sent.SubscriptionID], line)
		} else if owner := ownerOf(q, reply, wanted); owner != nil {
			line, err = ruleAddition(c, wanted, owner, reply.Draft.Ships)
			added[owner.ID] = append(added[owner.ID], line)
		} else {
			err = errors.New("names a subscription that is not in the order")
		}
		if err != nil {
			return nil, fmt.Errorf("data.line_items[%d] %w", i, err)
		}
		amounts = append(amounts, pricing.Line{Quantity: *cmp.Or(line.Quantity, &sent.Quantity), Unit: *cmp.Or(line.Unit, &sent.Unit)})
	}
	if _, err := pricing.Subtotal(amounts); err != nil {
		return nil, err
	}
	for id, lines := range added {
		ofItems[id] = append(ofItems[id], lines...)
	}
	return ofItems, nil
}

func ruleItem(wanted resources.HookLine, sent *resources.LineItem) (resources.RuledLine, error) {
	line := resources.RuledLine{ItemID: sent.Entry.ItemID, Name: wanted.Name}
	if wanted.Reprices(&sent.Goods) {
		line.Unit = wanted.Unit
	}
	if !wanted.Requantifies(&sent.Goods) {
		return line, nil
	}
	if sent.MeterID != "" {
		return line, errors.New("bills usage, so its quantity cannot be changed; correct the item's unbilled_usage instead")
	}
	line.Quantity = wanted.Quantity
	return line, checkQuantity(*line.Quantity)
}

// ownerOf returns the subscription that an added line is for: the one that it names, or whose line it takes the place of, else the first.
func ownerOf(q question, reply *hooks.Reply, wanted resources.HookLine) *resources.Subscription {
	id := wanted.SubscriptionID
	for _, sent := range reply.Question.Lines {
		if sent.Entry.ItemID == wanted.ID {
			id = cmp.Or(id, sent.SubscriptionID)
		}
	}
	for _, cy := range q.cycles {
		if cy.s.ID == cmp.Or(id, reply.Draft.SubscriptionID) {
			return cy.s
		}
	}
	return nil
}

// ruleAddition completes a line from the catalogue. One that is not in that ships only if the draft does, so that a fee brings no postage.
func ruleAddition(c *change.Change, wanted resources.HookLine, s *resources.Subscription, draftShips bool) (resources.RuledLine, error) {
	goods := resources.Goods{SKUCode: wanted.SKUCode, Name: wanted.Name}
	sku := unit.First[*resources.SKU](c, "code", wanted.SKUCode)
	goods.Describe(sku, wanted.Name != "")
	line := resources.RuledLine{
		SKUID: goods.SKUID, SKUCode: goods.SKUCode, Name: goods.Name, Quantity: cmp.Or(wanted.Quantity, new(int64(1))), Unit: wanted.Unit,
		DoNotShip: *cmp.Or(wanted.DoNotShip, new(goods.DoNotShip || sku == nil && !draftShips)),
	}
	if line.Name == "" {
		return line, errors.New("needs a sku_code or a name")
	}
	if line.Unit == nil {
		price := catalogue.PriceOf(c, goods.SKUID, s.MarketID)
		if price == nil {
			return line, fmt.Errorf("needs a unit_amount_cents, as %q has no price in the market", problem.Clip(cmp.Or(goods.SKUCode, goods.Name)))
		}
		line.Unit = new(price.Amount)
	}
	return line, checkQuantity(*line.Quantity)
}

func checkQuantity(quantity int64) error {
	if refusal := resources.LineItems.Field("quantity").Check(quantity); refusal != nil {
		return fmt.Errorf("has a quantity that %s", refusal.Detail)
	}
	return nil
}
