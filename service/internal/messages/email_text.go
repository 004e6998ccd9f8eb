package messages

import (
	"strings"

	"rondo/gateways/mail"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// SaveEmailText refuses a new text in a language that the shop does not speak, as nobody would get it.
func SaveEmailText(c *change.Change, text *resources.EmailText, edit change.Edit) error {
	if !edit.Creates() {
		return nil
	}
	for _, other := range unit.All[*resources.EmailText](c, "name", text.Name) {
		if other != text && other.LanguageCode == text.LanguageCode {
			return problem.Invalid("language_code", "%s has a text in %s already; change that one, whose id is %s", text.Name, text.LanguageCode, other.ID)
		}
	}
	return checkSpoken(c, text.LanguageCode)
}

// SaveMarketEmailText is SaveEmailText for a market's.
func SaveMarketEmailText(c *change.Change, text *resources.MarketEmailText, edit change.Edit) error {
	if !edit.Creates() {
		return nil
	}
	return checkSpoken(c, text.LanguageCode)
}

func checkSpoken(c *change.Change, code string) error {
	var codes []string
	for _, l := range c.Shop.Languages.All() {
		if l.Code() == code {
			return nil
		}
		codes = append(codes, l.Code())
	}
	return problem.Invalid("language_code", "must be one of the shop's languages: %s", strings.Join(codes, ", "))
}

// SaveEmailPreview writes a draft out, and sends it as a test if it is asked to. The preview itself is not stored.
func SaveEmailPreview(c *change.Change, preview *resources.EmailPreview) error {
	if err := checkSpoken(c, preview.LanguageCode); err != nil {
		return err
	}
	written, err := WriteSample(c, preview.EmailDraft, preview.MarketID)
	if err != nil {
		return err
	}
	preview.WrittenSubject, preview.WrittenText, preview.WrittenHTML = written.Subject, written.Text, written.HTML
	c.Delete(preview)
	if preview.SendTo == "" {
		return nil
	}
	if !change.HasMailServer(c) {
		return problem.Invalid("_send_to", "there is no mail server to send with; add one under Settings, Mail")
	}
	c.Email(resources.Email{Letter: resources.TestLetter, To: preview.SendTo, Occasion: &resources.Occasion{Sample: &preview.EmailDraft, SampleMarketID: preview.MarketID}})
	return nil
}

// WriteSample returns an email with a merchant's words, as a made-up customer of a market, or of none, would get it.
func WriteSample(c *change.Change, words resources.EmailDraft, marketID string) (mail.Written, error) {
	templates, err := c.Shop.MailTemplates()
	if err != nil {
		return mail.Written{}, err
	}
	return templates.Write(words.Name, sampleOf(c, words, marketID, templates).Facts)
}
