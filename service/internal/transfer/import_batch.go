package transfer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/intake"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/unit"
)

// imported is one subscription of an import: its cells, and the records that they make.
type imported struct {
	*intake.Entry
	form   intake.Form
	rows   []intake.Form
	faults []intake.Fault
	exists bool
	// notices each complete "This subscription".
	notices []string
	// payer is what Stripe has said of how it is paid.
	payer payment.StripePayer

	s     *resources.Subscription
	items []*resources.SubscriptionItem
	// paid has, for each item, what an export says that it holds.
	paid      []*paid
	addresses [2]*resources.Address
	method    *resources.PaymentMethod
	card      *resources.CustomerPaymentSource
	// unpaid is true if its present period has not been paid for.
	unpaid bool
	// unpriced is true if the file has no price for an item, and taxInPrices is the file's tax that has gone into them.
	unpriced    bool
	taxInPrices int64
	// stated is nil unless the file shows what its next order comes to.
	stated *stated
}

func (im *imported) isNew() bool { return !im.exists && len(im.faults) == 0 }

func (im *imported) notice(text string) {
	if !slices.Contains(im.notices, text) {
		im.notices = append(im.notices, text)
	}
}

// label is what a merchant knows the subscription by.
func (im *imported) label() string {
	if im.Made || im.Reference == "" {
		return plain(problem.Clip(cmp.Or(im.email(), "row "+strconv.Itoa(im.form.Row()))))
	}
	return plain(problem.Clip(im.Reference))
}

func (im *imported) key() string { return strings.TrimSpace(im.Reference + " " + im.RondoID) }

func (im *imported) email() string { return strings.ToLower(im.form.Text("customer_email")) }

// read works out the records of a batch, and notes its faults and those that are there already. It stores nothing.
func (job *importJob) read(c *change.Change, entries []*intake.Entry) []*imported {
	batch := make([]*imported, len(entries))
	for i, entry := range entries {
		im := &imported{Entry: entry}
		im.form, im.rows = job.file.Open(entry, &im.faults)
		job.supplyFromStripe(im)
		batch[i] = im
	}
	job.fetch(c, batch)
	for _, im := range batch {
		im.exists = job.isThere(c, im)
		if !im.exists && !im.Flawed() {
			job.readSubscription(c, im)
		}
	}
	return batch
}

// fetch reads what a batch will look up, with one query for each key.
func (job *importJob) fetch(c *change.Change, batch []*imported) {
	var keys, references, ids, codes, unnumbered []string
	for _, im := range batch {
		keys = append(keys, im.key())
		references = append(references, im.Reference)
		ids = append(ids, im.RondoID)
		if im.Made {
			unnumbered = append(unnumbered, im.email())
		}
		for _, row := range im.rows {
			codes = append(codes, row.Text("sku_code"))
		}
	}
	c.Fetch(resources.Subscriptions, "import_key", keys...)
	c.Fetch(resources.Subscriptions, "reference", references...)
	c.Fetch(resources.Subscriptions, "id", ids...)
	if len(job.exported) > 0 {
		c.Fetch(resources.Subscriptions, "number", references...)
	}
	c.Fetch(resources.SubscriptionItems, "order_subscription_id", schema.IDsOf(unit.All[*resources.Subscription](c, "customer_email", unnumbered...))...)
	skus := schema.IDsOf(unit.All[*resources.SKU](c, "code", codes...))
	if job.isForeign() {
		skus = append(skus, schema.IDsOf(unit.All[*resources.SKU](c, "reference", codes...))...)
	}
	c.Fetch(resources.Prices, "sku_id", skus...)
	c.Fetch(resources.Plans, "sku_id", skus...)
}

// isThere also knows a subscription that was given the same reference through the API, or that this shop exported.
func (job *importJob) isThere(c *change.Change, im *imported) bool {
	earlier := cmp.Or(unit.First[*resources.Subscription](c, "import_key", im.key()), unit.Get[*resources.Subscription](c, im.RondoID))
	if earlier == nil && im.RondoID == "" {
		earlier = unit.First[*resources.Subscription](c, "reference", im.Reference)
	}
	if earlier == nil && im.RondoID != "" {
		job.checkNoTwin(c, im)
	}
	switch {
	case earlier == nil && im.Made:
		job.checkNotChanged(c, im)
	case earlier == nil:
	case earlier.CustomerEmail != im.email() && (im.email() != "" || !job.isForeign()):
		im.form.Refuse("reference", "is already subscription %s, of %s; give this one another reference", earlier.Number, earlier.CustomerEmail)
	case job.isForeign() && earlier.Status != resources.Cancelled && earlier.EndsAt().IsZero() && (im.Text("status") == "cancelled" || im.Text("cancel_at_period_end") != ""):
		im.notice(stillRunning)
	}
	return earlier != nil
}

const stillRunning = "has been cancelled in the file, and an earlier import of it goes on here. If the customer cancelled it, cancel it here too"

// checkNotChanged refuses a subscription without an id that may be one which is here already, and has been changed since.
func (job *importJob) checkNotChanged(c *change.Change, im *imported) {
	sameProduct := func(item *resources.SubscriptionItem) bool {
		sku := unit.Get[*resources.SKU](c, item.SKUID)
		return slices.ContainsFunc(im.rows, func(row intake.Form) bool {
			return row.Text("sku_code") == item.SKUCode || sku != nil && row.Text("sku_code") == sku.Reference
		})
	}
	for _, other := range unit.All[*resources.Subscription](c, "customer_email", im.email()) {
		ended := im.Text("status") == "cancelled"
		if job.inFile[other.ImportKey] || other.Status == resources.Cancelled && (ended || other.ImportKey == "") {
			continue
		}
		switch shared := slices.ContainsFunc(items.Of(c, other), sameProduct); {
		case ended && shared:
			im.notice(stillRunning)
		case !ended && (shared || strings.HasPrefix(other.ImportKey, job.file.Layout.System+"-")):
			im.form.Refuse("customer_email", "already has subscription %s, which may be this one as it was; remove the row, or if it is another, name it in a column reference", other.Number)
		}
	}
}

// checkNoTwin refuses a row of another shop's export that looks like a subscription which came here some other way.
// Those of the export itself may share a reference.
func (job *importJob) checkNoTwin(c *change.Change, im *imported) {
	for _, twin := range append(unit.All[*resources.Subscription](c, "reference", im.Reference), unit.All[*resources.Subscription](c, "number", im.Reference)...) {
		sibling := job.exported[twin.ID] || job.exported[twin.ImportKey[strings.LastIndex(twin.ImportKey, " ")+1:]]
		if !sibling && twin.CustomerEmail == im.email() && cmp.Or(twin.Reference, twin.Number) == im.Reference {
			im.form.Refuse("reference", "is already subscription %s, of the same customer; remove the row, or give it another reference if it is a second one", twin.Number)
		}
	}
}
