package intake

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"rondo/resources/problem"
	"rondo/service/intake/layout"
)

// topic is what a column that no one has named may decide.
type topic struct {
	// decides completes "decides", and like is the column of Rondo's that says such a thing, if any.
	decides, like string
	// stems count anywhere in a header, and words only as a whole word.
	stems, words string
	// harmless is true if the header shows that it decides nothing, whatever else it says.
	harmless bool
}

const whether, when, howOften, howMuch, how = "whether someone is charged", "when someone is charged", "how often someone is charged", "how much someone is charged", "how someone is charged"

// topics are tried in order.
var topics = []topic{
	{harmless: true, words: "marketing newsletter sms email phone address lifetime ltv spent login birth birthday dob note notes comment comments url"},
	{decides: whether, like: "cancel_at_period_end", stems: "atperiodend"},
	{decides: whether, like: "cancel_at", stems: "cancel churn terminat unsubscrib"},
	{harmless: true, stems: "lastpay lastpaid lastcharge lastorder lastbill", words: "created updated modified"},
	{decides: when, like: "trial_ends_at", stems: "trial"},
	{decides: how, like: "payment_source_token", stems: "token gateway paymentmethod paymentsource", words: "card"},
	{decides: whether, like: "expires_at", stems: "expir enddate", words: "end ends ended ending until final stop stops"},
	{decides: whether, like: "runs_remaining", stems: "remaining installment instalment cycles", words: "left limit max"},
	{decides: whether, like: "status", stems: "status active enabled disabled pause suspend resum snooze delet archiv delinquent autorenew unpaid pastdue overdue",
		words: "state hold skip skipped frozen stopped closed failed live valid"},
	{decides: how, like: "payment_method", stems: "manual offline collection autopay invoice"},
	{decides: howMuch, like: "currency_code", stems: "currenc", words: "ccy cur curr"},
	{decides: howMuch, like: "unit_amount_cents", words: strings.Join(minorWords, " ")},
	{decides: howOften, like: "interval_count", stems: "interval", words: "count every days weeks months years multiplier"},
	{decides: howOften, like: "frequency", stems: "frequen cadence period recurren schedule", words: "cycle term freq"},
	{decides: howOften, stems: "prepaid prepay duration", words: "length"},
	{decides: when, like: "time_zone", stems: "timezone", words: "tz zone"},
	{decides: when, like: "next_run_at", stems: "renew anchor billingda chargeda paymentda dayof", words: "next due"},
	{decides: when, like: "starts_at", words: "start starts begins"},
	{decides: howMuch, stems: "discount coupon promo voucher percent", words: "off free comp gift"},
	{decides: howMuch, like: "credit_amount", stems: "credit balance"},
	{decides: howMuch, like: "order_tax", words: "tax taxes taxable vat gst"},
	{decides: howMuch, like: "order_shipping", stems: "shippingcost shippingprice shippingfee shippingtotal shippingamount deliveryprice deliveryfee", words: "postage freight"},
	{decides: howMuch, like: "order_fees", stems: "surcharge", words: "fee fees"},
	{decides: howMuch, like: "order_total", stems: "total"},
	{decides: howMuch, like: "quantity", stems: "quantit", words: "qty seats units licenses licences"},
	{decides: howMuch, like: "unit_amount", stems: "price amount charge", words: "cost rate mrr amt"},
}

func topicOf(header string) topic {
	folded := fold(header)
	for _, t := range topics {
		if slices.ContainsFunc(strings.Fields(t.stems), func(stem string) bool { return strings.Contains(folded, stem) }) || hasWord(header, strings.Fields(t.words)) {
			return t
		}
	}
	return topic{}
}

// stopWords are values that show a status, whatever the header says, and in whatever language.
var stopWords = byFold(strings.Fields("cancelled canceled wc-cancelled pending-cancel non-renewing paused on-hold suspended expired inactive past-due unpaid churned ended terminated"))

// watch looks at a value of a column. One that no one has named becomes a doubt if it may bear on a charge.
func (f *File) watch(h *Header, cell layout.Cell) {
	if cell.Text == "" || cell.Text == "[]" || cell.Text == "{}" {
		return
	}
	if h.Sample == "" {
		h.Sample = strings.Clone(problem.Clip(cell.Text))
	}
	if h.isSettled() || h.topic.harmless {
		return
	}
	t, why := h.topic, ""
	const longestTelling = 40
	switch {
	case t.decides != "":
	case len(cell.Text) > longestTelling:
		return
	case stopWords[fold(cell.Text)] != "":
		t, why = topic{decides: whether, like: "status"}, fmt.Sprintf("has the value %q, so it ", cell.Text)
	case slices.Contains(usualCodes, strings.ToUpper(cell.Text)):
		t, why = topic{decides: howMuch, like: "currency_code"}, fmt.Sprintf("has the value %q, so it ", cell.Text)
	case f.isToCome(cell):
		t, why = topic{decides: whether, like: "cancel_at"}, fmt.Sprintf("has a date that is still to come, %q, so it ", cell.Text)
	default:
		return
	}
	name := problem.Clip(h.Name)
	switch {
	case strings.TrimSpace(name) == "":
		h.Doubt = fmt.Sprintf("%smay decide %s; give it a header, or remove it", why, t.decides)
	case t.like == "":
		h.Doubt = fmt.Sprintf(`%smay decide %s, and Rondo has no such column; work it into the others, and leave it out with --map "%s="`, why, t.decides, name)
	default:
		h.Doubt = fmt.Sprintf(`%smay be %s, which decides %s; say so with --map "%s=%[2]s", or leave it out with --map "%[4]s="`, why, t.like, t.decides, name)
	}
}

// isToCome reports whether a cell is a date after now, in either order. A number alone is none.
func (f *File) isToCome(cell layout.Cell) bool {
	if f.options.Now.IsZero() || !strings.ContainsAny(cell.Text, "-/. ") || !strings.ContainsAny(cell.Text, "0123456789") {
		return false
	}
	for _, order := range []string{"dmy", "mdy"} {
		const far = 30
		date, err := (&dateOrder{order: order}).parse(cell.Text, time.UTC)
		if err == nil && date.After(f.options.Now) && date.Before(f.options.Now.AddDate(far, 0, 0)) {
			return true
		}
	}
	return false
}
