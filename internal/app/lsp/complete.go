package lsp

import (
	"maps"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lsem/internal/text/notation"
)

// complete offers the signs whose names start as the one before the cursor does. A program gets only those of its language.
// The list is called incomplete, or else an editor would go on to match it loosely, against the x of \x.
func (q question) complete() (*protocol.CompletionList, error) {
	start := strings.LastIndexByte(q.file.Text[:q.offset], '\\')
	if start < 0 {
		return nil, nil
	}
	typed := q.file.Text[start+1 : q.offset]
	list := &protocol.CompletionList{IsIncomplete: true, Items: []protocol.CompletionItem{}}
	for _, name := range slices.Sorted(maps.Keys(notation.Signs)) {
		if sign := notation.Signs[name]; strings.HasPrefix(name, typed) && q.hasUseFor(sign) {
			list.Items = append(list.Items, protocol.CompletionItem{
				Label: `\` + name, Detail: protocol.NewOptional(sign), Kind: protocol.CompletionItemKindText,
				TextEdit: &protocol.TextEdit{Range: rangeOf(q.file.Text, start, q.offset), NewText: sign},
			})
		}
	}
	return list, nil
}

func (l *language) hasUseFor(sign string) bool {
	return l.kind != program || l.lexer != nil && slices.ContainsFunc(l.lexer.Words, func(word string) bool { return strings.Contains(word, sign) })
}
