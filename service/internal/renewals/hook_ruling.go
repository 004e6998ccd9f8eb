package renewals

import (
	"cmp"
	"errors"
	"fmt"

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

// ruledLines returns the answer's lines by their subscription, or nil if it has none.
func ruledLines(c *change.Change, q question, reply *hooks.Reply) (map[string][]resources.RuledLine, error) {
	if reply.HookAnswer.Lines == nil {
		return nil, nil
	}
	matches, err := match(c, q, reply)
	if err != nil {
		return nil, err
	}
	ofItems, added := map[string][]resources.RuledLine{}, map[string][]resources.RuledLine{}
	var amounts []pricing.Line
	for i, m := range matches {
		line, err := ruleLine(c, m, reply.Draft.Ships)
		if err != nil {
			return nil, fmt.Errorf("data.line_items[%d] %w", i, err)
		}
		into := ofItems
		if m.sent == nil {
			into = added
		}
		into[m.owner.ID] = append(into[m.owner.ID], line)
		sent := cmp.Or(m.sent, &resources.LineItem{})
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

func ruleLine(c *change.Change, m matched, draftShips bool) (resources.RuledLine, error) {
	switch {
	case m.sent == nil:
		return ruleAddition(c, m.wanted, m.owner, draftShips)
	case !m.swapped:
		return ruleItem(m.wanted, m.sent)
	case m.sent.MeterID != "":
		return resources.RuledLine{}, errors.New("bills usage, so it cannot be given another SKU")
	}
	wanted, named := m.wanted, m.wanted.ID == m.sent.Entry.ItemID
	if named { // It keeps what it leaves out.
		wanted.Quantity, wanted.Unit = cmp.Or(wanted.Quantity, new(m.sent.Quantity)), cmp.Or(wanted.Unit, new(m.sent.Unit))
	}
	line, err := ruleAddition(c, wanted, m.owner, draftShips)
	line.ItemID, line.Swapped, line.StandIn = m.sent.Entry.ItemID, true, !named
	if named && !wanted.Reprices(&m.sent.Goods) {
		line.Unit = nil
	}
	return line, err
}

// ruleItem passes over a quantity of usage. That may have grown since the hook gave the answer that it now repeats.
func ruleItem(wanted resources.HookLine, sent *resources.LineItem) (resources.RuledLine, error) {
	line := resources.RuledLine{ItemID: sent.Entry.ItemID, Name: wanted.Name}
	if wanted.Reprices(&sent.Goods) {
		line.Unit = wanted.Unit
	}
	if !wanted.Requantifies(&sent.Goods) || sent.MeterID != "" {
		return line, nil
	}
	line.Quantity = wanted.Quantity
	return line, checkQuantity(*line.Quantity)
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
