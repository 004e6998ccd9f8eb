package orders

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// attachAddOn puts a line beside the one that offers it, and says why an add-on cannot be had.
func attachAddOn(c *change.Change, line *resources.LineItem, lines []*resources.LineItem) *problem.Problem {
	line.BesideID = parentOf(c, line, lines)
	switch {
	case line.BesideID == "" && catalogue.IsAddOn(c, line.PlanID):
		return catalogue.NeedsParent("line_items", &line.Goods)
	case line.BesideID != "" && c.Who.IsShopper() && catalogue.ExceedsFree(c, &line.Goods, goodsOf(lines)):
		return catalogue.TooManyFree("line_items", &line.Goods)
	}
	return nil
}

// parentOf returns the id of the first line whose plan offers another as an add-on, or "".
func parentOf(c *change.Change, line *resources.LineItem, lines []*resources.LineItem) string {
	for _, parent := range lines {
		if parent.BesideID != line.ID && catalogue.OffersAddOn(c, &parent.Goods, line.PlanID) {
			return parent.ID
		}
	}
	return ""
}

// LinesAsPlaced returns copies of a cart's lines, with each add-on where placing would put it.
func LinesAsPlaced(c *change.Change, cart *resources.Order) (lines []*resources.LineItem) {
	for _, line := range Lines(c, cart) {
		lines = append(lines, new(*line))
	}
	for _, line := range lines {
		line.BesideID = parentOf(c, line, lines)
	}
	return lines
}
