package picture

import (
	"bytes"
	"encoding/binary"
	"image"
)

// orientation returns how the camera was held, as Exif numbers it, from the start of a JPEG. It is 1 for upright, and if that does not say.
func orientation(start []byte) int {
	const tag, entrySize = 0x0112, 12
	_, tiff, _ := bytes.Cut(start, []byte("Exif\x00\x00"))
	if len(tiff) < 8 {
		return 1
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := tiff[min(int64(order.Uint32(tiff[4:])), int64(len(tiff))):]
	for i := 0; 2+(i+1)*entrySize <= len(directory) && i < int(order.Uint16(directory)); i++ {
		if entry := directory[2+i*entrySize:]; order.Uint16(entry) == tag {
			return int(order.Uint16(entry[8:]))
		}
	}
	return 1
}

// upright turns and mirrors a picture as its orientation asks.
func upright(taken *image.RGBA, orientation int) *image.RGBA {
	if orientation < 2 || orientation > 8 {
		return taken
	}
	width, height := taken.Rect.Dx(), taken.Rect.Dy()
	shown := image.NewRGBA(taken.Rect)
	if orientation > 4 {
		shown = image.NewRGBA(image.Rect(0, 0, height, width))
	}
	for y := range height {
		for x := range width {
			right, below := width-1-x, height-1-y
			to := [...]image.Point{2: {right, y}, 3: {right, below}, 4: {x, below}, 5: {y, x}, 6: {below, x}, 7: {below, right}, 8: {y, right}}[orientation]
			shown.SetRGBA(to.X, to.Y, taken.RGBAAt(x, y))
		}
	}
	return shown
}
