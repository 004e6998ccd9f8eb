package mail

import (
	"errors"
	"net/textproto"
	"regexp"
	"slices"
)

var (
	anAddress = regexp.MustCompile(`\S+@\S+`)
	// The enhanced codes are those of RFC 3463. Servers without them give only words.
	aboutTheSender  = regexp.MustCompile(`(?i)\b5\.1\.[78]\b|\bsender\b|\bfrom address\b`)
	aboutTheMailbox = regexp.MustCompile(`(?i)\b5\.(1\.(1|2|3|6|10)|2\.[12])\b|\b(user unknown|unknown user|no such (user|mailbox))\b`)
	aboutTheRelay   = regexp.MustCompile(`(?i)\b5\.([357]\.\d+|4\.5)\b|relay|\bauth|unauth|\blog ?in\b|\b(start)?tls\b|rcpthosts|client host|\bhelo\b|\bspf\b|(black|block)list|not verified|(sending|daily|rate) (limit|quota)`)
	// setUpCodes tell of the connection: the server takes no mail, or wants commands in another order, or a sign-in.
	setUpCodes = []int{503, 521, 530, 534, 535, 538}
)

// permanent returns the server's answer if it is a 5xx, else nil.
func permanent(err error) *textproto.Error {
	if answer, ok := errors.AsType[*textproto.Error](err); ok && answer.Code >= 500 {
		return answer
	}
	return nil
}

// refusesRecipient reports whether the answer to RCPT turns that address down for good.
// Many servers keep a refusal of the sender or the relay until then, and the merchant can mend those.
func refusesRecipient(err error) bool {
	answer := permanent(err)
	if answer == nil || slices.Contains(setUpCodes, answer.Code) {
		return false
	}
	words := anAddress.ReplaceAllString(answer.Msg, "")
	return !aboutTheSender.MatchString(words) && (aboutTheMailbox.MatchString(words) || !aboutTheRelay.MatchString(words))
}
