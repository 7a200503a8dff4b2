package grammar_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/app/generate"
)

func mustParse(t *testing.T, language *grammar.Language, text string) *tree.Tree {
	t.Helper()
	parsed, err := grammar.Parse(&source.File{Name: "test", Text: text}, language, grammar.Options{})
	require.NoError(t, err, text)
	return parsed
}

func commentsOf(parsed *tree.Tree) (texts []string) {
	for _, comment := range parsed.Comments {
		texts = append(texts, comment.Text)
	}
	return texts
}

// requireFaithfulFormat checks that formatting keeps the tree and the comments, and that a second time changes nothing.
func requireFaithfulFormat(t *testing.T, language *grammar.Language, parsed *tree.Tree) {
	t.Helper()
	once := grammar.Format(parsed)
	again := mustParse(t, language, once)
	require.Equal(t, grammar.Outline(parsed.Root), grammar.Outline(again.Root), once)
	require.Equal(t, commentsOf(parsed), commentsOf(again), once)
	require.Equal(t, once, grammar.Format(again))
}

func TestFormatOfGeneratedPrograms(t *testing.T) {
	slashes := []string{" // #%d\n", " /* #%d */ ", "\n\n/* #%d\n */", "\n// #%d\n"}
	styles := map[string][]string{"src": slashes, "imp": slashes, "while": slashes, "pascal": {" { #%d }\n", " { #%d } ", "\n\n{ #%d\n }"}}
	for _, language := range grammar.Languages() {
		t.Run(language.Name, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(60) {
				parsed := mustParse(t, language, generate.For(language.Name)(seed).Text)
				requireFaithfulFormat(t, language, parsed)
				if styles := styles[language.Name]; styles != nil {
					parsed.Comments = nil
					requireFaithfulFormat(t, language, mustParse(t, language, withComments(grammar.Format(parsed), styles, seed)))
				}
			}
		})
	}
}

var token = regexp.MustCompile(`"(?:\\.|[^"])*"|[();,]|[^\s();,"]+`)

// withComments drops numbered comments between the tokens of a text.
func withComments(text string, styles []string, seed uint64) string {
	random, count := rand.New(rand.NewPCG(seed, 0)), 0
	return token.ReplaceAllStringFunc(text, func(word string) string {
		if random.IntN(8) > 0 {
			return word
		}
		count++
		return word + fmt.Sprintf(styles[random.IntN(len(styles))], count)
	})
}
