package asm

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// split cuts a line into words, less its comment. A colon is a word, and so is a quotation.
func split(line string) ([]string, error) {
	var words []string
	for {
		line = strings.TrimLeft(line, " \t\r,")
		if line == "" || line[0] == '#' {
			return words, nil
		}
		end := 1
		switch line[0] {
		case ':':
		case '"', '\'':
			for ; end < len(line) && line[end] != line[0]; end++ {
				if line[end] == '\\' {
					end++
				}
			}
			if end++; end > len(line) {
				return nil, errors.New("the quotation is not closed")
			}
		default:
			if end = strings.IndexAny(line, " \t\r,:#"); end < 0 {
				end = len(line)
			}
		}
		words, line = append(words, line[:end]), line[end:]
	}
}

func squeeze(line string) string { return strings.Join(strings.Fields(line), " ") }

func isLabel(word string) bool {
	for i, c := range word {
		letter := c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
		if !letter && (i == 0 || c != '.' && (c < '0' || c > '9')) {
			return false
		}
	}
	return word != ""
}

// An operand is a register, a number, or an address made of a label, an offset and a base register.
type operand struct {
	kind     operandKind
	register Register
	based    bool // the address has a base register
	bare     bool // and nothing else
	label    string
	value    int32
}

// An operandKind is the letter that stands for such an operand in a signature.
type operandKind = byte

const (
	register operandKind = 'r'
	number   operandKind = 'i'
	label    operandKind = 'l'
	address  operandKind = 'a'
)

func parseOperand(word string) (o operand, err error) {
	switch {
	case word[0] == '$':
		o.kind = register
		o.register, err = parseRegister(word)
		return o, err
	case word[0] == '\'':
		text, err := unquote(word)
		if err == nil && len(text) != 1 {
			err = fmt.Errorf("%s is not one character", word)
		}
		if err != nil {
			return o, err
		}
		return operand{kind: number, value: int32(text[0])}, nil
	case isLabel(word):
		return operand{kind: label, label: word}, nil
	}
	o.kind = address
	if front, base, found := strings.Cut(word, "("); found && strings.HasSuffix(base, ")") {
		if o.register, err = parseRegister(strings.TrimSuffix(base, ")")); err != nil {
			return o, err
		}
		o.based, word = true, front
	}
	switch name, offset, found := strings.Cut(word, "+"); {
	case word == "":
		o.bare = true
	case isLabel(name):
		if o.label = name; found {
			o.value, err = parseNumber(offset)
		}
	default:
		if o.value, err = parseNumber(word); !o.based {
			o.kind = number
		}
	}
	return o, err
}

var registerNames = [32]string{
	"$zero", "$at", "$v0", "$v1", "$a0", "$a1", "$a2", "$a3", "$t0", "$t1", "$t2", "$t3", "$t4", "$t5", "$t6", "$t7",
	"$s0", "$s1", "$s2", "$s3", "$s4", "$s5", "$s6", "$s7", "$t8", "$t9", "$k0", "$k1", "$gp", "$sp", "$fp", "$ra",
}

func parseRegister(word string) (Register, error) {
	n := slices.Index(registerNames[:], word)
	if n < 0 {
		var err error
		if n, err = strconv.Atoi(strings.TrimPrefix(word, "$")); err != nil || n < 0 || n > 31 || word != "$"+strconv.Itoa(n) {
			return 0, fmt.Errorf("%s is no register", word)
		}
	}
	if Register(n) == AT {
		return 0, errors.New("SPIM keeps $at for the assembler")
	}
	return Register(n), nil
}

// parseNumber reads 32 bits, signed or not, in decimal or hexadecimal.
func parseNumber(word string) (int32, error) {
	digits, negative := strings.CutPrefix(word, "-")
	base := 10
	if rest, hex := strings.CutPrefix(digits, "0x"); hex {
		digits, base = rest, 16
	}
	n, err := strconv.ParseUint(digits, base, 32)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, fmt.Errorf("%s is no operand that both SPIM and MARS read", word)
	case err != nil || negative && n > -math.MinInt32:
		return 0, fmt.Errorf("%s does not fit in 32 bits", word)
	case base == 10 && len(digits) > 1 && digits[0] == '0':
		return 0, fmt.Errorf("%s is decimal to SPIM and octal to MARS", word)
	case negative:
		n = -n
	}
	return int32(n), nil
}

// unquote reads a quotation that split has found.
func unquote(word string) ([]byte, error) {
	var text []byte
	for i := 1; i < len(word)-1; i++ {
		c := word[i]
		if c == '\\' {
			i++
			escape := strings.IndexByte(`nt"`, word[i])
			if escape < 0 {
				return nil, fmt.Errorf(`SPIM and MARS read \%c differently: use .byte`, word[i])
			}
			c = "\n\t\""[escape]
		}
		text = append(text, c)
	}
	return text, nil
}

func within(n int32, low, high int32) error {
	if n < low || n > high {
		return fmt.Errorf("%d is outside %d to %d", n, low, high)
	}
	return nil
}

func signed16(n int32) bool   { return n == int32(int16(n)) }
func unsigned16(n int32) bool { return n == int32(uint16(n)) }
