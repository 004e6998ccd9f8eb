package mongo

import (
	"context"
	"net"
	"slices"
	"sync"
	"sync/atomic"

	"go.mongodb.org/mongo-driver/v2/event"
)

// dialer makes the driver's connections, and closes those to a primary that was replaced while
// it was silent. The driver then tries their calls again on the new one. Left to itself,
// it would wait for the old one until two of its heartbeats had timed out.
type dialer struct {
	mu      sync.Mutex
	open    map[*connection]bool
	primary string
	// refused is true once a connection could not be made.
	refused atomic.Bool
}

type connection struct {
	net.Conn
	address string
	dialer  *dialer
}

// DialContext implements options.ContextDialer.
func (d *dialer) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	conn, err := new(net.Dialer).DialContext(ctx, network, address)
	if err != nil {
		d.refused.CompareAndSwap(false, ctx.Err() == nil)
		return nil, err
	}
	c := &connection{Conn: conn, address: address, dialer: d}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.open[c] = true
	return c, nil
}

func (c *connection) Close() error {
	c.dialer.mu.Lock()
	delete(c.dialer.open, c)
	c.dialer.mu.Unlock()
	return c.Conn.Close()
}

// follow is told of each change in the replica set.
func (d *dialer) follow(change *event.TopologyDescriptionChangedEvent) {
	members := change.NewDescription.Servers
	at := slices.IndexFunc(members, func(m event.ServerDescription) bool { return m.Kind == "RSPrimary" })
	if at < 0 {
		return
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	former := d.primary
	d.primary = members[at].Addr.String()
	stillAnswers := func(m event.ServerDescription) bool { return m.Addr.String() == former && m.Kind != "Unknown" }
	if slices.ContainsFunc(members, stillAnswers) {
		return
	}
	for c := range d.open {
		if c.address == former {
			_ = c.Conn.Close() // The driver finds out when it next uses it.
		}
	}
}
