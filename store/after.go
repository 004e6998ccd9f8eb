package store

// After holds for the records that a sort puts after the one with these values,
// one for each order. It is how a list is walked without an offset.
func After(orders []Order, values []any) Cond {
	order, value := orders[0], values[0]
	if len(orders) == 1 {
		return order.beyond(value)
	}
	tie := After(orders[1:], values[1:])
	isNull := Null{Field: order.Field}
	switch {
	case value == nil && order.Desc:
		return And{isNull, tie}
	case value == nil:
		return Or{And{isNull, tie}, Null{Field: order.Field, Not: true}}
	case order.Desc:
		return Or{And{Compare{order.Field, AtMost, value}, Or{order.beyond(value), tie}}, isNull}
	default:
		// The outer bound lets an index start at the right place.
		return And{Compare{order.Field, AtLeast, value}, Or{order.beyond(value), tie}}
	}
}

func (o Order) beyond(value any) Cond {
	if o.Desc {
		return Compare{o.Field, Less, value}
	}
	return Compare{o.Field, Greater, value}
}
