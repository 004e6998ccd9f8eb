package audit

import "rondo/resources"

// agreed checks that an order which was placed with a customer's consent is for the total that they were shown.
func (in *inspection) agreed(o *resources.Order) {
	if o.AcceptedFor != "" && !o.PlacedAt.IsZero() && !o.TotalFromGateway {
		in.require(o.TotalWithTaxes == o.AcceptedTotal, o, "is for %d, but its customer agreed to %d", o.TotalWithTaxes, o.AcceptedTotal)
	}
}
