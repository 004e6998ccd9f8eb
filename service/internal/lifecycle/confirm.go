package lifecycle

import (
	"fmt"

	"rondo/resources"
	"rondo/service/auth"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/unit"
)

// ConfirmSchedule emails a subscription's new date or frequency.
func ConfirmSchedule(c *change.Change, s *resources.Subscription) {
	if s.Status == resources.Active {
		confirm(c, s, resources.Email{Letter: resources.RescheduledEmail, RunAt: s.NextRunAt})
	}
}

// ConfirmChange emails that a subscription's pause, address or items have changed, by the name of that email.
func ConfirmChange(c *change.Change, s *resources.Subscription, name string) {
	confirm(c, s, resources.Email{Letter: name})
}

// confirmProration emails a change of items with the order that paid for it, if there is one.
func confirmProration(c *change.Change, s *resources.Subscription, orderID string) {
	confirm(c, s, resources.Email{Letter: resources.ItemsChangedEmail, Occasion: &resources.Occasion{ChargeID: orderID}})
}

func confirm(c *change.Change, s *resources.Subscription, e resources.Email) {
	if c.Sends(e.Letter) {
		told := e.Told()
		told.Mark = Mark(c, s, e.Letter)
		e.Occasion = &told
		c.Confirm(s, e)
	}
}

// Mark is a digest of the part of a subscription that the email of a name confirms.
func Mark(c *change.Change, s *resources.Subscription, name string) string {
	var parts []string
	switch name {
	case resources.RescheduledEmail:
		parts = []string{s.Frequency}
	case resources.PausedEmail:
		parts = []string{fmt.Sprint(s.ResumeAt.Unix())}
	case resources.AddressChangedEmail:
		for _, slot := range s.Each() {
			if address := unit.Get[*resources.Address](c, *slot.ID); address != nil {
				parts = append(parts, address.Lines()...)
			}
		}
	case resources.ItemsChangedEmail:
		for _, item := range items.Of(c, s) {
			parts = append(parts, item.SKUCode, item.PlanID, fmt.Sprint(item.Quantity))
		}
	}
	return auth.Digest(parts...)[:16]
}
