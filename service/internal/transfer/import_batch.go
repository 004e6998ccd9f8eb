package transfer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/problem"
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
	// buyer has what the file says of its customer.
	buyer resources.Customer
	// nextCharge is the next run as the file has it.
	nextCharge time.Time
	// unpaid is true if its present period has not been paid for, and given if the customer keeps that period, though it may not have been.
	unpaid, given bool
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
		batch[i] = job.openEntry(entry)
	}
	job.fetch(c, batch)
	here := map[*imported]*resources.Subscription{}
	for _, im := range batch {
		earlier := job.earlierOf(c, im)
		im.exists = earlier != nil
		switch {
		case im.Flawed():
		case earlier == nil:
			job.readSubscription(c, im)
		case earlier.ID != im.RondoID && len(im.faults) == 0:
			here[im] = earlier
		}
	}
	job.noticeChanges(c, here)
	return batch
}

func (job *importJob) openEntry(entry *intake.Entry) *imported {
	im := &imported{Entry: entry}
	im.form, im.rows = job.file.Open(entry, &im.faults)
	job.supplyFromStripe(im)
	return im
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
