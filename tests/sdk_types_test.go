package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rondo/handlers/document"
	"rondo/resources"
)

// notServed are the SDK's names that are a 400, as docs/compatibility.md tells.
var notServed = map[string]string{
	"orders":                 "errors_count fulfillment_updated_at refreshed_at default_shipping_method",
	"recurring_order_copies": "place_target_order",
	"events":                 "webhooks",
	"authorizations":         "payment_method_type payment_source captures voids",
	"captures":               "payment_method_type payment_source reference_authorization refunds",
	"voids":                  "payment_method_type payment_source reference_authorization",
	"refunds":                "payment_method_type payment_source reference_capture",
	"external_payments":      "payment_gateway wallet",
	"stripe_payments":        "charge_id payment_method payment_gateway",
	"external_gateways":      "external_payments",
	"stripe_gateways":        "auto_payments stripe_payments",
	"imports":                "started_at completed_at warnings_log",
	"exports":                "started_at completed_at estimated_completion_at records_count processed_count progress",
}

func TestEveryNameOfTheSDKIsServedOrAccountedFor(t *testing.T) {
	needOfficialClients(t)
	files, _ := filepath.Glob("sdk/node_modules/@commercelayer/sdk/lib/api-*.d.ts")
	text, err := os.ReadFile(files[0])
	must(t, err)
	members, checked := regexp.MustCompile(`(?m)^    (\w+)\??: `), 0
	for _, match := range regexp.MustCompile(`type (\w+)Type = '(\w+)';`).FindAllStringSubmatch(string(text), -1) {
		kind := resources.Served.Kind(match[2])
		if kind == nil {
			continue
		}
		_, rest, _ := strings.Cut(string(text), "\ninterface "+match[1]+" extends ")
		declaration, _, _ := strings.Cut(rest, "\n}")
		var missing []string
		for _, member := range members.FindAllStringSubmatch(declaration, -1) {
			name := member[1]
			shown := slices.ContainsFunc(document.Attributes(kind), func(a document.Attribute) bool { return a.Name == name })
			if !shown && kind.Follow(name) == nil && kind.Field(name) == nil && !kind.Lacks.Has(name) && !strings.HasPrefix(name, "jwt_") {
				missing = append(missing, name)
			}
			checked++
		}
		equal(t, "names of "+kind.Type+" that are not served", strings.Join(missing, " "), notServed[kind.Type])
	}
	if checked < 700 {
		t.Errorf("only %d names were found in the SDK's types", checked)
	}
}
