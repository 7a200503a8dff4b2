// Site writes the playground as a folder of static files. It is what make site runs.
//
//	go run ./internal/app/playground/site [--course FOLDER] FOLDER
package main

import (
	"fmt"
	"os"

	"github.com/spf13/pflag"

	"lsem/internal/app/playground/site/build"
	"lsem/internal/pipeline/driver"
)

func main() {
	course := pflag.String("course", "", "a folder of languages and exercises to add to the menus")
	if pflag.Parse(); pflag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: site [--course FOLDER] FOLDER")
		os.Exit(int(driver.Misused))
	}
	status, diagnostics := driver.Explain(build.Site(pflag.Arg(0), *course))
	fmt.Fprint(os.Stderr, diagnostics.Render(false))
	os.Exit(int(status))
}
