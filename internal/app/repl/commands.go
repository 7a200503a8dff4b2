package repl

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/internal/text/typeset"
)

// A command is a line that starts with a colon.
type command struct {
	name, operand, help string
	takesEntry          bool                                                 // its operand may go on over several lines
	obey                func(s *session, operand string, h *host.Host) error // nil ends the session
}

func commands() []*command {
	return []*command{
		{"term", "ENTRY", "show the term that ENTRY denotes, and do not run it", true, (*session).showEntry},
		{"env", "", "show what has been declared", false, func(s *session, _ string, h *host.Host) error { return s.environment(h) }},
		{"memory", "", "show the memory", false, func(s *session, _ string, h *host.Host) error { return s.memory(h) }},
		{"load", "FILE", "run FILE, and keep its declarations", false, (*session).loadPath},
		{"help", "", "show this", false, (*session).help},
		{"quit", "", "leave; so does Ctrl-D", false, nil},
	}
}

// parseCommand gives the command with which line starts, if any, and the rest. Any start of a name will do.
func parseCommand(line string) (*command, string) {
	rest, ok := strings.CutPrefix(strings.TrimFunc(line, typeset.IsBlank), ":")
	if !ok {
		return nil, line
	}
	operand := strings.TrimLeftFunc(rest, func(r rune) bool { return !unicode.IsSpace(r) })
	name := rest[:len(rest)-len(operand)]
	var names []string
	for _, c := range commands() {
		if name != "" && strings.HasPrefix(c.name, strings.ToLower(name)) {
			return c, strings.TrimSpace(operand)
		}
		names = append(names, ":"+c.name)
	}
	unknown := &source.Diagnostic{Message: "unknown command " + source.Quote(":"+name), Hint: "the commands are " + strings.Join(names, ", ")}
	return &command{obey: func(*session, string, *host.Host) error { return unknown }}, ""
}

func isQuit(line string) bool {
	c, _ := parseCommand(line)
	return c != nil && c.obey == nil
}

func (s *session) showEntry(entry string, h *host.Host) error {
	if strings.TrimSpace(entry) == "" {
		return errors.New(":term takes an entry")
	}
	file, err := s.file(entry)
	if err != nil {
		return err
	}
	return s.showTerm(file, h)
}

func (s *session) loadPath(path string, h *host.Host) error {
	path = strings.TrimFunc(path, func(r rune) bool { return typeset.IsBlank(r) || unicode.Is(unicode.Quotation_Mark, r) })
	switch language := driver.LanguageOf(path); {
	case path == "":
		return errors.New(":load takes a file")
	case language != "" && language != s.Language:
		return fmt.Errorf("%s is in the language %s, and this session is in %s", path, language, s.Language)
	}
	data, err := s.ReadFile(path)
	if err != nil {
		return err
	}
	return s.load(path, data, h)
}

func (s *session) load(name string, data []byte, h *host.Host) error {
	file, err := source.Decode(name, data)
	if err != nil {
		return err
	}
	return s.run(file, true, h)
}

func (s *session) help(_ string, h *host.Host) error {
	text := s.entries() + "Ctrl-C drops the entry that is being typed, or stops the one that is running.\n"
	for _, c := range commands() {
		text += fmt.Sprintf("  %-13s %s\n", ":"+c.name+" "+c.operand, c.help)
	}
	return h.Print(text)
}
