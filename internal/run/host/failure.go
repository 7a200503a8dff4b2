package host

import (
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"lsem/lterm"
)

// The messages that every machine, and compiled code, must word alike.
// Those that end in a space are followed by the value, as writeQuoted shows it.
const (
	WantInteger    = "expected an integer, found "
	WantInt32      = "expected a 32-bit integer, found "
	WantBoolean    = "expected a boolean, found "
	WantString     = "expected a string, found "
	WantPair       = "expected a pair, found "
	WantFunction   = "expected a function, found "
	WantCharacter  = "expected one character, found "
	WantCodePoint  = "expected a code point, found "
	OutsideString  = "substring out of range: " // then "COUNT from FIRST in a string of length N"
	DivisionByZero = "division by zero"
	EndOfInput     = "end of input"
	BadInput       = "bad input"
	TooEarly       = "a fixed point was used before it had a value"
)

// MessageWidth is the number of characters after which a message is cut short with "...".
const MessageWidth = 160

// A Failure is a run-time error.
type Failure struct {
	Site    *lterm.Site // may be nil
	Message string
}

// Fail is the run-time error with the given message, cut to MessageWidth.
func Fail(site *lterm.Site, message string) *Failure {
	if utf8.RuneCountInString(message) > MessageWidth {
		message = string([]rune(message)[:MessageWidth]) + "..."
	}
	return &Failure{Site: site, Message: message}
}

func (f *Failure) Error() string { return f.Message }

// A LimitError says that a run reached one of its Limits.
type LimitError struct {
	Message string
	Site    *lterm.Site // the call that went too deep, if that is the limit and the machine knows it
}

func (e *LimitError) Error() string { return e.Message }

// TooManySteps is the error of a run that has taken limit steps.
func TooManySteps(limit int64) *LimitError {
	return &LimitError{Message: "step limit reached: " + strconv.FormatInt(limit, 10) + " steps (--max-steps)"}
}

// TooLong is the error of a command that has taken all the time that it was given.
func TooLong(limit time.Duration) *LimitError {
	return &LimitError{Message: "time limit reached: " + limit.String() + " (--timeout)"}
}

var escapes = strings.NewReplacer("\\", `\\`, "\"", `\"`, "\n", `\n`, "\t", `\t`)

// Quote shows a string as a literal.
func Quote(s string) string { return `"` + escapes.Replace(s) + `"` }
