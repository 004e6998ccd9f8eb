package transfer

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/service/intake"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/unit"
)

// earlierOf returns the subscription that is here already, if any. It may have been given the same reference through the API, or exported by this shop.
func (job *importJob) earlierOf(c *change.Change, im *imported) *resources.Subscription {
	earlier := cmp.Or(unit.First[*resources.Subscription](c, "import_key", im.key()), unit.Get[*resources.Subscription](c, im.RondoID))
	if earlier == nil && im.RondoID == "" {
		earlier = unit.First[*resources.Subscription](c, "reference", im.Reference)
	}
	if earlier == nil && im.RondoID != "" {
		job.checkNoTwin(c, im)
	}
	switch {
	case earlier != nil && !c.Who.Markets.Allows(earlier.MarketID):
		im.form.Refuse("reference", "has already been taken; give this one another")
	case earlier == nil && im.Made:
		return job.earlierWithoutID(c, im)
	case earlier != nil && earlier.CustomerEmail != im.email() && (im.email() != "" || !job.isForeign()):
		im.form.Refuse("reference", "is already subscription %s, of %s; give this one another reference", earlier.Number, earlier.CustomerEmail)
	}
	return earlier
}

// earlierWithoutID finds the import of a subscription that has been cancelled since, and so has another reference.
// It refuses one that still runs, and may be here already as it was before a change.
func (job *importJob) earlierWithoutID(c *change.Change, im *imported) *resources.Subscription {
	sameProduct := func(item *resources.SubscriptionItem) bool {
		sku := unit.Get[*resources.SKU](c, item.SKUID)
		return slices.ContainsFunc(im.rows, func(row intake.Form) bool {
			return row.Text("sku_code") == item.SKUCode || sku != nil && row.Text("sku_code") == sku.Reference
		})
	}
	ended := im.Text("status") == "cancelled"
	var earlier *resources.Subscription
	for _, other := range unit.All[*resources.Subscription](c, "customer_email", im.email()) {
		if !c.Who.Markets.Allows(other.MarketID) || job.inFile[other.ImportKey] || other.Status == resources.Cancelled && other.ImportKey == "" {
			continue
		}
		shared, sameSystem := slices.ContainsFunc(items.Of(c, other), sameProduct), strings.HasPrefix(other.ImportKey, job.file.Layout.System+"-")
		switch {
		case !ended && (shared || sameSystem):
			im.form.Refuse("customer_email", "already has subscription %s, which may be this one as it was; remove the row, or if it is another, name it in a column reference", other.Number)
		case !ended || !shared && !sameSystem:
		case shared && sameSystem && (earlier == nil || earlier.Status == resources.Cancelled):
			earlier = other
		case other.Status != resources.Cancelled:
			im.notice(endsSooner)
		}
	}
	return earlier
}

// checkNoTwin refuses a row of another shop's export that looks like a subscription which came here some other way.
// Those of the export itself may share a reference.
func (job *importJob) checkNoTwin(c *change.Change, im *imported) {
	for _, twin := range append(unit.All[*resources.Subscription](c, "reference", im.Reference), unit.All[*resources.Subscription](c, "number", im.Reference)...) {
		sibling := job.exported[twin.ID] || job.exported[twin.ImportKey[strings.LastIndex(twin.ImportKey, " ")+1:]]
		if !sibling && c.Who.Markets.Allows(twin.MarketID) && twin.CustomerEmail == im.email() && cmp.Or(twin.Reference, twin.Number) == im.Reference {
			im.form.Refuse("reference", "is already subscription %s, of the same customer; remove the row, or give it another reference if it is a second one", twin.Number)
		}
	}
}
