package transfer

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"rondo/resources"
	"rondo/service/intake"
	"rondo/service/intake/layout"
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
		if job.inFile[other.ImportKey] || other.Status == resources.Cancelled && other.ImportKey == "" {
			continue
		}
		shared, sameSystem := slices.ContainsFunc(items.Of(c, other), sameProduct), strings.HasPrefix(other.ImportKey, job.file.Layout.System+"-")
		switch {
		case !ended && (shared || sameSystem):
			im.form.Refuse("customer_email", "already has subscription %s, which may be this one as it was; remove the row, or if it is another, name it in a column reference", other.Number)
		case !ended || !shared:
		case sameSystem && (earlier == nil || earlier.Status == resources.Cancelled):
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
		if !sibling && twin.CustomerEmail == im.email() && cmp.Or(twin.Reference, twin.Number) == im.Reference {
			im.form.Refuse("reference", "is already subscription %s, of the same customer; remove the row, or give it another reference if it is a second one", twin.Number)
		}
	}
}

const endsSooner = "is cancelled in the file, or ends sooner there, and an earlier import of it goes on here. If the customer cancelled it, cancel it here too"

// noticeChanges says where a later export would charge otherwise than the subscription that is here, which an import leaves as it is.
func (job *importJob) noticeChanges(c *change.Change, im *imported, here *resources.Subscription) {
	if here.Status == resources.Cancelled || len(im.faults) > 0 {
		return
	}
	later := job.openEntry(im.Entry) // Its faults do not matter, as nothing is made of it.
	job.readSubscription(c, later)
	there := later.s
	if there == nil {
		return
	}
	if there.Status == resources.Cancelled {
		if !resources.Reached(here.EndsAt(), here.NextRunAt) {
			im.notice(endsSooner)
		}
		return
	}
	const drift = 23 * time.Hour
	method := unit.Get[*resources.PaymentMethod](c, here.PaymentMethodID)
	byHand := later.payer.ByHand || later.form.Text("gateway") == layout.ByHand || later.method != nil && later.method.Offline()
	for _, difference := range []struct {
		is   bool
		text string
	}{
		{!there.EndsAt().IsZero() && !resources.Reached(here.EndsAt(), there.EndsAt().Add(drift)), endsSooner},
		{there.Status == resources.Inactive && here.Status != resources.Inactive, "is paused in the file, and not here. If the customer paused it, pause it here too"},
		{there.Status == resources.Active && here.Status == resources.Inactive, "is active in the file, and paused here, so Rondo does not charge it"},
		{
			here.Status != resources.Inactive && there.PaidThroughAt.Sub(here.NextRunAt) > drift,
			"has a later next charge in the file than here. If the old system has renewed it since, skip its next run here, or that period is charged twice",
		},
		{byHand && method != nil && !method.Offline(), "is paid by hand in the file, and by card here"},
		{len(later.faults) == 0 && (!later.unpriced && there.Subtotal != here.Subtotal || there.Frequency != here.Frequency), "has other items, prices or frequency in the file than here, and is left as it is"},
	} {
		if difference.is {
			im.notice(difference.text)
		}
	}
}
