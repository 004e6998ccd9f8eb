package web

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rondo/resources"
	"rondo/service"
	"rondo/service/intake"
	"rondo/service/intake/layout"
)

// leaveOut is the choice of a column that is not to be read.
const leaveOut = "-"

// importColumns are the lists that say what a file's columns and its ways to pay are. Open has those that need a look.
type importColumns struct{ Open, Understood, Gateways []pairing }

// pairing is a list to choose from for one of the file's names. A form posts the name as Key.
type pairing struct {
	Key, Theirs string
	Input       *input
}

// lineEnds makes a name the same before and after a form has posted it.
var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// readMaps takes the choices of those lists.
func readMaps(request *service.ImportRequest, post url.Values) {
	pairs := func(keys, values []string) map[string]string {
		chosen := map[string]string{}
		for i, value := range values[:min(len(keys), len(values))] {
			if value != "" {
				chosen[lineEnds.Replace(keys[i])] = strings.TrimPrefix(value, leaveOut)
			}
		}
		return chosen
	}
	request.Map, request.PaymentMethods = pairs(post["column"], post["means"]), pairs(post["gateway"], post["paid_by"])
}

func (v *visit) importColumns(job *importJob) *importColumns {
	var chosen service.ImportRequest
	readMaps(&chosen, job.chosen)
	lists, choices := &importColumns{}, optionsOf(job.report.Choices, same)
	for i, h := range job.report.Headers {
		in := columnInput(h, chosen.Map, choices)
		in.ID = "column-" + strconv.Itoa(i)
		if in.Invalid || in.Value != "" || h.Means == "" && !h.Skipped {
			lists.Open = append(lists.Open, pairing{"column", h.Name, in})
		} else {
			lists.Understood = append(lists.Understood, pairing{"column", h.Name, in})
		}
	}
	methods := named(all[*resources.PaymentMethod](v, nil), "name", "payment_source_type")
	gateways := slices.Clone(job.report.Gateways)
	for gateway := range chosen.PaymentMethods {
		gateways = append(gateways, gateway)
	}
	slices.Sort(gateways)
	for i, gateway := range slices.Compact(gateways) {
		lists.Gateways = append(lists.Gateways, pairing{"gateway", gateway, &input{
			ID: "gateway-" + strconv.Itoa(i), Name: "paid_by", Label: "Paid " + cmp.Or(map[string]string{layout.ByHand: "by hand"}[gateway], "through "+gateway),
			Type: "select", Value: chosen.PaymentMethods[gateway], Options: append([]option{{"", "Work it out"}}, methods...),
		}})
	}
	if len(job.report.Headers) == 0 {
		return nil
	}
	return lists
}

func columnInput(h intake.Header, chosen map[string]string, choices []option) *input {
	in := &input{Name: "means", Label: h.Name, Type: "select", Invalid: h.Doubt != ""}
	column, mapped := chosen[lineEnds.Replace(h.Name)]
	if mapped {
		in.Value = cmp.Or(column, leaveOut)
	}
	if h.Sample != "" {
		in.Hint = "Such as " + h.Sample
	}
	usual := "Not read"
	switch {
	case h.Missing:
		in.Hint, in.Options = "The file lacks this column.", []option{{"", "Choose…"}, {leaveOut, "Do without it"}}
		return in
	case mapped:
		usual = "Work it out"
	case in.Invalid && h.Means == "":
		usual = "Choose…"
	case h.Means != "":
		usual = "Read as " + h.Means
	}
	in.Options = append([]option{{"", usual}, {leaveOut, "Leave it out"}}, choices...)
	return in
}

// flagsOnPage are the parts of the page that do what the command's flags do.
var flagsOnPage = []struct {
	flag *regexp.Regexp
	part string
}{
	{regexp.MustCompile(`say so with --map "[^"]*", or leave it out with --map "[^"]*"`), "choose what it is under Columns, or leave it out there"},
	{regexp.MustCompile(`give --map "[^"]*"`), "say so under Columns"},
	{regexp.MustCompile(`with --map "[^"]*"`), "under Columns"},
	{regexp.MustCompile(`with --map`), "under Columns"},
	{regexp.MustCompile(`with --payment-method "[^"]*"`), "under Ways to pay"},
	{regexp.MustCompile(`with --customers FILE`), "as the file of customers"},
	{regexp.MustCompile(`with --overdue run or --overdue skip`), "under “" + labelOf("overdue") + "”"},
	{regexp.MustCompile(`with --date-order dmy or (--date-order )?mdy`), "under Date order"},
	{regexp.MustCompile(`with --time-zone, such as --time-zone`), "under Time zone, such as"},
	{regexp.MustCompile(`with --market`), "under Market"},
	{regexp.MustCompile(`give --from rondo`), "choose Rondo's columns under System"},
	{regexp.MustCompile(`remove the map, or give --from \w+`), "choose it under System"},
}

func withoutFlags(text string) string {
	for _, f := range flagsOnPage {
		text = f.flag.ReplaceAllString(text, f.part)
	}
	return text
}
