package resources

import "time"

// StockPolicy is what becomes of a run for which there is too little stock.
type StockPolicy string

// The values of out_of_stock.
const (
	StopWithoutStock StockPolicy = "deactivate"
	WaitForStock     StockPolicy = "retry"
	SkipWithoutStock StockPolicy = "skip"
)

// Restock is a cycle that waits for stock, until the next one's date.
type Restock struct {
	RunID string `json:"run"`
	// Frequency is the one that the cycle's period is of.
	Frequency string    `json:"frequency"`
	Since     time.Time `json:"since"`
	LookAt    time.Time `json:"look_at"`
}

// LookLater sets when to look at the stock again: after five minutes at first, and at most an hour.
func (r *Restock) LookLater(now time.Time) {
	r.LookAt = now.Add(min(max(now.Sub(r.Since)/4, 5*time.Minute), time.Hour).Truncate(time.Minute))
}

func (s *Subscription) restockAt() time.Time {
	if s.Restock == nil || s.Status != Active || s.ChangeOrderID != "" {
		return time.Time{}
	}
	return s.Restock.LookAt
}

// WaitsForStock reports whether a cycle will be sent when stock is back. One of another frequency will not.
func (s *Subscription) WaitsForStock() bool {
	return s.Restock != nil && s.Restock.Frequency == s.Frequency
}
