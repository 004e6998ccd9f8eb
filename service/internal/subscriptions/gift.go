package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// company is the recurring goods of a subscription or a cart, as far as they decide how often a gift would come with nothing paid for.
type company []member

// member is an item or a line. The members of a group come in the same orders.
type member struct {
	id string
	// goods are the record's own.
	goods *resources.Goods
	group int
	// frequency is a line's.
	frequency string
	// given is how many more runs it is a gift in. It has a price until the run priced, and a price or usage until the run billed.
	given, priced, billed int64
}

// memberOf follows an item through its plans, for the runs that it has left.
func memberOf(item *resources.SubscriptionItem, runs int64) member {
	m := member{id: item.ID, goods: &item.Goods}
	goods, until := item.Goods, int64(forever)
	if item.RunsRemaining != nil {
		until = *item.RunsRemaining
	}
	if goods.IsGift() {
		m.given = min(until, runs) // A plan that follows has its own price.
		return m
	}
	for {
		if goods.RegularTotal() > 0 {
			m.priced = min(until, runs)
		}
		if goods.RegularTotal() > 0 || goods.Plan().Metered {
			m.billed = min(until, runs)
		}
		if goods.Plan().Next == nil {
			return m
		}
		goods.Terms, goods.FixedPrice = goods.Terms.Next, false
		until += lengthOf(goods.Terms)
	}
}

// loneRuns is how many runs would send a gift and nothing with a price, and how many of those would bill no usage either.
type loneRuns struct{ unpriced, unbilled int64 }

// loneGifts has those of each gift.
type loneGifts map[string]loneRuns

// alone returns the gifts' runs without the members that are left out.
func (all company) alone(leftOut func(member) bool) loneGifts {
	gifts := loneGifts{}
	for _, gift := range all {
		if gift.given == 0 {
			continue
		}
		var priced, billed int64
		for _, m := range all {
			if m.group == gift.group && !leftOut(m) {
				priced, billed = max(priced, m.priced), max(billed, m.billed)
			}
		}
		gifts[gift.id] = loneRuns{max(gift.given-priced, 0), max(gift.given-billed, 0)}
	}
	return gifts
}

func nobody(member) bool    { return false }
func isSpare(m member) bool { return m.goods.Spare }

// isSpareMeter is true of usage that a shopper has put beside a gift, and need never have.
func isSpareMeter(m member) bool { return m.goods.Spare && m.priced == 0 }

// beyond returns a gift that is alone for more runs here than in others, or "".
func (gifts loneGifts) beyond(others loneGifts) (id string) {
	for gift, runs := range gifts {
		if runs.unpriced > others[gift].unpriced || runs.unbilled > others[gift].unbilled {
			id = max(id, gift)
		}
	}
	return id
}

// longest returns the most runs in which a gift comes and nothing at all is billed.
func (gifts loneGifts) longest() (most int64) {
	for _, runs := range gifts {
		most = max(most, runs.unbilled)
	}
	return most
}

// strandedGift returns a gift that a shopper's edit of a record leaves alone for longer than the shop had it, or nil.
//
// What a shopper has put beside a gift that was alone is spare, and they may take it away again. It stops being spare
// once it stands in for something that the gift came with.
func strandedGift(before, after company, editedID string) *resources.Goods {
	allowed, kept := before.alone(isSpare), after.alone(isSpare)
	if id := after.alone(nobody).beyond(allowed); id != "" {
		return after.find(id).goods
	}
	spareOrEdited := func(m member) bool { return isSpare(m) || m.id == editedID }
	switch edited := after.find(editedID); {
	case kept.beyond(allowed) != "":
		after.needAll()
	case edited != nil && allowed.beyond(kept) != "" && after.alone(spareOrEdited).beyond(allowed) == "":
		edited.goods.Spare = !edited.goods.IsGift()
	}
	return nil
}

func (all company) find(id string) *member {
	if i := slices.IndexFunc(all, func(m member) bool { return m.id == id }); i >= 0 {
		return &all[i]
	}
	return nil
}

// needAll has the gifts come with all that is there now.
func (all company) needAll() {
	for _, m := range all {
		m.goods.Spare = false
	}
}

// noteGift has a gift that the shop has just made come with all that is beside it.
func noteGift(c *change.Change, record schema.Record) {
	switch r := record.(type) {
	case *resources.LineItem:
		if r.IsGift() && r.Frequency != "" && c.Changed(r, "fixed_price", "unit_amount_cents", "frequency") {
			for _, line := range unit.All[*resources.LineItem](c, "order_id", r.OrderID) {
				line.Spare = false
			}
		}
	case *resources.SubscriptionItem:
		if r.IsGift() && c.Changed(r, "fixed_price", "unit_amount_cents", "runs_remaining") {
			for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", r.SubscriptionID) {
				item.Spare = false
			}
		}
	}
}
