package access

import (
	"rondo/resources"
	"rondo/store"
)

// A customer is one record, whichever markets they buy in. Each of those markets can read it, and has of the
// customer's addresses and cards only what was used there. Only a caller with all of those markets can change it.

// buys selects customers by their placed orders, and by their subscriptions that have begun. A cart or a pending subscription can be made for any email.
func buys(where store.Cond) [2]store.Related {
	placed := store.And{where, store.Null{Field: "placed_at", Not: true}}
	begun := store.And{where, store.Or{store.Eq("awaiting_first_payment", false), store.Eq("status", string(resources.Active), string(resources.Inactive))}}
	return [2]store.Related{namedBy(resources.Orders, "customer_id", placed), namedBy(resources.Subscriptions, "customer_id", begun)}
}

// customers are those who buy or have any subscription in the markets, or who came by them and have bought nowhere yet.
func (m markets) customers() store.Cond {
	here, elsewhere := buys(m.own()), buys(m.outside("market_id"))
	return store.Or{here[0], namedBy(resources.Subscriptions, "customer_id", m.own()), store.And{m.in("home_market_id"), not(elsewhere[0]), not(elsewhere[1])}}
}

func (m markets) unsharedCustomers() store.Cond {
	here, elsewhere := buys(m.own()), buys(m.outside("market_id"))
	homeless := store.And{store.Null{Field: "home_market_id"}, store.Or{here[0], here[1]}}
	return store.And{store.Or{homeless, m.in("home_market_id")}, not(elsewhere[0]), not(elsewhere[1])}
}

func (m markets) ownCustomers() store.Cond { return store.And{m.customers(), m.unsharedCustomers()} }

func (m markets) ofOwnCustomer() store.Cond {
	return pointsAt("customer_id", resources.Customers, m.ownCustomers())
}

func (m markets) addresses() store.Cond {
	noCopy := store.And{store.Null{Field: "order_id"}, store.Null{Field: "order_subscription_id"}}
	inCart := store.And{m.own(), store.Null{Field: "placed_at"}}
	notFromElsewhere := store.Or{not(pointsAt("cart_id", resources.Orders, m.outside("market_id"))), namedBy(resources.CustomerAddresses, "address_id", nil)}
	return store.Or{
		m.ofOrder("order_id"), m.ofSubscription("order_subscription_id"),
		store.And{noCopy, store.Or{
			m.ofOrder("cart_id"), store.And{m.ofOwnCustomer(), notFromElsewhere}, store.And{m.in("home_market_id"), store.Null{Field: "cart_id"}},
			namedBy(resources.Orders, "shipping_address_id", inCart), namedBy(resources.Orders, "billing_address_id", inCart),
		}},
	}
}

func (m markets) unsharedAddresses() store.Cond {
	inCart := store.And{m.outside("market_id"), store.Null{Field: "placed_at"}}
	return store.And{
		store.Or{store.Null{Field: "customer_id"}, pointsAt("customer_id", resources.Customers, m.unsharedCustomers())},
		not(namedBy(resources.Orders, "shipping_address_id", inCart)), not(namedBy(resources.Orders, "billing_address_id", inCart)),
	}
}

func (m markets) ofOwnMethod() store.Cond {
	return pointsAt("payment_method_id", resources.PaymentMethods, m.own())
}

// ofOwnCustomerHere leaves out what they have given to another market's payment method.
func (m markets) ofOwnCustomerHere() store.Cond {
	return store.And{m.ofOwnCustomer(), not(pointsAt("payment_method_id", resources.PaymentMethods, m.outside("market_id")))}
}

func (m markets) cards() store.Cond {
	return store.Or{
		m.ofOwnMethod(), m.ofOwnCustomerHere(), namedBy(resources.Subscriptions, "customer_payment_source_id", m.own()),
		store.Related{Field: "payment_source_id", Kind: resources.Orders, Foreign: "payment_source_id", Where: m.own()},
	}
}

func (m markets) unsharedCards() store.Cond {
	return not(namedBy(resources.Subscriptions, "customer_payment_source_id", m.outside("market_id")))
}

func (m markets) paymentSessions() store.Cond {
	forNeither := store.And{store.Null{Field: "order_id"}, store.Null{Field: "order_subscription_id"}, store.Or{m.ofOwnMethod(), m.ofOwnCustomerHere()}}
	return store.Or{m.ofOrder("order_id"), m.ofSubscription("order_subscription_id"), forNeither}
}
