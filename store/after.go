package store

import (
	"cmp"
	"fmt"
	"time"

	"rondo/resources/schema"
)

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

// CompareBy orders two records as a store would.
func CompareBy(orders []Order, a, b schema.Record) int {
	for _, order := range orders {
		x, y := a.Kind().Field(order.Field).Get(a), b.Kind().Field(order.Field).Get(b)
		if order.Desc {
			x, y = y, x
		}
		if sign := compareValues(x, y); sign != 0 {
			return sign
		}
	}
	return 0
}

func compareValues(x, y any) int {
	switch {
	case x == y:
		return 0
	case x == nil || x == false && y != nil:
		return -1
	case y == nil || y == false:
		return 1
	}
	switch v := x.(type) {
	case int64:
		w, _ := y.(int64)
		return cmp.Compare(v, w)
	case time.Time:
		w, _ := y.(time.Time)
		return v.Compare(w)
	default:
		return cmp.Compare(fmt.Sprint(x), fmt.Sprint(y))
	}
}
