package ledger

import "rondo/resources/holding"

// Editions returns the holdings before the first amendment, and then after each, by the orders that count today.
func (b Book) Editions() []holding.Edition {
	all := b.Amendments
	editions := make([]holding.Edition, len(all)+1)
	for n := range editions {
		b.Amendments = all[:n]
		whole := b.whole()
		editions[n] = holding.Edition{Whole: whole, Standing: whole.Standing(b.undone)}
		if n > 0 {
			editions[n].Since = all[n-1].CreatedAt
		}
	}
	return editions
}
