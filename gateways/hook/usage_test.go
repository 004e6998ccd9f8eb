package hook

import (
	"fmt"
	"strings"
	"testing"
)

func TestWhatAUsageURLMayAnswer(t *testing.T) {
	for body, want := range map[string]string{
		`{"data":{"quantity":12}}`:                 "12 <nil>",
		`{"success":true,"data":{"quantity":0}}`:   "0 <nil>",
		`{"success":false,"data":{"quantity":12}}`: "success false",
		`{"success":true}`:                         "no data.quantity",
		`{"data":{"quantity":null}}`:               "no data.quantity",
		`{"data":{"quantity":-1}}`:                 "data.quantity must",
		`{"data":{"quantity":2.5}}`:                "data.quantity must",
		`{"data":{"quantity":1000000001}}`:         "data.quantity must",
		`<html>`:                                   "not a JSON object",
	} {
		quantity, err := readUsage([]byte(body))
		if got := fmt.Sprint(quantity, " ", err); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", body, got, want)
		}
	}
}
