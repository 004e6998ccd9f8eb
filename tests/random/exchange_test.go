package random

import "rondo/fixtures"

// pricedIn returns the list that the catalogue's prices are set in, and what they are multiplied by there.
// In some shops that is the base of the market's list, which must change nothing. It draws nothing, so that it leaves a seed's game alone.
func (s *shop) pricedIn() (list *fixtures.Resource, factor int64) {
	if !s.TaxOnTop {
		return s.market.PriceList, 1
	}
	base := s.merchant.Create("price_lists", fields{"name": "Yen", "currency_code": "JPY"})
	s.merchant.Update(s.market.PriceList, fields{"base_price_list": base, "exchange_rate": "0.0025"})
	return base, 4
}
