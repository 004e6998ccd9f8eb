package resources

import (
	"strings"
	"testing"
	"time"

	"rondo/resources/locale"
	"rondo/resources/pricing"
)

func TestTermsInPlainWords(t *testing.T) {
	tiers := pricing.Scale{Model: pricing.Graduated, Tiers: []pricing.Tier{{UpTo: new(int64(10)), Unit: new(int64(50))}, {Unit: new(int64(40))}}}
	for _, row := range []struct {
		goods Goods
		want  string
	}{
		{Goods{Quantity: 2, Unit: 1500}, "Every 30 days, $30.00"},
		{Goods{Terms: &PlanTerms{Unit: 1500, Length: 5, Adjustment: 1000}}, "Every 30 days, $15.00, for 5 installments; $25.00 today"},
		{Goods{Terms: &PlanTerms{Unit: 1500, Adjustment: -1500, Trial: "14 days"}}, "Every 30 days, $15.00, after a trial of 14 days; $0.00 today"},
		{Goods{OfferTaken: true, Terms: &PlanTerms{Unit: 1500, Adjustment: -1500, Trial: "14 days"}}, "Every 30 days, $15.00"},
		{Goods{FixedPrice: true, Unit: 900, Terms: &PlanTerms{Unit: 1500, Adjustment: 1000}}, "Every 30 days, $9.00"},
		{Goods{Terms: &PlanTerms{Unit: 500, Length: 3, Next: &PlanTerms{Unit: 9900, Frequency: "yearly"}}}, "Every 30 days, $5.00, for 3 installments, then every year, $99.00"},
		{Goods{Terms: &PlanTerms{Unit: 9900, Length: 1, Perpetual: true}}, "$99.00 once, for good"},
		{Goods{Terms: &PlanTerms{Unit: 10, Metered: true, Scale: pricing.Scale{Free: 100}}}, "Every 30 days, $0.10 for each unit that you use beyond 100"},
		{Goods{Terms: &PlanTerms{Metered: true, Scale: tiers}}, "Every 30 days, by use ($0.50 each up to 10, else $0.40 each)"},
	} {
		row.goods.Quantity, row.goods.FirstOrder = max(row.goods.Quantity, 1), true
		if got := row.goods.TermsInWords("30 days", "USD"); got != row.want {
			t.Errorf("got %q, want %q", got, row.want)
		}
	}
}

func TestTermsInAnotherLanguage(t *testing.T) {
	goods := Goods{Quantity: 1, FirstOrder: true, Terms: &PlanTerms{Unit: 500, Adjustment: -500, Trial: "14 days", Length: 1, Next: &PlanTerms{Unit: 129900, Frequency: "yearly"}}}
	const want = "Alle 2 Wochen 5,00 €, für 1 Zahlung, nach der Testphase (14 Tage), danach jedes Jahr 1.299,00 €; zu Beginn 0,00 €"
	if got := strings.ReplaceAll(goods.LaterTermsIn((*locale.Set)(nil).Choose("de"), "2 weeks", "EUR"), "\u00a0", " "); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestChargesThatAreAlikeAreToldTogether(t *testing.T) {
	var charges []Charge
	for i, total := range []int64{1000, 1200, 1200, 1500, 1500} {
		charges = append(charges, Charge{At: time.Date(2027, time.Month(2+i), 1, 3, 0, 0, 0, time.UTC), Total: total, Frequency: "monthly"})
	}
	const start = "$10.00 on 31 January 2027, then $12.00 every month from 28 February 2027 (2 orders), then $15.00 every month from 30 April 2027"
	for more, want := range map[bool]string{true: start, false: start + " (2 orders)"} {
		if got := ChargesInWords(charges, "USD", time.FixedZone("west", -5*60*60), more); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
