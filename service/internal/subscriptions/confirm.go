package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/unit"
)

// confirmDates emails what an edit has done to a subscription's dates. Its triggers confirm themselves.
func confirmDates(c *change.Change, s *resources.Subscription) {
	if s.Ask.Cancel || s.RanOut() {
		return
	}
	if c.Changed(s, "next_run_at", "frequency") && !s.Ask.Skip && !s.Ask.Deactivate {
		lifecycle.ConfirmSchedule(c, s)
	}
	pauses := !s.PauseAt.IsZero() || s.StatusReason == resources.Paused && !s.Ask.Activate
	if pauses && c.Changed(s, "pause_at", "resume_at") {
		lifecycle.ConfirmChange(c, s, resources.PausedEmail)
	}
	if !s.CancelAt.IsZero() && c.Changed(s, "cancel_at") {
		c.Confirm(s, resources.Email{Letter: resources.CancellationPlannedEmail, RunAt: s.CancelAt})
	}
}

// labelFields are those of an address that a parcel's label shows.
var labelFields = []string{"first_name", "last_name", "company", "line_1", "line_2", "city", "zip_code", "state_code", "country_code", "phone"}

// confirmOtherAddress emails a newly chosen address, unless it reads as the one that it replaces.
func confirmOtherAddress(c *change.Change, s *resources.Subscription) {
	for _, slot := range s.Each() {
		id, _ := c.Before(s, slot.Name+"_id").(string)
		old, chosen := unit.Get[*resources.Address](c, id), unit.Get[*resources.Address](c, *slot.ID)
		if chosen != nil && (old == nil || !slices.Equal(old.Lines(), chosen.Lines())) {
			lifecycle.ConfirmChange(c, s, resources.AddressChangedEmail)
		}
	}
}

// confirmItem emails an item that is new or has other goods, and else warns of a new price for the same goods.
func confirmItem(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) {
	if c.Changed(item, "sku_code", "subscription_plan_id", "quantity") {
		lifecycle.ConfirmChange(c, s, resources.ItemsChangedEmail)
		return
	}
	items.WarnOfEditedPrice(c, s, item)
}
