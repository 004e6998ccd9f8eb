package audit

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// erasures checks that a customer who was to be anonymized has no live subscription, and once that is completed, no email or card left.
func (in *inspection) erasures(ids []string) {
	for _, customer := range unit.All[*resources.Customer](in, "id", ids...) {
		if !customer.Leaving() {
			continue
		}
		for _, s := range unit.All[*resources.Subscription](in, "customer_id", customer.ID) {
			in.require(s.Status == resources.Cancelled, s, "is %s, but its customer is anonymized", s.Status)
		}
		if customer.Anonymization.CompletedAt == "" {
			in.require(!customer.DueAt.IsZero(), customer, "waits to be anonymized, and is not due for the workers")
			continue
		}
		in.erased(customer, customer.ID)
		for _, kind := range []*schema.Kind{resources.Subscriptions, resources.Orders, resources.CustomerPaymentSources, resources.Addresses, resources.CancellationOffers} {
			for _, record := range in.Find(kind, "customer_id", customer.ID) {
				in.erased(record, customer.ID)
			}
		}
	}
}

// erased passes over what the merchant may write afterwards, and the reason that a trigger was refused.
func (in *inspection) erased(record schema.Record, customerID string) {
	for _, f := range record.Kind().Fields {
		if value := f.Get(record); f.Personal != "" && value != nil && f.Name != "metadata" && f.Name != "refusal" {
			in.require(value == resources.ErasedValue(f, customerID), record, "still has its %s, but its customer is anonymized", f.Name)
		}
	}
}

// addressBooks checks that no entry shows a customer an address that is not theirs.
func (in *inspection) addressBooks(ids []string) {
	entries := unit.All[*resources.CustomerAddress](in, "id", ids...)
	var addresses []string
	for _, entry := range entries {
		addresses = append(addresses, entry.AddressID)
	}
	in.Fetch(resources.Addresses, "id", addresses...)
	for _, entry := range entries {
		address := unit.Get[*resources.Address](in, entry.AddressID)
		in.require(address != nil && address.CustomerID == entry.CustomerID, entry, "has an address that is gone, or is not its customer's")
	}
}
