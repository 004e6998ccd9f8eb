package change

import (
	"rondo/resources/problem"
	"rondo/resources/schema"
)

// maxShopperJSON is the bytes that a shopper may put in metadata, or in any other free JSON.
const maxShopperJSON = 16 << 10

// checkAllowance holds a shopper's edit to that allowance. What a record has beyond it may stay, but not grow.
func checkAllowance(c *Change, record schema.Record, edit Edit) problem.List {
	if !c.Who.IsShopper() {
		return nil
	}
	var problems problem.List
	for _, f := range edit.Kind.Fields {
		given, _ := edit.Values[f].(string)
		if f.Type != schema.JSON || len(given) <= maxShopperJSON {
			continue
		}
		if stored, _ := f.Get(record).(string); len(given) > len(stored) {
			problems.Add(problem.Invalid(f.PublicName(), "is %d bytes of JSON; the limit for a storefront is %d", len(given), maxShopperJSON))
		}
	}
	return problems
}
