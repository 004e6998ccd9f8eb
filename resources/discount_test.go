package resources

import (
	"testing"

	"rondo/resources/pricing"
)

func TestWhichDiscountsMakeSense(t *testing.T) {
	ten, two, three := new(int64(10)), new(int64(2)), new(int64(3))
	for _, c := range []struct {
		story    string
		discount Discount
		want     string
	}{
		{"a percentage", Discount{Percentage: ten}, ""},
		{"an amount on one installment", Discount{Amount: ten, From: two, To: two}, ""},
		{"an expiry without a start", Discount{Amount: ten, ExpiresAt: at("2027-02-01 00:00")}, ""},
		{"nothing off", Discount{}, "percentage - give either this or amount_cents"},
		{"both a percentage and an amount", Discount{Percentage: ten, Amount: ten}, "percentage - give either this or amount_cents"},
		{"a range that runs backwards", Discount{Amount: ten, From: three, To: two}, "to_installment - cannot be before from_installment"},
		{"expiring as it starts", Discount{Amount: ten, StartsAt: at("2027-02-01 00:00"), ExpiresAt: at("2027-02-01 00:00")}, "expires_at - must be after starts_at"},
		{"a made-up frequency", Discount{Amount: ten, Frequency: "often"}, `frequency - "often" is not a frequency`},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, c.discount.Validate(), c.want)
		})
	}
}

func TestACouponIsFoundInAnyLetterCase(t *testing.T) {
	for _, c := range []struct{ story, code, applies, coupon string }{
		{"a code in capitals, with spaces around it", " WELCOME ", "code:welcome", "code:welcome"},
		{"the code was taken away", "", "by_itself", ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			d := &Discount{Code: c.code, Applies: "code:old", Coupon: "code:old"}
			d.Derive()
			wantEqual(t, "applies", d.Applies, c.applies)
			wantEqual(t, "coupon", d.Coupon, c.coupon)
		})
	}
}

func TestWhichDiscountsAFirstOrderMustTake(t *testing.T) {
	for _, c := range []struct {
		story    string
		discount Discount
		want     bool
	}{
		{"a coupon", Discount{Code: "WELCOME"}, true},
		{"one for the first hundred", Discount{UsageLimit: new(int64(100))}, true},
		{"not one for everybody", Discount{}, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "claimed", c.discount.Claimed(), c.want)
		})
	}
}

func TestWhenADiscountIsOnOffer(t *testing.T) {
	for _, c := range []struct {
		story    string
		discount Discount
		want     string
	}{
		{"always and everywhere", Discount{}, ""},
		{"from this minute to the next", Discount{StartsAt: at("2027-01-15 09:00"), ExpiresAt: at("2027-01-15 09:01")}, ""},
		{"one use is left", Discount{UsageLimit: new(int64(3)), UsageCount: 2}, ""},
		{"in another market", Discount{Offer: Offer{MarketID: "europe"}}, "is not valid in this market"},
		{"in another currency", Discount{Offer: Offer{CurrencyCode: "EUR"}}, "is not valid in this market"},
		{"it starts in a minute", Discount{StartsAt: at("2027-01-15 09:01")}, "is not valid yet"},
		{"it expires this minute", Discount{ExpiresAt: at("2027-01-15 09:00")}, "has expired"},
		{"no use is left", Discount{UsageLimit: new(int64(3)), UsageCount: 3}, "has been used up"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "closed", c.discount.Closed("america", "USD", at("2027-01-15 09:00")), c.want)
		})
	}
}

func TestWhichLinesADiscountIsFor(t *testing.T) {
	for _, c := range []struct {
		story     string
		discount  Discount
		frequency string
		want      bool
	}{
		{"any subscribed line", Discount{}, "monthly", true},
		{"its SKU and frequency, however that is spelt", Discount{SKUID: "coffee", Frequency: "1 month"}, "monthly", true},
		{"not a one-off purchase", Discount{}, "", false},
		{"not another SKU", Discount{SKUID: "tea"}, "monthly", false},
		{"not another frequency", Discount{Frequency: "weekly"}, "monthly", false},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "fits", c.discount.Fits(&Goods{SKUID: "coffee"}, c.frequency), c.want)
		})
	}
}

func TestWhichOfFiveInstallmentsADiscountCovers(t *testing.T) {
	for _, c := range []struct {
		story    string
		discount Discount
		want     []int64
	}{
		{"all, without a code or a range", Discount{}, []int64{1, 2, 3, 4, 5}},
		{"the first, for a coupon without a range", Discount{Code: "WELCOME"}, []int64{1}},
		{"a coupon for the first three", Discount{Code: "WELCOME", To: new(int64(3))}, []int64{1, 2, 3}},
		{"a coupon from the fourth on", Discount{Code: "LOYAL", From: new(int64(4))}, []int64{4, 5}},
		{"the second and the third", Discount{From: new(int64(2)), To: new(int64(3))}, []int64{2, 3}},
	} {
		t.Run(c.story, func(t *testing.T) {
			var covered []int64
			for _, installment := range []int64{1, 2, 3, 4, 5} {
				if c.discount.Covers(installment) {
					covered = append(covered, installment)
				}
			}
			wantEqual(t, "installments", covered, c.want)
		})
	}
}

func TestADiscountTakesOffItsPercentageOrItsAmount(t *testing.T) {
	percentage := &Discount{Percentage: new(int64(10))}
	wantEqual(t, "a percentage", percentage.Off([]int{0, 2}), pricing.Reduction{Percent: 10, Lines: []int{0, 2}})
	amount := &Discount{Amount: new(int64(500))}
	wantEqual(t, "an amount", amount.Off([]int{1}), pricing.Reduction{Amount: 500, Lines: []int{1}})
}
