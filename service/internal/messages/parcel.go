package messages

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/store"
)

// parcelBytes is how many bytes of bodies fill a parcel.
const parcelBytes = 64 << 10

// parcel is some deliveries that are read with one query, and then sent one after another.
type parcel struct {
	ids   []string
	bytes int
}

// parcelsOf cuts a batch into a parcel for each sender, or into more if its bodies are large.
func parcelsOf(deliveries []*resources.Delivery) []parcel {
	most := (len(deliveries) + sendsAtOnce - 1) / sendsAtOnce
	var parcels []parcel
	var open parcel
	for _, d := range deliveries {
		bytes := cmp.Or(int(d.BodyBytes), resources.MaxBody/8) // An earlier release kept no size.
		if len(open.ids) == most || len(open.ids) > 0 && open.bytes+bytes > parcelBytes {
			parcels = append(parcels, open)
			open = parcel{}
		}
		open.ids = append(open.ids, d.ID)
		open.bytes += bytes
	}
	if len(open.ids) > 0 {
		parcels = append(parcels, open)
	}
	return parcels
}

// withoutBodies reads deliveries into a change, but for their bodies.
func withoutBodies(c *change.Change, where store.Cond) []*resources.Delivery {
	return schema.Typed[*resources.Delivery](c.Query(store.Query{Kind: resources.Deliveries, Where: where, Only: resources.DeliveryHead()}))
}
