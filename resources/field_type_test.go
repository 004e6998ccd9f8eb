package resources_test

import (
	"strings"
	"testing"

	"rondo/resources"
)

func TestWhatEachFieldTypeTakes(t *testing.T) {
	for _, c := range []struct {
		typ       resources.FieldType
		good, bad string
	}{
		{"", "anything <at> all 1", ""},
		{resources.NameField, "Zoë O’Neil-Smith, Jr.|山田 太郎|'t Hooft|अनुष्का", "R2D2|a@b.co|---|<b>"},
		{resources.EmailField, "ada@example.com|Ada@Example.com", "ada@|ada|a b@example.com"},
		{resources.PhoneField, "+1 (510) 555-0100|030/123456|(+44) 20 7946 0958", "123|call me|+1 510 555 0100 x2|123456789012345678"},
		{resources.NumberField, "12|-2.5|0|.5", "1,5|1e3|two|-|1."},
		{resources.DateField, "2028-02-29", "2027-02-29|29/02/2028|2028-02-29T00:00:00Z"},
	} {
		for values, wantFault := range map[string]bool{c.good: false, c.bad: true} {
			for value := range strings.SplitSeq(values, "|") {
				if fault := c.typ.Fault(value); value != "" && (fault != "") != wantFault {
					t.Errorf("%q as a %s: %q", value, c.typ, fault)
				}
			}
		}
	}
}
