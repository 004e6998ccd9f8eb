package payments

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// KeepAnswers has a subscription whose method or payment_fields are being changed keep the answers that only the shop can change.
func KeepAnswers(c *change.Change, s *resources.Subscription) {
	methodID, _ := c.Before(s, "payment_method_id").(string)
	if answers, _ := c.Before(s, "payment_fields").(string); answers != "" {
		s.KeepAnswers(unit.Get[*resources.PaymentMethod](c, methodID), schema.Object(answers))
	}
}
