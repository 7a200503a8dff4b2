#!/bin/sh
# Prints the licences of all that is linked into the command, or the package given, for the system that GOOS names.
set -eu
cd "$(dirname "$0")/.."
go=${GO:-go}

# show TITLE FOLDER prints the folder's licence files, and fails if it has none.
show() {
	printf '\n======== %s ========\n\n' "$1"
	find "$2/" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) -exec cat {} + | grep '' ||
		{ echo "no licence found for $1" >&2; exit 1; }
}

echo "lsem contains the following works, each under its own licence."
show "Go's run-time system and standard library" "$($go env GOROOT)"
show "The playground's editor" internal/app/playground/page/vendor
$go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' "${1:-./cmd/lsem}" | sort -u |
	while read -r path version folder; do
		show "$path $version" "$folder"
	done
