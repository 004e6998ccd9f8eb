package resources

import (
	"regexp"
	"slices"
	"testing"

	"rondo/resources/schema"
)

func TestPaymentKeys(t *testing.T) {
	subscription := func(id string) *Subscription { return &Subscription{Base: schema.Base{ID: id}} }
	ada, bob := subscription("AbcdefghijKLMNOPQRSTUVWXYZ"), subscription("AbcdefghijKLMNOPQRSTUVWXYz")
	keys := func(stem string, ops ...Operation) (all []string) {
		o := &Order{KeyStem: stem, GatewayID: "gateway"}
		for _, op := range ops {
			all = append(all, o.NextKey(op))
		}
		return all
	}
	third := ada.CycleStem("shop", &Run{Cycle: 3})
	tries := keys(third, Authorizing, Authorizing, Authorizing, Capturing)
	if !slices.IsSorted(tries) || !regexp.MustCompile(`^[A-Za-z]{26}$`).MatchString(tries[0]) {
		t.Errorf("the keys of one order are not ids in order: %v", tries)
	}
	if afterASkip := ada.CycleStem("shop", &Run{Cycle: 2, DatesPassed: 1}); afterASkip != third {
		t.Errorf("the third date has the stem %s after a skip, and %s without", afterASkip, third)
	}
	all := slices.Concat(tries, keys(third, Capturing))
	for _, stem := range []string{
		ada.CycleStem("other shop", &Run{Cycle: 3}), bob.CycleStem("shop", &Run{Cycle: 3}), ada.CycleStem("shop", &Run{Cycle: 4}),
		ada.CountBill("shop"), ada.CountBill("shop"),
	} {
		all = append(all, keys(stem, Authorizing)...)
	}
	if different := slices.Compact(slices.Sorted(slices.Values(all))); len(different) != len(all) {
		t.Errorf("a key repeats in %v", all)
	}
	if refund := keys(third, Refunding)[0]; refund != "" {
		t.Errorf("a refund has the derived key %s", refund)
	}
}
