package resources

import (
	"math"
	"strconv"
)

// Ink returns the colour of text that is readable on the shop's colour, by WCAG's relative luminance.
func (s *Settings) Ink() string {
	var luminance float64
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		channel, _ := strconv.ParseUint(s.Color[1+2*i:3+2*i], 16, 8) // Validate has checked it.
		linear := float64(channel) / 255 / 12.92
		if channel > 10 {
			linear = math.Pow((float64(channel)/255+0.055)/1.055, 2.4)
		}
		luminance += weight * linear
	}
	// Here black and white have the same contrast, 4.58 to 1.
	if luminance > 0.179 {
		return "#000000"
	}
	return "#ffffff"
}
