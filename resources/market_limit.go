package resources

import (
	"slices"
	"strings"
)

// Limited holds an application or a member of staff to some markets. With none they have the whole shop.
// The id of a deleted market stays in the list, so that deleting one widens nobody's reach.
type Limited struct {
	// MarketIDs is a pointer so that an Application can be compared.
	MarketIDs *[]string `rel:"markets>markets" write:"admin" rule:"max=3000"`
}

// Limit returns the markets as one value.
func (l Limited) Limit() MarketLimit {
	if l.MarketIDs == nil {
		return ""
	}
	return MarketLimit(strings.Join(slices.Compact(slices.Sorted(slices.Values(*l.MarketIDs))), " "))
}

// MarketLimit is the ids of some markets, in order and with spaces between them, so that two limits can be compared. The empty one is no limit.
type MarketLimit string

// IDs returns those of the markets.
func (l MarketLimit) IDs() []string { return strings.Fields(string(l)) }

// Allows reports whether a market is within the limit. What is for every market, and so names none, is within no limit but the empty one.
func (l MarketLimit) Allows(marketID string) bool {
	return l == "" || slices.Contains(l.IDs(), marketID)
}
