package intake

import (
	"slices"
	"strings"
)

// topic is what a column that no one has named may decide.
type topic struct {
	// decides completes "decides", and like is the column of Rondo's that says such a thing, if any.
	decides, like string
	// stems count anywhere in a header, and words only as a whole word.
	stems, words string
	// harmless is true if the header shows that it decides nothing, and aside if of its values only a cancellation could.
	harmless, aside bool
}

const whether, when, howOften, howMuch, how = "whether someone is charged", "when someone is charged", "how often someone is charged", "how much someone is charged", "how someone is charged"

// topics are tried in order. The surest signs come before the words that make a header harmless.
var topics = []topic{
	{harmless: true, aside: true, stems: "emailstatus emailsubscri emailunsubscri firstname lastname surname", words: "url utm"},
	{decides: whether, like: "cancel_at_period_end", stems: "atperiodend"},
	{decides: whether, like: "cancel_at", stems: "cancel churn terminat deactivat kündig kuendig annul résili resilia disdett opzeg opgezegd", words: "baja"},
	{decides: whether, like: "status", stems: "pause pausi pausa pauz donotbill donotcharge donotrenew lifetimemember"},
	{decides: howMuch, stems: "discount coupon voucher rabatt gutschein descuento sconto korting", words: "remise"},
	{decides: howMuch, like: "currency_code", stems: "currenc währung waehrung", words: "ccy cur curr devise moneda valuta"},
	{harmless: true, words: "lifetime ltv spent loyalty points weight"},
	{decides: howMuch, like: "order_shipping", stems: "shippingcost shippingprice shippingfee shippingtotal shippingamount deliveryprice deliveryfee", words: "postage freight"},
	{decides: howMuch, like: "unit_amount_cents", words: strings.Join(minorWords, " ")},
	{decides: howMuch, like: "unit_amount", stems: "price preis precio prezzo prijs", words: "prix"},
	{harmless: true, stems: "lastpay lastpaid lastcharge lastorder lastbill lastinvoice lastactiv ordercount orderscount itemcount totalorders suspensioncount invoicenumber"},
	{harmless: true, aside: true, stems: "cardbrand cardtype cardlast cardholder cardexp"},
	{harmless: true, stems: "taxid taxnumber vatid vatnumber deliveryzone shippingzone glutenfree dairyfree sugarfree nutfree"},
	{decides: when, like: "trial_ends_at", stems: "trial"},
	{decides: whether, like: "expires_at", stems: "enddate"},
	{decides: when, like: "next_run_at", stems: "nextcharge nextpay nextbill nextorder nextrun nextrenew"},
	{decides: howOften, like: "frequency", stems: "frequen"},
	{decides: howMuch, like: "quantity", stems: "quantit", words: "qty menge"},
	{decides: how, like: "payment_method", stems: "invoiceby"},
	{decides: howMuch, like: "credit_amount", stems: "creditnote"},
	{decides: howMuch, like: "unit_amount", stems: "updatedamount modifiedamount"},
	{harmless: true, aside: true, words: "marketing newsletter sms birth birthday dob created updated modified"},
	{harmless: true, words: "email phone address login note notes comment comments message"},
	{decides: whether, like: "cancel_at", stems: "unsubscrib"},
	{decides: how, like: "payment_source_token", stems: "token gateway paymentmethod paymentsource", words: "card"},
	{decides: whether, like: "expires_at", stems: "expir", words: "end ends ended ending until final stop stops"},
	{decides: whether, like: "runs_remaining", stems: "remaining installment instalment cycles numberofpayments numberofcharges", words: "left limit max"},
	{decides: whether, like: "status", stems: "status active enabled disabled suspend resum snooze delet archiv delinquent autorenew unpaid pastdue overdue livemode",
		words: "state hold skip skipped frozen stopped closed failed live valid recurring subscribed billable paid refunded disputed aktiv actif activo"},
	{decides: how, like: "payment_method", stems: "manual offline collection autopay invoice"},
	{decides: howOften, like: "interval_count", stems: "interval", words: "count every days weeks months years multiplier"},
	{decides: howOften, like: "frequency", stems: "cadence period recurren schedule", words: "cycle term freq"},
	{decides: howOften, stems: "prepaid prepay duration", words: "length"},
	{decides: when, like: "time_zone", stems: "timezone", words: "tz zone"},
	{decides: when, like: "next_run_at", stems: "renew anchor billingda chargeda paymentda dayof", words: "next due"},
	{decides: when, like: "starts_at", words: "start starts begins"},
	{decides: howMuch, stems: "promo percent", words: "off free comp complimentary gift"},
	{decides: howMuch, like: "credit_amount", stems: "credit balance"},
	{decides: howMuch, like: "order_tax", words: "tax taxes taxable vat gst"},
	{decides: howMuch, like: "order_fees", stems: "surcharge", words: "fee fees"},
	{decides: howMuch, like: "order_total", stems: "total"},
	{decides: howMuch, like: "quantity", words: "seats units licenses licences"},
	{decides: howMuch, like: "unit_amount", stems: "amount charge betrag montant", words: "cost rate mrr amt importe importo bedrag"},
}

func topicOf(header string) topic {
	folded := fold(header)
	if folded == "shipping" || folded == "delivery" {
		folded = "shippingcost"
	}
	for _, t := range topics {
		if slices.ContainsFunc(strings.Fields(t.stems), func(stem string) bool { return strings.Contains(folded, stem) }) || hasWord(header, strings.Fields(t.words)) {
			return t
		}
	}
	return topic{}
}
