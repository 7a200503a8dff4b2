package views

import (
	"regexp"
	"sync"
)

// rewordings turn advice on the command's flags into advice on the page's menus. They apply in order.
var rewordings = sync.OnceValue(func() (list []rewording) {
	for _, r := range [][2]string{
		{` \(--[a-z-]+\)`, ""},
		{`\(--eval has`, "(the Result view has"},
		{"`--semantics ([\\w-]+)`", "the variant `$1`, in the menu above the equations,"},
		{`use --lang ([\w-]+), or the extension \S+`, "choose $1 in the menu above the program"},
		{`give it with --semantics`, "put it in the editor of the equations"},
		{`--semantics takes a file of equations`, "put it in the editor of the program"},
		{`run it with: spim .*`, "the assembly's first lines say how to run it"},
		{"`?--normalize`?", "the Normal form view"},
	} {
		list = append(list, rewording{regexp.MustCompile(r[0]), r[1]})
	}
	return list
})

type rewording struct {
	flag *regexp.Regexp
	page string
}

// reword gives a message or a hint for a reader who has the page, and no command line.
func reword(text string) string {
	for _, r := range rewordings() {
		text = r.flag.ReplaceAllString(text, r.page)
	}
	return text
}
