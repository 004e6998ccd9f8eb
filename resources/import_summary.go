package resources

// ImportDays is how far ahead the summary of an import looks.
const ImportDays = 30

// ImportSummary is what the new subscriptions of an import come to. Amounts are in minor units, by currency.
type ImportSummary struct {
	ByStatus map[string]int64 `json:"subscriptions_by_status"`
	// Recurring is that of the active ones, as in the statistics, and Ending the part of it that ends before another run.
	Recurring map[string]int64 `json:"monthly_recurring_revenue"`
	Ending    map[string]int64 `json:"ending_monthly_revenue"`
	// Waiting is what the pending ones add once they have cards.
	Waiting map[string]int64 `json:"pending_monthly_revenue"`
	// ImportCharges is nil, but in a dry run.
	*ImportCharges

	DifferenceCount int64              `json:"differences_count"`
	Differences     []ImportDifference `json:"differences"`
}

// ImportCharges are those of the next ImportDays, if each is paid and in stock.
type ImportCharges struct {
	Orders  int64            `json:"next_30_days_count"`
	Charges map[string]int64 `json:"next_30_days_amounts"`
}

// ImportDifference is a subscription whose next order in Rondo is not what its file says.
type ImportDifference struct {
	Reference     string `json:"reference"`
	CustomerEmail string `json:"customer_email"`
	CurrencyCode  string `json:"currency_code"`
	InFile        int64  `json:"file_amount_cents"`
	// Total is zero for an order that cannot be filled.
	Total  int64  `json:"total_amount_cents"`
	Reason string `json:"reason"`
}
