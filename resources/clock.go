package resources

import (
	"time"

	"rondo/resources/schema"
)

// ClockID is the id of the one clock.
const ClockID = "clock"

// Clock is the time of a shop in test mode.
type Clock struct {
	schema.Base
	// Now is null while the clock follows real time.
	Now time.Time `attr:"now" write:"admin" rule:"required"`
	// Target is where workers are moving the clock to, and null once it is there and all is done.
	Target time.Time `db:"target"`

	AskJump bool `input:"_jump" write:"admin"`
}

// Clocks declares Clock. It has a route of its own, so it lists no operations.
var Clocks = schema.Declare[*Clock](schema.Kind{Type: "clocks", About: "The time of a shop in test mode."})

// Kind implements schema.Record.
func (*Clock) Kind() *schema.Kind { return Clocks }

// Path implements schema.Located.
func (*Clock) Path() string { return "/api/clock" }

// Step moves the clock to the next time that work is due, or to its target
// if that comes first. A zero next means that no work is waiting.
func (c *Clock) Step(next time.Time) {
	switch {
	case c.Target.IsZero() || Reached(next, c.Now):
	case Reached(next, c.Target):
		c.Now = next
	default:
		c.Now, c.Target = c.Target, time.Time{}
	}
}
