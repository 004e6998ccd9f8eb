package transfer

import (
	"cmp"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/intake"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// imported is one subscription of an import: its cells, and the records that they make.
type imported struct {
	*intake.Entry
	form   intake.Form
	rows   []intake.Form
	faults []intake.Fault
	exists bool

	s     *resources.Subscription
	items []*resources.SubscriptionItem
	// paid has, for each item, what an export says that it holds.
	paid      []*paid
	addresses [2]*resources.Address
	method    *resources.PaymentMethod
	card      *resources.CustomerPaymentSource
}

func (im *imported) key() string { return strings.TrimSpace(im.Reference + " " + im.RondoID) }

func (im *imported) email() string { return strings.ToLower(im.form.Text("customer_email")) }

// read works out the records of a batch, and notes its faults and those that are there already. It stores nothing.
func (job *importJob) read(c *change.Change, entries []*intake.Entry) []*imported {
	batch := make([]*imported, len(entries))
	for i, entry := range entries {
		im := &imported{Entry: entry}
		im.form, im.rows = job.file.Open(entry, &im.faults)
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
	var keys, references, ids, codes []string
	for _, im := range batch {
		keys = append(keys, im.key())
		references = append(references, im.Reference)
		ids = append(ids, im.RondoID)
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
	skus := schema.IDsOf(unit.All[*resources.SKU](c, "code", codes...))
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
	if earlier != nil && earlier.CustomerEmail != im.email() {
		im.form.Refuse("reference", "is already subscription %s, of %s; give this one another reference", earlier.Number, earlier.CustomerEmail)
	}
	return earlier != nil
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
