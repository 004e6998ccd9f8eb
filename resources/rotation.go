package resources

import (
	"cmp"
	"time"

	"rondo/resources/problem"
)

// usualOverlap is how many hours a replaced secret goes on working, unless the request says otherwise.
const usualOverlap = 24

// Rotation is the part of a resource whose secret can be replaced while the old one works for a while. Its times are real time.
type Rotation struct {
	// Previous is the replaced secret, in the form that the resource keeps its own.
	Previous      string    `db:"previous_secret" secret:"text"`
	PreviousUntil time.Time `attr:"previous_secret_expires_at"`
	// Overlap sent without a new secret moves the end of an overlap that is under way.
	Overlap *int64 `input:"_overlap_hours" write:"admin" rule:"max=720"`
}

// Rotator is a Rotation of a secret that Rondo makes.
type Rotator struct {
	Rotation
	AskRotate bool `input:"_rotate_secret" write:"admin"`
}

// Rotate does what the triggers ask of a signing secret.
func (r *Rotator) Rotate(secret *string, realTime time.Time) error {
	if !r.AskRotate {
		return r.MoveOverlap(realTime)
	}
	r.Retire(*secret, realTime)
	*secret = NewSigningSecret()
	return nil
}

// Retire starts the overlap of a secret that has been replaced. Any older one stops working.
func (r *Rotation) Retire(secret string, realTime time.Time) {
	hours := *cmp.Or(r.Overlap, new(int64(usualOverlap)))
	r.Previous, r.PreviousUntil = secret, realTime.Add(time.Duration(hours)*time.Hour)
	if hours == 0 {
		r.Previous = ""
	}
}

// MoveOverlap follows _overlap_hours in a request that replaces no secret.
func (r *Rotation) MoveOverlap(realTime time.Time) error {
	switch old := r.Overlapping(realTime); {
	case r.Overlap == nil:
	case old != "":
		r.Retire(old, realTime)
	case *r.Overlap > 0:
		return problem.Invalid("_overlap_hours", "goes with a new secret, or with an old one that still works")
	}
	return nil
}

// Overlapping returns the replaced secret while it still works, else "".
func (r *Rotation) Overlapping(realTime time.Time) string {
	if r.PreviousUntil.After(realTime) {
		return r.Previous
	}
	return ""
}
