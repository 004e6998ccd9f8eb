package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"
)

func fitted(content []byte) (Picture, error) {
	file, err := Open(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))))
	if err != nil {
		return Picture{}, err
	}
	return file.Fit()
}

func decoded(t *testing.T, content []byte) (Picture, image.Image) {
	t.Helper()
	p, err := fitted(content)
	if err != nil {
		t.Fatal(err)
	}
	shown, _, err := image.Decode(bytes.NewReader(p.Content))
	if err != nil {
		t.Fatal(err)
	}
	return p, shown
}

func asPNG(t *testing.T, m image.Image) []byte {
	var file bytes.Buffer
	if err := png.Encode(&file, m); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestAPhotoIsTurnedUprightAndLosesItsExif(t *testing.T) {
	taken := image.NewGray(image.Rect(0, 0, 64, 32))
	draw.Draw(taken, image.Rect(0, 0, 16, 16), image.White, image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, taken, nil); err != nil {
		t.Fatal(err)
	}
	whiteCorner := map[byte]image.Point{1: {4, 4}, 2: {60, 4}, 3: {60, 28}, 4: {4, 28}, 5: {4, 4}, 6: {28, 4}, 7: {28, 60}, 8: {4, 60}}
	for orientation, corner := range whiteCorner {
		exif := slices.Concat([]byte("\xff\xe1\x00\x22Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00"), []byte{orientation}, make([]byte, 6))
		p, shown := decoded(t, slices.Concat(file.Bytes()[:2], exif, file.Bytes()[2:]))
		if red, _, _, _ := shown.At(corner.X, corner.Y).RGBA(); red < 0xf000 || bytes.Contains(p.Content, []byte("Exif")) {
			t.Errorf("with orientation %d, %v is not white or the Exif is kept", orientation, corner)
		}
	}
}

func TestALargePNGStaysTransparent(t *testing.T) {
	logo := image.NewNRGBA(image.Rect(0, 0, 3000, 1))
	logo.Set(0, 0, color.Black)
	p, shown := decoded(t, asPNG(t, logo))
	if _, _, _, alpha := shown.At(500, 0).RGBA(); p.MediaType != "image/png" || shown.Bounds().Size() != image.Pt(1000, 1) || alpha != 0 {
		t.Errorf("it is an %s of %v, with an alpha of %d", p.MediaType, shown.Bounds(), alpha)
	}
}

func TestWhatIsNoPicture(t *testing.T) {
	small := asPNG(t, image.NewGray(image.Rect(0, 0, 50, 50)))
	for why, content := range map[string][]byte{
		"must be a JPEG":          []byte("<svg></svg>"),
		"PNG, GIF or WebP":        nil,
		"is damaged":              small[:len(small)-20],
		"more than 16 megapixels": asPNG(t, image.NewGray(image.Rect(0, 0, 4001, 4000))),
		errDamaged.Error():        []byte("GIF89a<p>"),
		"up to 2 MB as a GIF":     append([]byte("GIF89a"), make([]byte, MaxStored)...),
	} {
		if _, err := fitted(content); err == nil || !strings.Contains(err.Error(), why) {
			t.Errorf("got %v, want %q", err, why)
		}
	}
}
