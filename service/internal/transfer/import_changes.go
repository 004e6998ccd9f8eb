package transfer

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/intake/layout"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// drift is how far two systems' times for one charge may be apart.
const drift = 23 * time.Hour

const (
	endsSooner = "is cancelled in the file, or ends sooner there, and an earlier import of it goes on here. If the customer cancelled it, cancel it here too"
	takeAgain  = ". If the file is the newer of the two, delete it here and import it again"
)

// noticeChanges says where a later export would charge otherwise than the subscriptions that are here, which an import leaves as they are.
func (job *importJob) noticeChanges(c *change.Change, earlier map[*imported]*resources.Subscription) {
	var ids, cards []string
	for _, s := range earlier {
		ids, cards = append(ids, s.ID), append(cards, s.WalletEntryID)
	}
	c.Fetch(resources.SubscriptionItems, "order_subscription_id", ids...)
	c.Fetch(resources.CustomerPaymentSources, "id", cards...)
	lenient := *job
	lenient.Overdue = cmp.Or(job.Overdue, "run")
	for im, here := range earlier {
		later := job.openEntry(im.Entry) // Its faults are its own, as nothing is made of it.
		lenient.readSubscription(c, later)
		if later.s == nil {
			continue
		}
		im.notices = append(im.notices, changesOfCourse(here, later)...)
		// One that Rondo has renewed is Rondo's to change.
		if len(later.faults) == 0 && here.Occurrencies == 0 && here.Status != resources.Cancelled && later.runsAgain() {
			im.notices = append(im.notices, changesOfTerms(c, here, later)...)
		}
	}
}

// changesOfCourse compares whether and when each is charged.
func changesOfCourse(here *resources.Subscription, later *imported) (notices []string) {
	there := later.s
	endsBefore := func(a, b *resources.Subscription) bool {
		return runsAgain(b) && (!runsAgain(a) || !a.EndsAt().IsZero() && !resources.Reached(b.EndsAt(), a.EndsAt().Add(drift)))
	}
	charged := func(s *resources.Subscription) bool {
		return s.Status == resources.Active || s.Status == resources.Pending
	}
	switch {
	case endsBefore(there, here):
		notices = append(notices, endsSooner)
	case !runsAgain(there):
	case there.Status == resources.Inactive && charged(here):
		notices = append(notices, "is paused in the file, and not here. If the customer has paused it since the first import, pause it here too")
	case here.Occurrencies > 0:
	case endsBefore(here, there), charged(there) && !charged(here) && there.PauseAt.IsZero():
		notices = append(notices, "goes on in the file, and has stopped here, or ends sooner"+takeAgain)
	}
	switch next := later.nextCharge; {
	case here.PastDue && next.Sub(here.LastRunAt) > drift:
		notices = append(notices, "has an unpaid renewal here, and a later next charge in the file. If the old system has charged that period, cancel the unpaid order here, or a retry charges it again")
	case here.Occurrencies > 0 && next.Sub(here.LastRunAt) > drift && next.Add(drift).After(here.PaidThroughAt):
		notices = append(notices, "has been renewed here, and has a later next charge in the file, so the old system may have renewed it too. Stop it there, and if both have charged, refund one")
	case here.Occurrencies == 0 && charged(here) && runsAgain(here) && next.Sub(here.NextRunAt) > drift:
		notices = append(notices, "has a later next charge in the file, so a period could be charged twice"+takeAgain)
	}
	return notices
}

// changesOfTerms compares what each is charged, and how.
func changesOfTerms(c *change.Change, here *resources.Subscription, later *imported) (notices []string) {
	method := unit.Get[*resources.PaymentMethod](c, here.PaymentMethodID)
	byHand := later.gateway() == layout.ByHand || later.method != nil && later.method.Offline()
	switch {
	case byHand && method != nil && !method.Offline():
		notices = append(notices, "is paid by hand in the file, and by card here"+takeAgain)
	case later.card != nil && later.card.Token != payments.SavedToken(c, here):
		notices = append(notices, "has a card in the file that it does not have here"+takeAgain)
	}
	goods := func(list []*resources.SubscriptionItem) (lines []string) {
		for _, item := range list {
			lines = append(lines, fmt.Sprint(item.SKUCode, " ", item.Quantity))
		}
		slices.Sort(lines)
		return lines
	}
	if there := later.s; there.Frequency != here.Frequency || !later.unpriced && there.Subtotal != here.Subtotal || !slices.Equal(goods(later.items), goods(items.Of(c, here))) {
		notices = append(notices, "has other items, prices or frequency in the file than here"+takeAgain)
	}
	return notices
}
