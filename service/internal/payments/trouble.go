package payments

import (
	"cmp"
	"strings"
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
)

// alertPause is how long the merchant is left alone after an email about a gateway's fault.
const alertPause = 24 * time.Hour

// noteFault tells the merchant that an attempt waits for them.
func noteFault(c *change.Change, a *resources.PaymentAttempt, v resources.Verdict) {
	if !a.Fault {
		c.Emit(a, "fault").Because(v.Explain())
	}
	ReportFault(c, a.GatewayID, v)
}

// ReportFault keeps on a gateway what the merchant has to mend there, and emails them, at most once a day.
func ReportFault(c *change.Change, gatewayID string, v resources.Verdict) {
	gateway := Gateway(c, gatewayID)
	if gateway == nil {
		return
	}
	hold := gateway.Brake()
	hold.Fault = cmp.Or(hold.Fault, v.Explain())
	if c.Now.Before(hold.FaultAlertAt.Add(alertPause)) {
		return
	}
	hold.Fault, hold.FaultAlertAt = v.Explain(), c.Now
	c.Alert("Payments through "+nameOf(gateway)+" need your attention", "The gateway refuses a request for a reason that is not the customer's card: "+
		strings.TrimSuffix(v.Explain(), ".")+". Renewals that meet this are waiting, and their customers have not been told. "+
		"They go on by themselves within an hour of its being put right.", "")
}

func nameOf(gateway resources.OnlineGateway) string {
	return gateway.Kind().Field("name").Text(gateway)
}

// NotePaid follows a payment that has gone through a gateway. It shows that the gateway works.
func NotePaid(c *change.Change, a *resources.PaymentAttempt) {
	gateway := Gateway(c, a.GatewayID)
	if gateway == nil {
		return
	}
	gateway.Brake().Fault = ""
	liftBrake(c, gateway, "a payment has gone through")
	if a.Renewal {
		gateway.Brake().CountPaid()
	}
}

func liftBrake(c *change.Change, gateway resources.OnlineGateway, why string) {
	if gateway.Brake().Lift() {
		c.Emit(gateway, "lift_brake").Because(why)
	}
}

// CountDecline follows the first decline of a renewal. Retries do not count, as most of those are declined on any day.
func CountDecline(c *change.Change, o *resources.Order, v resources.Verdict) {
	gateway := Gateway(c, o.GatewayID)
	if gateway == nil || !gateway.Brake().CountDecline(o.CustomerID, c.Now) {
		return
	}
	c.Emit(gateway, "brake").Because("nearly all of its recent renewals were declined")
	c.Alert("Nearly all renewals through "+nameOf(gateway)+" are declined", "The last decline was: "+strings.TrimSuffix(v.Explain(), ".")+
		". That is unlikely to be the customers' fault, so they are no longer emailed about it, and no subscription ends for it. "+
		"An unpaid order is tried once a day, unless its decline says that the card is no good. This lasts until a payment goes through, or you lift the brake under Settings. "+
		"Once you have put it right, retry all that are past due from the list of subscriptions.", "")
}

// Braked reports whether the declines of an order's gateway are not to be held against customers.
func Braked(c *change.Change, o *resources.Order) bool {
	gateway := Gateway(c, o.GatewayID)
	return gateway != nil && gateway.Brake().Braked()
}
