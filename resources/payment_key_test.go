package resources

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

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
	ada.Turn, bob.Turn = 3, 3
	third, later := ada.CycleStem("shop"), *ada
	later.Turn++
	tries := keys(third, Authorizing, Authorizing, Authorizing, Capturing)
	if !slices.IsSorted(tries) || !regexp.MustCompile(`^[A-Za-z]{26}$`).MatchString(tries[0]) {
		t.Errorf("the keys of one order are not ids in order: %v", tries)
	}
	all := slices.Concat(tries, keys(third, Capturing))
	for _, stem := range []string{
		ada.CycleStem("other shop"), bob.CycleStem("shop"), later.CycleStem("shop"),
		ada.CountBill("shop"), ada.CountBill("shop"),
	} {
		all = append(all, keys(stem, Authorizing)...)
	}
	paid := &Order{KeyStem: third}
	refund := paid.RefundKey(500, nil)
	all = append(all, refund, paid.RefundKey(600, nil), paid.RefundKey(500, []string{refund}))
	if different := slices.Compact(slices.Sorted(slices.Values(all))); len(different) != len(all) {
		t.Errorf("a key repeats in %v", all)
	}
}

func TestTurns(t *testing.T) {
	for _, row := range []struct {
		name, frequency, dates string
		want                   []int64
	}{
		{"month ends", "monthly", "2027-02-28 2027-03-31 2027-04-30", []int64{2, 3, 4}},
		{"the first and the third are passed over", "monthly", "2027-03-31 2027-05-31", []int64{3, 5}},
		{"a pause of a year", "monthly", "2027-02-28 2028-02-29", []int64{2, 14}},
		{"one is earlier, and one is later", "monthly", "2027-02-28 2027-03-05 2027-04-25", []int64{2, 3, 4}},
		{"a skip after a wait for an open day", "monthly", "2027-03-03 2027-04-30", []int64{2, 4}},
		{"the same date again", "monthly", "2027-02-28 2027-02-28", []int64{2, 3}},
		{"a first run at the start", "weekly", "2027-01-31 2027-02-07 2027-02-21", []int64{1, 2, 4}},
		{"Mondays and Tuesdays", "0 0 * * 1,2", "2027-02-02 2027-02-09", []int64{3, 5}},
	} {
		s := &Subscription{Frequency: row.frequency, StartsAt: time.Date(2027, 1, 31, 0, 0, 0, 0, time.UTC)}
		var got []int64
		for text := range strings.FieldsSeq(row.dates) {
			date, _ := schema.ParseTime(text)
			if err := s.TakeTurn(schema.New[*SubscriptionModel](), date); err != nil {
				t.Fatal(err)
			}
			got = append(got, s.Turn)
		}
		if !slices.Equal(got, row.want) {
			t.Errorf("%s: got %v, want %v", row.name, got, row.want)
		}
	}
}
