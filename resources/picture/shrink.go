package picture

import (
	"image"
	"image/draw"
)

// shrink makes each square of factor pixels across into one, of their mean colour.
func shrink(whole image.Image, factor int) *image.RGBA {
	bounds := whole.Bounds()
	across, down := min(factor, bounds.Dx()), min(factor, bounds.Dy())
	small := image.NewRGBA(image.Rect(0, 0, bounds.Dx()/across, bounds.Dy()/down))
	line := image.NewRGBA(image.Rect(0, 0, small.Rect.Dx()*across, 1))
	sums := make([]int, small.Stride)
	for y := range small.Rect.Dy() {
		clear(sums)
		for row := range down {
			draw.Draw(line, line.Rect, whole, bounds.Min.Add(image.Pt(0, y*down+row)), draw.Src)
			for i, channel := range line.Pix {
				sums[i/4/across*4+i%4] += int(channel)
			}
		}
		for i, sum := range sums {
			small.Pix[y*small.Stride+i] = uint8(sum / (across * down)) //nolint:gosec // It is a mean of bytes.
		}
	}
	return small
}
