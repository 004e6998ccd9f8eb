package transfer

import (
	"strings"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestNoColumnThatBearsOnAChargeIsDroppedInSilence(t *testing.T) {
	const monthly = "bob, active, monthly, 1 TEA at 700, wire, 27-05-10 09, 27-06-10 09, 27-07-10 09\n"
	for _, row := range []struct{ headers, cells, mapped, want string }{
		{"Favourite colour,Created At,Notes,Last Payment,Marketing status", "red,2026-01-01,likes it dark,2027-04-10,inactive", "", monthly},
		{"Order count,Card brand,State,Gluten free,Gift message,Tax ID,Delivery zone,Total orders,Last invoice,Plan name", "4,visa,MA,yes,Enjoy,DE1,North,4,F-9,Monthly", "", monthly},
		{"State/Province,State Code,Last Name,Source,Card Expiry,Invoice number,Last active,Total weight,UTM Term,Cancel URL", "Kent,MA,Sek,manual,12/2029,7,2027-04-01,2,tea,x", "", monthly},
		{"Newsletter End Date", "2027-06-01", "", "may be expires_at"},
		{"Newsletter subscription status", "cancelled", "", "may be status"},
		{"Updated quantity", "3", "", "may be quantity"},
		{"Last billing date", "2027-06-20", "", "has a date that is still to come"},
		{"Deactivated", "true", "", "may decide whether"},
		{"Shipping", "4.95", "", "may be order_shipping"},
		{"Tags", `"vip, cancelled"`, "", "may be status"},
		{"\"End\n$(Date)\"", "2027-06-01", "", `--map "End (Date)=expires_at"`},
		{"Notes", "Rang us. Do not bill again", "", `"Notes" has the value`},
		{"Last payment status", "unpaid", "", `has the value "unpaid"`},
		{"Cancelled by email", "yes", "", `may decide whether someone is charged; if it is one of Rondo's columns, say so with --map "Cancelled by email=COLUMN"`},
		{"Discount note", "half", "", "may decide how much"},
		{"Price updated", "9.00", "", "may be unit_amount"},
		{"Gekündigt", "ja", "", "may decide whether"},
		{"Takt", "quarterly", "", `has the value "quarterly", so it may be frequency`},
		{"Takt,interval_count", "quarterly,3", "", "three-month"},
		{"Zahlung,payment_source_token", "invoice,tok_1", "", "may be payment_method"},
		{"cancelled_at,expires_at", "2027-04-01,2028-01-01", "", "says that it has been cancelled"},
		{"End Date,Discount", ",", "", monthly},
		{"Subscription State", "stopped", "", `"Subscription State" may be status, which decides whether someone is charged; say so with --map "Subscription State=status", or leave it out with --map "Subscription State="`},
		{"Subscription State", "stopped", "Subscription State=", monthly},
		{"isActive", "0", "", `"isActive" may be status`},
		{"Zustand", "cancelled", "", `"Zustand" has the value "cancelled", so it may be status`},
		{"Laufzeit bis", "30.06.2027", "", "has a date that is still to come"},
		{"Geld", "jpy", "", `has the value "jpy"`},
		{"End Date,Coupon", "2027-06-01,HALF", "", "\"Coupon\" may decide how much"},
		{"End Date", "2027-06-01", "End Date=expires_at", "27-05-10 09\n"},
		{"Cancel At Period End", "true", "", "1 TEA at 700, wire\n"},
		{"cancelled_at", "2027-04-01", "", "says that it has been cancelled, and its status does not"},
		{"cancel_at", "2027-04-01", "", "bob, cancelled requested"},
		{"trial_ends_at", "2027-06-01", "", "so the trial would be charged for"},
		{"billing_interval", "3", "", `--map "billing_interval=interval_count"`},
		{"billing_interval", "3", "billing_interval=interval_count", "three-month"},
		{"interval_count", "0", "", "must be between 1 and 999"},
		{"Currency", "usd", "", monthly},
		{"Currency", "jpy", "", `column Currency: "jpy" is not the market's currency`},
		{"unit_amount_cents", "700", "", monthly},
		{"unit_amount_cents", "70", "", "is another price"},
		{"Credit (cents)", "500", "Credit (cents)=credit_amount", "is in minor units"},
		{"Credit (JPY)", "500", "Credit (JPY)=credit_amount", "is in JPY, as its header says"},
		{"Stops (UTC+2)", "2027-06-10 10:00", "Stops (UTC+2)=cancel_at", "27-05-10 09\n"},
		{"cancel_at (America/New_York)", "2027-06-10 06:00", "", "27-06-10 09\n"},
		{"cancel_at (PST)", "2027-06-10 06:00", "", "names the time zone PST, which could be several; say which with --time-zone"},
	} {
		t.Run(row.headers+" "+row.cells+" "+row.mapped, func(t *testing.T) {
			var options resources.ImportOptions
			if theirs, ours, mapped := strings.Cut(row.mapped, "="); mapped {
				options.Map = map[string]string{theirs: ours}
			}
			got, _ := outcome(t, ct.NewShop(t), "reference,customer_email,frequency,next_run_at,sku_code,quantity,unit_amount,payment_method,"+row.headers+
				"\nA,bob@example.com,month,2027-05-10 09:00,TEA,1,7,wire,"+row.cells+"\n", options)
			mentions(t, got, row.want)
		})
	}
}
