package hook

import (
	"strings"
	"testing"
)

func TestABadAnswerNamesItsFault(t *testing.T) {
	lines := func(list string) string { return `{"data":{"line_items":[` + list + `]}}` }
	for body, want := range map[string]string{
		``:                                  `not a JSON object with "success" or "data"`,
		`{}`:                                `not a JSON object with "success" or "data"`,
		`[{"success":true}]`:                `not a JSON object with "success" or "data"`,
		`{"success":"yes"}`:                 "success must be true or false",
		`{"data":"fine"}`:                   "data must be an object",
		`{"data":{"skip":1}}`:               "data.skip must be true or false",
		`{"data":{"metadata":"x"}}`:         "data.metadata must be an object",
		`{"data":{"next_run_at":"soon"}}`:   "data.next_run_at",
		`{"data":{"line_items":{}}}`:        "data.line_items must be a list",
		lines(``):                           "data.line_items is empty",
		lines(`{},{"sku_code":7}`):          "data.line_items[1].sku_code must be a string",
		lines(`{"quantity":2.5}`):           "data.line_items[0].quantity",
		lines(`{"unit_amount_cents":"7"}`):  "data.line_items[0].unit_amount_cents",
		lines(`{"unit_amount_cents":-1}`):   "data.line_items[0].unit_amount_cents must be between 0",
		lines(`{"unit_amount_cents":1e30}`): "data.line_items[0].unit_amount_cents",
	} {
		if _, err := readAnswer([]byte(body)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", body, err, want)
		}
	}
}

func TestWhatIsAbsentChangesNothing(t *testing.T) {
	for _, body := range []string{`{"success":true}`, `{"success":true,"data":[]}`, "\uFEFF" + `{"data":{"line_items":null,"metadata":null,"ours":1}}`} {
		answer, err := readAnswer([]byte(body))
		if err != nil || answer.Skip || answer.Refusal != "" || answer.Lines != nil || answer.Metadata != nil || answer.Description != nil {
			t.Errorf("%s: got %+v, %v", body, answer, err)
		}
	}
}

func TestARefusalHasItsMessageWhereverThatIs(t *testing.T) {
	for body, want := range map[string]string{
		`{"success":false,"data":{"error":{"message":"Sold out"},"line_items":7}}`: "Sold out",
		`{"success":false,"error":"Sold out"}`:                                     "Sold out",
		`{"success":false,"message":" Sold out\u0000"}`:                            "Sold out",
		`{"success":false,"data":{"skip":true}}`:                                   "the shop has turned it down",
	} {
		if answer, err := readAnswer([]byte(body)); err != nil || answer.Refusal != want || answer.Skip {
			t.Errorf("%s: got %+v, %v", body, answer, err)
		}
	}
}
