package prose

// Type is what a fact holds.
type Type string

// The types, in the words that a refusal uses.
const (
	Text     Type = "a text"
	Truth    Type = "true or false"
	Number   Type = "a number"
	Metadata Type = "metadata"
	List     Type = "a list"
)

// Fact is something that a text can read. One that does not apply to an email is empty.
type Fact struct {
	Name  string
	Type  Type
	About string
	// Parts are the facts of each member of a list.
	Parts []Fact
}

// Facts is all that a text can read. None is a link, as a text could hand that to another site.
var Facts = []Fact{
	{"Greeting", Text, "“Hello Ada Lovelace,” in the email’s language", nil},
	{"Name", Text, "The customer’s name", nil},
	{"FirstName", Text, "Their first name", nil},
	{"Email", Text, "Their address", nil},
	{"Language", Text, "The email’s language, such as de", nil},
	{"Shop", Text, "The shop’s name", nil},
	{"Product", Text, "What the subscription or the order is for: “House roast and Filters”", nil},
	{"Frequency", Text, "“every month”", nil},
	{"Number", Text, "The subscription’s number", nil},
	{"Status", Text, "Its status", nil},
	{"StatusReason", Text, "Why it is inactive or cancelled", nil},
	{"NextRun", Text, "The day of its next order", nil},
	{"Skipped", Text, "The day of the order that was skipped", nil},
	{"PauseDate", Text, "The day that a planned pause begins", nil},
	{"ResumeDate", Text, "The day that a pause ends", nil},
	{"EndDate", Text, "The day that the subscription ends", nil},
	{"InPortal", Truth, "False if its plan keeps it out of the portal", nil},
	{"OrderNumber", Text, "The order’s number", nil},
	{"OrderStatus", Text, "Its status", nil},
	{"Total", Text, "Its total; before an order, that of the coming one", nil},
	{"MayChange", Truth, "True if a hook or a platform has yet to set that total, or usage may add to it", nil},
	{"Metered", Truth, "True if usage is still to be billed for an item", nil},
	{"Charged", Text, "What a prorated change of items has cost", nil},
	{"ChargedOn", Text, "The day that it was billed", nil},
	{"PricesApply", Truth, "True if a warning of new prices comes after their first order", nil},
	{"Refund", Text, "The amount that was refunded", nil},
	{"Card", Text, "The saved card’s name", nil},
	{"CardExpiry", Text, "Its last month", nil},
	{"CardGone", Truth, "True if the gateway has removed it", nil},
	{"NextRetry", Text, "The day that a payment is tried again", nil},
	{"Action", Text, "What a decline needs of the customer: authenticate or replace_card", nil},
	{"ActBy", Text, "The day to do that by", nil},
	{"UsageBill", Truth, "True if the unpaid order is a bill for usage", nil},
	{"Unfilled", Text, "Why a platform has declined the order, if that was for its goods", nil},
	{"StockPolicy", Text, "What follows a lack of stock: deactivate, retry or skip", nil},
	{"Reason", Text, "Why a run failed, or the text of an alert", nil},
	{"Headline", Text, "The subject of an alert", nil},
	{"Metadata", Metadata, "The subscription’s metadata, as in .Metadata.grind", nil},
	{"CustomerMetadata", Metadata, "The customer’s", nil},
	{"Items", List, "Each item, with .Name, .SKUCode, .Quantity, .Total and .Metadata", []Fact{
		{Name: "Name", Type: Text}, {Name: "SKUCode", Type: Text}, {Name: "Quantity", Type: Number}, {Name: "Total", Type: Text}, {Name: "Metadata", Type: Metadata},
	}},
	{"Prices", List, "Each price that changes, with .Name, .From and .To", []Fact{{Name: "Name", Type: Text}, {Name: "From", Type: Text}, {Name: "To", Type: Text}}},
}
