package transfer

import (
	"encoding/json"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/intake"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// readItems adds the item of a row. If the row has a total that no one price gives, some units are a second item, at a minor unit more.
func (job *importJob) readItems(c *change.Change, im *imported, row intake.Form) {
	item := job.readItem(c, row, im.s)
	dearer := readPrice(c, im, row, item)
	if im.unpriced && job.isForeign() && im.s.Status != resources.Cancelled {
		im.notice("has an item without a price in the file, which takes the catalogue's")
	}
	im.items, im.paid = append(im.items, item), append(im.paid, readPaid(row, im.s, item))
	if dearer > 0 {
		second := *item
		second.Quantity, second.Unit, item.Quantity = dearer, item.Unit+1, item.Quantity-dearer
		if item.RunsRemaining != nil {
			second.RunsRemaining = new(*item.RunsRemaining)
		}
		im.items, im.paid = append(im.items, &second), append(im.paid, nil)
		im.notice("has a line whose total is no whole price for each unit. It is two items, so that the total stays the same")
	}
}

func (job *importJob) readItem(c *change.Change, row intake.Form, s *resources.Subscription) *resources.SubscriptionItem {
	item := &resources.SubscriptionItem{Goods: resources.Goods{CurrencyCode: s.CurrencyCode}}
	readCells(row, item, column{"sku_code", "sku_code"})
	sku := unit.First[*resources.SKU](c, "code", item.SKUCode)
	if sku == nil && job.isForeign() {
		sku = unit.First[*resources.SKU](c, "reference", item.SKUCode)
	}
	item.Describe(sku, false)
	if row.Text("plan") != "" {
		item.Take(exportedPlan(c, row, s))
		item.FirstOrder = item.Terms != nil && s.Carried == 0
	} else {
		item.Take(regularPlan(c, row, item, s))
		item.StartPlan(resources.PlanTerms{})
	}
	for terms := item.Terms; terms != nil; terms = terms.Next {
		if refusal := catalogue.CheckGroup(c, terms.Group, "plan"); refusal != nil {
			row.Refuse("plan", "gives a membership that only other markets give, and your access is limited to some markets")
		}
	}
	readCells(row, item, itemColumns...)
	if err := resources.CheckTypes(item.Plan().Fields, item.Metadata); err != nil {
		row.Refuse("item_metadata", "%v", err)
	}
	item.UsageAskedUntil = row.Time("rondo_usage_from", time.UTC)
	item.OfferTaken = row.Flag("rondo_offer_taken", false)
	return item
}

// readPrice gives an item the row's price, else its plan's or the catalogue's. It returns how many of its units cost a minor unit more.
func readPrice(c *change.Change, im *imported, row intake.Form, item *resources.SubscriptionItem) (dearer int64) {
	stated := row.Text("unit_amount") != ""
	for _, column := range []string{"unit_amount", "unit_amount_cents"} {
		if item.Quantity > 1 && row.Text(column) != "" && row.IsNamedATotal(column) {
			row.Refuse(column, "is under a header that calls it a total, and would be charged for each of %d units; give it as line_amount, in major units, or rename the column", item.Quantity)
		}
	}
	if cents := row.Amount("unit_amount_cents", ""); cents != nil {
		if stated && *cents != item.Unit {
			row.Refuse("unit_amount_cents", "is another price than the row's unit_amount; leave one of them out")
		}
		item.Unit, stated = *cents, true
	}
	if total := lineTotal(im, row); total != nil && item.Quantity > 0 {
		if stated && (*total/item.Quantity != item.Unit || *total%item.Quantity != 0) {
			row.Refuse("line_amount", "is not the quantity times the price of one; leave one of them out")
		}
		item.Unit, dearer, stated = *total/item.Quantity, *total%item.Quantity, true
	}
	im.unpriced = im.unpriced || !stated
	switch {
	case stated:
		item.Scaled = row.Text("fixed_price") == scaledPrice
		item.FixedPrice = item.Scaled || row.Flag("fixed_price", true)
	case item.Terms == nil:
		price := catalogue.PriceOf(c, item.SKUID, im.s.MarketID)
		if price == nil {
			row.Refuse("sku_code", "has no price in this market; add one, or give unit_amount")
			break
		}
		item.Unit = price.Amount
	}
	return dearer
}

// lineTotal returns what all of a row's units cost, or nil. In a market whose prices include tax, that has the row's tax in it.
func lineTotal(im *imported, row intake.Form) *int64 {
	total := row.Figure("line_amount", im.s.CurrencyCode)
	if total == nil {
		return nil
	}
	if tax := row.Figure("line_tax", im.s.CurrencyCode); tax != nil && im.s.TaxIncluded {
		*total += *tax
		im.taxInPrices += *tax
	}
	if *total < 0 {
		row.Refuse("line_amount", "is below zero, which Rondo cannot express; take it off another item")
	}
	return total
}

// exportedPlan returns the terms that an export wrote, tied to this shop's SKUs and plans where it has them.
func exportedPlan(c *change.Change, row intake.Form, s *resources.Subscription) (terms *resources.PlanTerms) {
	if json.Unmarshal([]byte(row.Text("plan")), &terms) != nil {
		row.Refuse("plan", "is not a plan as an export writes it; leave it empty to take the SKU's plan")
		return nil
	}
	for t := terms; t != nil; t = t.Next {
		if !t.Sound() {
			row.Refuse("plan", "has a price or a frequency that cannot be; leave it empty to take the SKU's plan")
			return nil
		}
		t.SKUID, t.PlanID = "", ""
		if sku := unit.First[*resources.SKU](c, "code", t.SKUCode); sku != nil {
			t.SKUID = sku.ID
		}
		if plans := plansToImportOn(c, t.SKUID, s.MarketID, t.Frequency); len(plans) == 1 && plans[0].NextID == "" {
			t.PlanID = plans[0].ID
		}
	}
	return terms
}

// scaledPrice is the fixed_price of an item whose price stands only for its plan's unit price.
const scaledPrice = "scaled"

// regularPlan gives a row from elsewhere its SKU's plan, past any introductory offer. An exported row, which has fixed_price, had no plan.
func regularPlan(c *change.Change, row intake.Form, item *resources.SubscriptionItem, s *resources.Subscription) *resources.PlanTerms {
	plans := plansToImportOn(c, item.SKUID, s.MarketID, s.Frequency)
	if len(plans) == 0 || row.Text("fixed_price") != "" {
		return nil
	}
	terms, err := catalogue.RegularTerms(c, plans[0])
	if err != nil {
		row.Refuse("sku_code", "cannot take its plan: %s", problem.Of(err)[0].Detail)
	}
	return terms
}

// plansToImportOn returns a SKU's plans that are on offer, or else its disabled ones, whose subscribers go on.
func plansToImportOn(c *change.Change, skuID, marketID, frequency string) []*resources.Plan {
	if offered := catalogue.PlansFor(c, skuID, marketID, frequency); len(offered) > 0 {
		return offered
	}
	return catalogue.BestFirst(c, catalogue.AllPlans(c, skuID, marketID, frequency))
}
