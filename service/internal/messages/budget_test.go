package messages

import (
	"strconv"
	"testing"
	"time"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func granted(c *claim) bool {
	select {
	case <-c.granted:
		return true
	default:
		return false
	}
}

func TestNoNumberOfSlowEndpointsPassesTheBudgetOrKeepsAQuickOneWaiting(t *testing.T) {
	for _, bytes := range []int{requestBytes, 1 << 20, resources.MaxBody + requestBytes, 100 << 20} {
		b := NewBudget()
		b.answered("quick", time.Millisecond)
		var claims []*claim
		for i := range 300 {
			b.answered(strconv.Itoa(i), 15*time.Second)
			claims = append(claims, b.claim(strconv.Itoa(i), bytes))
		}
		ct.Want(t, "the slow ones keep to their half", b.used > 0 && b.used <= flightBytes/2, true)
		largest := b.claim("quick", resources.MaxBody+requestBytes)
		ct.Want(t, "the quick one's largest body goes at once", granted(largest), true)
		b.release(largest)
		for _, c := range claims {
			ct.Want(t, "each has its turn", granted(c), true)
			b.release(c)
		}
		ct.Want(t, "bytes in use at the end", b.used, 0)
	}
}

func TestEndpointsThatStopAnsweringLeaveRoomForAnother(t *testing.T) {
	for _, wereQuick := range []bool{false, true} {
		b := NewBudget()
		for i := range 3200 {
			if wereQuick {
				b.answered(strconv.Itoa(i%50), time.Millisecond)
			}
			b.claim(strconv.Itoa(i%50), requestBytes+4096<<(i%9))
		}
		ct.Want(t, "within the budget", b.used <= flightBytes, true)
		ct.Want(t, "a new endpoint's delivery goes at once", granted(b.claim("new", requestBytes+4096)), true)
	}
}

func TestALargeBodyIsAParcelByItself(t *testing.T) {
	var deliveries []*resources.Delivery
	for i := range 24 {
		deliveries = append(deliveries, &resources.Delivery{BodyBytes: map[bool]int64{true: 1 << 20, false: 2000}[i == 1]})
	}
	var sizes []int
	for _, p := range parcelsOf(deliveries) {
		sizes = append(sizes, len(p.ids))
	}
	ct.Want(t, "deliveries in each", sizes, []int{1, 1, 3, 3, 3, 3, 3, 3, 3, 1})
}
