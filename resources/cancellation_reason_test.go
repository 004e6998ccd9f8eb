package resources

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func TestWhatIsWrongWithAListOfReasons(t *testing.T) {
	for list, want := range map[string]string{
		`{"text":"A"},{"text":"B","offer":"skip"}`: "",
		`{"text":" "}`:                     "reason 1 needs a text",
		`{"text":"A\nB"}`:                  "must be one line",
		`{"text":"A"},{"text":"a"}`:        "reason 2 has the same text",
		`{"text":"A","offer":"gift"}`:      "choose from skip",
		`{"text":"A","percentage":5}`:      "do not go with its offer",
		`{"text":"A","offer":"pause"}`:     "needs pause_for",
		`{"text":"A","offer":"frequency"}`: "needs a frequency",
		`{"text":"A","offer":"discount"}`:  "either a percentage or amount_cents",

		`{"text":"A","offer":"swap","sku_code":"B","replaces_sku_code":"B"}`: "another product",
		`{"text":"A","offer":"discount","percentage":5}`:                     "needs an orders_count from 1 to 24",
		`{"text":"A","offer":"discount","amount_cents":5,"orders_count":1}`:  "needs a currency_code",
		`{"text":"A","offer":"discount","amount_cents":-5,"orders_count":1}`: "more than zero",
		`{"text":"` + strings.Repeat("é", 121) + `"}`:                        "too long",
		strings.Repeat(`{"text":"A"},`, 12) + `{"text":"B"}`:                 "up to 12",
	} {
		var c Cancelling
		if err := json.Unmarshal([]byte("["+list+"]"), &c.CancellationReasons); err != nil {
			t.Fatal(err)
		}
		if err := c.checkReasons().Err(); (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", list, err, want)
		}
	}
}

func TestWhatAnOffersDiscountTakesOff(t *testing.T) {
	percent, amount := &OfferDiscount{Percentage: 20, Most: 600, Basis: 3000}, &OfferDiscount{Promised: 1000, Most: 1000, Basis: 3000}
	for _, c := range []struct {
		d                *OfferDiscount
		price, net, want int64
	}{
		{percent, 3000, 3000, 600}, {percent, 90000, 90000, 600}, {percent, 1500, 1500, 300}, {percent, 3000, 2700, 540},
		{amount, 3000, 2700, 1000}, {amount, 90000, 90000, 1000}, {amount, 900, 900, 300}, {amount, 3000, 300, 300},
	} {
		if got := c.d.Off(c.price, c.net); got != c.want {
			t.Errorf("%+v takes %d off %d, not %d", c.d, got, c.price, c.want)
		}
	}
}

func TestAnOrderWhoseRefundFailsTakesItsTurnAgain(t *testing.T) {
	d := OfferDiscount{Orders: 1, Remaining: 1}.Used().Return("first").Return("first")
	if d.Remaining != 1 {
		t.Fatalf("after the refund: %+v", d)
	}
	d = d.Used().Retake("first").Retake("first").Return("second")
	if d.Lasts() || d.Beyond != 0 {
		t.Errorf("with the first order standing again: %+v", d)
	}
}
