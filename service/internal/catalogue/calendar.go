package catalogue

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
)

// SaveCalendar keeps a model's shift_anchor and shift_anchor_on_blackout in step. A client that sends both back as it read them, with one changed, means that one.
func SaveCalendar(c *change.Change, m *resources.SubscriptionModel, edit change.Edit) error {
	written := func(field string) bool { return edit.Mentions(field) && c.Changed(m, field) }
	shifts := m.AnchorShift != resources.NeverShift
	switch {
	case !written("shift_anchor"):
		m.FollowShiftFlag()
	case written("shift_anchor_on_blackout") && m.ShiftAnchor != shifts:
		return problem.Invalid("shift_anchor_on_blackout", "contradicts the shift_anchor %s; send only one of them", m.AnchorShift)
	default:
		m.ShiftAnchor = shifts
	}
	return nil
}
