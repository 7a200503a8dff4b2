package playground

import (
	"crypto/rand"
	"net"
	"net/http"
	"net/url"
	"strings"
)

// policy lets the page load its own files and call its own server, and nothing else. It ends with
// the sources of styles, to which allowStyles adds one.
const policy = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self'; font-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; style-src 'self'"

// allowStyles gives a fresh nonce, with which the editor may add its style sheet to the page being sent.
func allowStyles(w http.ResponseWriter) (nonce string) {
	nonce = rand.Text()
	w.Header().Set("Content-Security-Policy", policy+" 'nonce-"+nonce+"'")
	return nonce
}

// guard keeps out the other sites that are open in the user's browser. Their requests have their own
// Origin or, if they have pointed their name at this machine, their own Host.
func guard(name string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", policy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		switch origin := r.Header.Get("Origin"); {
		case !isOwnHost(r, name):
			http.Error(w, "the playground does not answer to this Host: use the address that it printed", http.StatusForbidden)
		case origin != "" && !strings.EqualFold(origin, "http://"+r.Host):
			http.Error(w, "the playground answers only its own page, and not this Origin", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// isOwnHost lets the port be any, as a tunnel may change it.
func isOwnHost(r *http.Request, name string) bool {
	asked := (&url.URL{Host: r.Host}).Hostname()
	if strings.EqualFold(asked, "localhost") || name != "" && strings.EqualFold(asked, name) {
		return true
	}
	address := net.ParseIP(asked)
	reached, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return address.IsLoopback() || ok && address.Equal(reached.IP)
}
