package schema

import (
	"strings"
	"testing"
	"time"
)

type shipment struct {
	Base
	Status shipmentStatus `attr:"status" default:"new"`
	Weight *int64         `attr:"weight"`
	Stops  []string       `attr:"stops"`
	Heavy  bool           `attr:"heavy"`
}

type shipmentStatus string

var shipments = Declare[*shipment](Kind{Type: "shipments"})

func (*shipment) Kind() *Kind { return shipments }

func TestAnOriginalTellsWhatHasChanged(t *testing.T) {
	noon := time.Date(2027, 1, 1, 12, 0, 0, 0, time.UTC)
	for want, edit := range map[string]func(*shipment){
		"":              func(p *shipment) { p.CreatedAt = noon.Add(time.Microsecond).In(time.FixedZone("east", 3600)) },
		"created_at":    func(p *shipment) { p.CreatedAt = noon.Add(time.Millisecond) },
		"status":        func(p *shipment) { p.Status = "" },
		"weight":        func(p *shipment) { *p.Weight = 6 },
		"stops":         func(p *shipment) { p.Stops[0] = "Oslo" },
		"version heavy": func(p *shipment) { p.Version, p.Heavy = 2, true },
	} {
		p := &shipment{Base: Base{CreatedAt: noon}, Status: "sent", Weight: new(int64(5)), Stops: []string{"Lund"}}
		before, original := shipments.Values(p), Remember(p)
		edit(p)
		var changed []string
		for _, f := range original.Changes(p) {
			changed = append(changed, f.Name)
		}
		if got := strings.Join(changed, " "); got != want {
			t.Errorf("%q have changed, want %q", got, want)
		}
		for i, f := range shipments.Fields {
			if original.Get(f) != before[i] {
				t.Errorf("%s was %v, want %v", f.Name, original.Get(f), before[i])
			}
		}
	}
}
