package resources

// TaxShare is the part of an order that is taxed at one rate. Rate is a decimal, such as 0.0825, or "" if Rondo does not know it.
type TaxShare struct {
	Rate     string
	Net, Tax int64
}

// TaxByRate splits an order's own amount into what is taxed, and the shipping and fee that are not. It is nil for an order without tax.
func (o *Order) TaxByRate() []TaxShare {
	if o.Tax == 0 {
		return nil
	}
	net := o.TotalWithTaxes - o.CarriedIn + o.CarriedOut - o.Tax
	if o.TotalFromGateway || o.TaxRate == "" {
		return []TaxShare{{Net: net, Tax: o.Tax}}
	}
	untaxed := o.PaymentFee
	if !o.FreightTaxable {
		untaxed += o.Shipping
	}
	shares := []TaxShare{{Rate: o.TaxRate, Net: net - untaxed, Tax: o.Tax}}
	if untaxed > 0 {
		shares = append(shares, TaxShare{Rate: "0", Net: untaxed})
	}
	return shares
}
