package catalogue

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestACouponCodeIsTakenInAnyLetterCase(t *testing.T) {
	for _, row := range []struct{ story, code, want string }{
		{"the same word in lower case", "welcome", "code - has already been taken"},
		{"another word", "SPRING", ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			ct.Add(shop, "first", &resources.Discount{Code: "WELCOME"})
			ct.WantRefusal(t, SaveDiscount(shop.Begin(), &resources.Discount{Code: row.code}), row.want)
		})
	}
}
