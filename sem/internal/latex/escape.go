package latex

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// longWord is the number of characters after which a line may break in a word.
const longWord = 24

// escape gives LaTeX that shows any text, in ASCII and in the Computer Modern fonts alone. It is
// the only way by which text enters a document. A character that those fonts lack shows as its code.
func escape(text string, typewriter bool) string {
	var b strings.Builder
	run := 0
	for _, r := range norm.NFC.String(text) {
		if run++; r == ' ' {
			run = 0
		} else if run > longWord {
			b.WriteString(`\allowbreak `)
			run = 0
		}
		switch {
		case r == '\'' && typewriter:
			b.WriteString(`\ascii{13}`)
		case r == '-' && !typewriter: // no ligature
			b.WriteString("-{}")
		case r == '`':
			b.WriteString(`\ascii{18}`)
		case strings.ContainsRune(`\{}$&#^_~%"<>|`, r):
			fmt.Fprintf(&b, `\ascii{%d}`, r)
		case unicode.IsSpace(r):
			b.WriteByte(' ')
		case ' ' < r && r < unicode.MaxASCII:
			b.WriteRune(r)
		default:
			b.WriteString(foreign(r))
		}
	}
	return b.String()
}

// foreign sets a character that is not printable ASCII.
func foreign(r rune) string {
	if command, ok := mathSigns[r]; ok {
		return "$" + command + "$"
	}
	if command, ok := textSigns[r]; ok {
		return command
	}
	parts := norm.NFD.String(string(r))
	mark, size := utf8.DecodeRuneInString(parts[1:])
	if accent, ok := accents[mark]; ok && size == len(parts)-1 && parts[0] >= 'A' && unicode.IsLetter(rune(parts[0])) {
		return accent + "{" + strings.Replace(parts[:1], "i", `\i`, 1) + "}"
	}
	return fmt.Sprintf(`\unknown{%04X}`, r)
}

var accents = map[rune]string{
	'\u0300': "\\`", '\u0301': `\'`, '\u0302': `\^`, '\u0303': `\~`, '\u0304': `\=`, '\u0306': `\u`,
	'\u0308': `\"`, '\u030a': `\r`, '\u030c': `\v`, '\u0327': `\c`,
}

var textSigns = map[rune]string{
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ı': `\i{}`,
	'ł': `\textrm{\l}`, 'Ł': `\textrm{\L}`, '–': `\textrm{--}`, '—': `\textrm{---}`,
	'‘': "\\textrm{`}", '’': `\textrm{'}`, '“': "\\textrm{``}", '”': `\textrm{''}`,
}

var mathSigns = table(`
	α \alpha  β \beta  γ \gamma  δ \delta  ε \varepsilon  ζ \zeta  η \eta  θ \theta  ι \iota  κ \kappa  λ \lambda
	μ \mu  µ \mu  ν \nu  ξ \xi  ο o  π \pi  ρ \rho  ς \varsigma  σ \sigma  τ \tau  υ \upsilon  φ \varphi  ϕ \phi
	χ \chi  ψ \psi  ω \omega  Γ \Gamma  Δ \Delta  Θ \Theta  Λ \Lambda  Ξ \Xi  Π \Pi  Σ \Sigma  Υ \Upsilon  Φ \Phi
	Ψ \Psi  Ω \Omega  Α A  Β B  Ε E  Ζ Z  Η H  Ι I  Κ K  Μ M  Ν N  Ο O  Ρ P  Τ T  Χ X
	→ \to  ← \gets  ↦ \mapsto  ⇒ \Rightarrow  ⇔ \Leftrightarrow  × \times  ÷ \div  − -  ± \pm  · \cdot  ∘ \circ
	≤ \le  ≥ \ge  ≠ \ne  ≡ \equiv  ∈ \in  ∉ \notin  ⊆ \subseteq  ⊑ \sqsubseteq  ⊔ \sqcup  ∪ \cup  ∩ \cap  ∅ \emptyset
	⊥ \bot  ⊤ \top  ∧ \land  ∨ \lor  ¬ \lnot  ∀ \forall  ∃ \exists  ∞ \infty  ⊕ \oplus  ⊢ \vdash  … \ldots
	⟦ \lsem  ⟧ \rsem  ⟨ \langle  ⟩ \rangle  « \ll  » \gg  ℕ \mathbb{N}  ℤ \mathbb{Z}
	₀ _0  ₁ _1  ₂ _2  ₃ _3  ₄ _4  ₅ _5  ₆ _6  ₇ _7  ₈ _8  ₉ _9  ² ^2  ³ ^3`)

// table reads characters, each followed by its command.
func table(text string) map[rune]string {
	commands := map[rune]string{}
	for words := strings.Fields(text); len(words) > 0; words = words[2:] {
		commands[[]rune(words[0])[0]] = words[1]
	}
	return commands
}
